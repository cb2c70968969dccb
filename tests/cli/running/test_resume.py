"""Sweeps that are signalled, killed, or spread over MPI ranks.

EVOTERRA_KILLS=100 sets how many times the sweeps are killed, over both problems.
"""

import os
import pty
import random
import re
import signal
import subprocess
import time
from contextlib import contextmanager
from pathlib import Path

import pytest
from support.program import PROGRAM, assert_same_results, evoterra, wait_for

KILLS = int(os.environ.get("EVOTERRA_KILLS", "8"))
SWEEPS = {
    "terrain_program": {
        "problem": {"type": "terrain_program", "grid": {"rows": 24, "columns": 24}},
        "algorithm": {"population": 60},
        "stop": {"generations": 60},
        "sweep": {"grid": {"problem.fitness.area": [0.7, 0.9]}},
    },
    "erosion_network": {
        "problem": {
            "type": "erosion_network",
            "hidden": [3],
            "terrain": {"type": "fractal", "size": 16},
            "patterns": {"first": 40, "steps": 2, "per_step": 20},
            "rollout_steps": 2,
        },
        "algorithm": {"population": 12},
        "islands": {"count": 2, "migration": {"type": "hfc_chain", "interval": 5, "migrants": 2}},
        "stop": {"generations": 200},
        "sweep": {"grid": {"problem.encoding": ["fitness_index", "direct"]}},
    },
}
COMMON = {"repeats": 3, "checkpoint": 0.01, "record": {"population": True}}
ENDLESS = {
    "problem": {"type": "sphere"},
    "repeats": 3,
    "stop": {"generations": 10**9},
    "record": {"every": 100},
}


@contextmanager
def started(*command, stderr=subprocess.PIPE):
    process = subprocess.Popen(
        list(map(str, command)), stdout=subprocess.DEVNULL, stderr=stderr, text=True
    )
    try:
        yield process
    finally:
        process.terminate()
        process.communicate(timeout=60)


def status():
    return evoterra("status", "out.h5", code=None).stdout


def checkpoints():
    """From each run that has one to its generation."""
    found = re.findall(r"run (\d+) has a checkpoint after generation (\d+)", status())
    return {int(run): int(generation) for run, generation in found}


@pytest.mark.parametrize("problem", SWEEPS)
def test_a_sweep_that_is_killed_at_random_ends_as_an_undisturbed_one(write_json, problem):
    experiment = write_json({**SWEEPS[problem], **COMMON})
    began = time.monotonic()
    evoterra("run", experiment, "-o", "whole.h5", "--threads", 2)
    span = time.monotonic() - began
    chance = random.Random(4)
    kills = 0
    while kills < KILLS / 2:
        Path("out.h5").unlink(missing_ok=True)
        done_before = 0
        for _ in range(5):
            threads = chance.randint(1, 4)
            with started(PROGRAM, "run", experiment, "-o", "out.h5", "--threads", threads) as run:
                time.sleep(chance.uniform(0, span * 0.6))
                run.kill()
                if run.wait() == 0:
                    span *= 0.9
                    break
            assert run.returncode == -signal.SIGKILL
            kills += 1
            done = int((re.search(r"(\d+) done", status()) or [0, 0])[1])
            assert done >= done_before
            done_before = done
        assert "damaged" not in evoterra("run", experiment, "-o", "out.h5").stderr
        assert_same_results("whole.h5", "out.h5")
        assert not Path("out.h5.parts").exists()


def test_each_signal_saves_the_run_and_says_how_to_go_on(write_json, monkeypatch):
    monkeypatch.setenv("TERM", "xterm")
    command = [PROGRAM, "run", write_json(ENDLESS), "-o", "out.h5", "--threads", 1]
    reached = 0
    for number in [signal.SIGINT, signal.SIGTERM, signal.SIGUSR1]:
        screen, terminal = pty.openpty()  # A terminal is told of progress sooner than a log.
        with started(*command, stderr=terminal) as run, open(screen, newline="") as lines:
            os.close(terminal)
            shown = (re.search(r"generation (\d+)", line) for line in lines)
            reached = next(int(found[1]) for found in shown if found and int(found[1]) > reached)
            run.send_signal(number)
            assert any("same command" in line for line in lines)
            assert run.wait(60) == 75
        assert checkpoints()[0] >= reached
        reached = checkpoints()[0]


def test_status_shows_the_best_so_far_while_a_sweep_runs(write_json):
    experiment = write_json({**ENDLESS, "checkpoint": 0.05})
    with started(PROGRAM, "run", experiment, "-o", "out.h5", "--threads", 1):
        wait_for(checkpoints)
        assert re.search(r"0 done, 0 failed, 3 left.*\d \(run 0, not finished\)", status(), re.S)


def test_three_ranks_write_the_file_of_one_process(write_json, mpirun):
    experiment = write_json({**SWEEPS["terrain_program"], **COMMON})
    evoterra("run", experiment, "-o", "whole.h5")
    command = [*mpirun, "-n", 3, "--bind-to", "none", PROGRAM, "run", experiment, "-o", "out.h5"]
    with started(*command, "--threads", 2) as run:
        errors = run.communicate(timeout=120)[1]
    assert run.returncode == 0 and errors.count("6 of 6 runs are done") == 1
    assert "--bind-to" not in errors
    assert_same_results("whole.h5", "out.h5")

    with started(*command, "--set", "seed=2") as run:
        assert run.communicate(timeout=120)[1].count("seed is 1 there and 2 here") == 1
    assert run.returncode == 2


def test_every_rank_computes_and_a_signal_saves_them_all(write_json, mpirun):
    experiment = write_json({**ENDLESS, "checkpoint": 0.05})
    command = [*mpirun, "-n", 2, "--bind-to", "hwthread:overload-allowed", PROGRAM, "run"]
    with started(*command, experiment, "-o", "out.h5", "--threads", 2) as run:
        wait_for(lambda: len(checkpoints()) == 3)  # More than the threads of either rank.
        run.send_signal(signal.SIGUSR1)
        errors = run.communicate(timeout=60)[1]
    assert run.returncode == 75 and "same command" in errors
    assert ("--bind-to none" in errors) == (len(os.sched_getaffinity(0)) > 1)


def test_a_rank_that_reads_another_table_stops_the_sweep(write_json, mpirun):
    problem = {"type": "symbolic_regression", "data": "line.csv", "target": "y"}
    for folder, last in [("0", 9), ("1", 8)]:
        write_json(
            {"problem": problem, "stop": {"generations": 1}, "repeats": 4}, f"{folder}/e.json"
        )
        Path(folder, "line.csv").write_text(f"x,y\n1,3\n2,5\n3,7\n4,{last}\n")
    in_own_folder = ["sh", "-c", 'cd "$OMPI_COMM_WORLD_RANK" && exec "$@"', "sh"]
    rank = [PROGRAM, "run", "e.json", "-o", Path("out.h5").absolute()]
    with started(*mpirun, "-n", 2, *in_own_folder, *rank) as run:
        errors = run.communicate(timeout=120)[1]
    assert run.returncode != 0 and '"line.csv") has other contents' in errors
    evoterra("run", "0/e.json", "-o", "out.h5")
    evoterra("run", "0/e.json", "-o", "whole.h5")
    assert_same_results("whole.h5", "out.h5")

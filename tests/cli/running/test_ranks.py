"""One run on several MPI ranks."""

import contextlib
import os
import signal
import struct
import subprocess
from pathlib import Path

import pytest
from support.program import PROGRAM, assert_same_results, evoterra, table, wait_for
from support.workers import asked, with_workers


@contextlib.contextmanager
def on_ranks(mpirun, count, **variables):
    script = 'RANK=$OMPI_COMM_WORLD_RANK exec "$0" run experiment.json -o out.h5 --threads 1'
    command = [*mpirun, "-n", str(count), "--bind-to", "none", "sh", "-c", script, PROGRAM]
    options = {"stdout": subprocess.DEVNULL, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen(command, env=os.environ | variables, **options) as launcher:
        try:
            yield launcher
        finally:
            launcher.terminate()


def finish(mpirun, count, **variables):
    with on_ranks(mpirun, count, **variables) as launcher:
        errors = launcher.communicate(timeout=120)[1]
    assert launcher.returncode == 0, errors
    return errors


def assert_same_as_alone():
    evoterra("run", "experiment.json", "-o", "alone.h5")
    assert_same_results("out.h5", "alone.h5")


@pytest.mark.parametrize(
    ("problem", "algorithm"),
    [({"noisy": 2, "maximize": True}, {}), ({}, {"type": "steady_state", "window": 12})],
)
def test_the_workers_of_all_ranks_score_one_run_and_change_no_bit(
    write_json, mpirun, problem, algorithm
):
    content = {"problem": with_workers(2, **problem), "algorithm": {"population": 8, **algorithm}}
    write_json({**content, "stop": {"generations": 3}, "record": {"population": True}})
    assert "6 workers" in finish(mpirun, 3, MEET="6")
    assert sorted(rank for rank, _ in set(asked())) == [0, 0, 1, 1, 2, 2]
    assert_same_as_alone()


def test_a_rank_whose_workers_always_fail_changes_no_bit(write_json, mpirun):
    content = {"problem": with_workers(1, retries=0), "algorithm": {"population": 8}}
    write_json({**content, "stop": {"generations": 2}})
    assert "no licence" in finish(mpirun, 2, MEET="2", BROKEN="1")
    assert table("out.h5").failures[0] == 0
    assert_same_as_alone()


def test_only_the_root_writes_parts(write_json, mpirun):
    content = {"problem": with_workers(1), "algorithm": {"type": "random_search", "population": 1}}
    write_json({**content, "stop": {"generations": 0}, "repeats": 45})
    parts = set()
    with on_ranks(mpirun, 3, MEET="3", SLEEP="0.05") as launcher:
        wait_for(lambda: parts.update(Path().glob("*.parts/*.part")) or launcher.poll() is not None)
    assert launcher.returncode == 0 and {rank for rank, _ in asked()} == {0, 1, 2}
    assert len({part.name.split("-")[1] for part in parts}) == 1  # The writer's process.
    assert_same_as_alone()


def test_answers_from_another_rank_reach_the_checkpoint_and_outlive_that_rank(write_json, mpirun):
    """The root's one worker hangs on the first genome, and the other rank scores the rest."""
    worker = """while read x; do echo $PPID "$x" >> "asked-$RANK"
                  [ "$RANK$HANG" != 01 ] || sleep 100; sleep 0.04; echo 1234.5; done"""
    genome = {"type": "real", "length": 2}
    problem = {"type": "command", "command": ["sh", "-c", worker], "genome": genome}
    content = {"problem": problem, "algorithm": {"population": 6}, "stop": {"generations": 0}}
    write_json({**content, "checkpoint": 0.02})

    def answers_saved():
        saved = b"".join(path.read_bytes() for path in Path().glob("*.parts/*.checkpoint"))
        return saved.count(struct.pack("<d", 1234.5))

    with on_ranks(mpirun, 2, HANG="1") as launcher:
        wait_for(lambda: answers_saved() == 5)
        os.kill(int(Path("asked-1").read_text().split()[0]), signal.SIGKILL)
        launcher.communicate(timeout=60)
    evoterra("run", "experiment.json", "-o", "out.h5")
    first, again = (Path(name).read_text().split()[1::2] for name in ("asked-0", "asked-"))
    assert again == first and len(again) == 1


def test_the_root_writes_the_checkpoints_of_all_ranks_and_they_outlive_a_kill(write_json, mpirun):
    """Each of three ranks has a run, and hangs after three of its six genomes."""
    worker = """n=0; while read x; do echo $PPID >> "asked-$RANK"; n=$((n + 1))
                  [ "$n$HANG" != 41 ] || sleep 100; sleep 0.04; echo 1234.5; done"""
    genome = {"type": "real", "length": 2}
    problem = {"type": "command", "command": ["sh", "-c", worker], "genome": genome}
    content = {"problem": problem, "algorithm": {"population": 6}, "stop": {"generations": 0}}
    write_json({**content, "repeats": 3, "checkpoint": 0.02})

    def holds(pattern, answers):
        with contextlib.suppress(FileNotFoundError):
            files = [path.read_bytes() for path in Path("out.h5.parts").glob(pattern)]
            return any(one.count(struct.pack("<d", 1234.5)) == answers for one in files)

    with on_ranks(mpirun, 3, HANG="1") as launcher:
        wait_for(lambda: holds("*.checkpoints", 6) and holds("*.checkpoint", 3))
        assert len(list(Path().glob("*.parts/*.checkpoint"))) == 1
        for rank in range(3):
            with contextlib.suppress(ProcessLookupError):
                os.kill(int(Path(f"asked-{rank}").read_text().split()[0]), signal.SIGKILL)
        launcher.communicate(timeout=60)
    assert evoterra("status", "out.h5").stdout.count("has a checkpoint") == 3
    evoterra("run", "experiment.json", "-o", "out.h5")
    assert len(Path("asked-").read_text().split()) == 9
    assert not Path("out.h5.parts").exists()
    assert_same_as_alone()

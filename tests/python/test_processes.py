import os
import signal
import subprocess
import sys
import traceback
import warnings
from pathlib import Path

import evoterra
import numpy as np
import pytest
from support.package import ENVIRONMENT, assert_same_runs, python, vectors
from support.program import is_running, wait_for

SWEEP = {**vectors(noisy=True, parameters={"shift": 2}), "repeats": 3}


def noisy_by_seed(x, seed):
    return x.sum() + np.random.default_rng(seed).normal()


def noted_pids():
    return {int(path.stem) for path in Path().glob("*.pid")}


def note_pid(pid=None):
    Path(f"{pid or os.getpid()}.pid").touch()


@pytest.mark.parametrize(
    ("function", "batch"),
    [
        (lambda x: x @ x, False),
        (lambda x, c: {"fitness": noisy_by_seed(x, c.seed), "k": c.parameters["shift"]}, False),
        (lambda x: (x * x).sum(axis=1), True),
        (lambda x: {"fitness": x[:, 0], "metrics": {"last": x[:, -1]}}, True),
        (lambda x: {"objectives": x[:, :2], "descriptors": x[:, 2:], "first": x[:, :1]}, True),
        (lambda x, c: list(map(noisy_by_seed, x, c.seeds)), True),
        (lambda x, c: x[:, 0] + np.random.default_rng(c.seed).normal(size=len(x)), True),
    ],
)
def test_processes_change_no_bit_and_no_id(function, batch):
    alone = evoterra.run(SWEEP, function, batch=batch)
    spread = evoterra.run(SWEEP, function, batch=batch, processes=3)
    assert_same_runs(spread, alone)
    assert list(spread.runs.id) == list(alone.runs.id)


@pytest.mark.parametrize("batch", [False, True])
def test_all_processes_work_at_once_on_a_single_run_and_then_end(batch):
    def meet(x):
        note_pid()
        wait_for(lambda: len(noted_pids()) == 3)
        return x.sum(axis=-1)

    evoterra.run(vectors(), meet, batch=batch, processes=3)
    assert os.getpid() not in noted_pids()
    assert not [pid for pid in noted_pids() if Path(f"/proc/{pid}").exists()]


def test_workers_draw_different_noise_from_numpys_global_generator():
    def draw(x):
        note_pid()
        wait_for(lambda: len(noted_pids()) == 2)
        return np.random.random()

    np.random.seed(1)
    experiment = {**vectors(generations=0), "record": {"population": True}}
    assert evoterra.run(experiment, draw, processes=2).tables["population"].fitness.is_unique


def test_an_exception_arrives_as_itself_with_its_traceback():
    class Diverged(ArithmeticError):
        def __init__(self, step, solver):
            super().__init__(f"at step {step}")
            self.step, self.solver = step, solver

    def simulate(x):
        raise Diverged(7, lambda: "cannot be pickled")

    with pytest.raises(Diverged, match="^at step 7$") as caught:
        evoterra.run(vectors(), lambda x: simulate(x), "out.h5", processes=2)
    assert caught.value.step == 7
    assert "raise Diverged(7, lambda" in "".join(traceback.format_exception(caught.value))
    with pytest.raises(FileNotFoundError) as caught:
        evoterra.run(vectors(), lambda x: os.stat("absent"), "out.h5", processes=2)
    assert caught.value.filename == "absent"
    assert evoterra.run(vectors(), np.sum, "out.h5", processes=2).runs_left == 0


@pytest.mark.parametrize(
    ("function", "batch", "words"),
    [
        (lambda x: None, False, "returned None"),
        (lambda x: x.sum(), True, "a value for each of the"),
    ],
)
def test_a_bad_answer_is_refused(function, batch, words):
    with pytest.raises(TypeError, match=words):
        evoterra.run(vectors(), function, batch=batch, processes=2)


def test_the_warnings_of_all_workers_are_given_once_and_here():
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("default")
        evoterra.run(vectors(), lambda x: {"fitness": x.sum(), "note": "text"}, processes=2)
    (warning,) = caught
    assert warning.category is RuntimeWarning
    assert "note" in str(warning.message)


@pytest.mark.parametrize(
    ("die", "words"),
    [
        (lambda: os._exit(3), "exited with status 3"),
        (lambda: os.kill(os.getpid(), signal.SIGKILL), "signal 9 .*memory"),
    ],
)
def test_a_worker_that_dies_costs_no_finished_run(die, words):
    def fragile(x, context):
        note_pid()
        if context.run == 2 and not Path("mended").exists():
            die()
        return x.sum()

    with pytest.raises(RuntimeError, match=words):
        evoterra.run(SWEEP, fragile, "out.h5", threads=1, processes=2)
    assert not any(map(is_running, noted_pids()))
    assert evoterra.load("out.h5").runs_left == 1
    Path("mended").touch()
    assert_same_runs(evoterra.run(SWEEP, fragile, "out.h5"), evoterra.run(SWEEP, np.sum))


SCRIPT = """
import os, pathlib, subprocess, sys, time, evoterra
def f(x):
    pathlib.Path(f"{os.getpid()}.pid").touch()
    if sys.argv[1] == "SIGINT":
        pathlib.Path(f"{subprocess.Popen(['sleep', '600']).pid}.pid").touch()
    time.sleep(600)
evoterra.run(%r, f, "out.h5", processes=2)
"""


@pytest.mark.parametrize(("sign", "count"), [(signal.SIGINT, 4), (signal.SIGKILL, 2)])
def test_no_process_outlives_ctrl_c_or_a_killed_parent(sign, count):
    with subprocess.Popen(
        [sys.executable, "-c", SCRIPT % vectors(), sign.name],
        env=ENVIRONMENT,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        try:
            wait_for(lambda: len(noted_pids()) == count)
            os.killpg(process.pid, sign)  # As a terminal does.
            errors = process.communicate(timeout=30)[1]
        finally:
            process.kill()
    assert process.returncode == -sign
    assert errors.count("KeyboardInterrupt") == (sign == signal.SIGINT)
    wait_for(lambda: not any(map(is_running, noted_pids())))


TEAM = """
int team_size(void) {
  int size = 0;
#pragma omp parallel num_threads(2) reduction(+ : size)
  size = 1;
  return size;
}
"""


def test_workers_may_use_openmp_after_their_parent_has():
    Path("team.c").write_text(TEAM)
    subprocess.run(["cc", "-shared", "-fPIC", "-fopenmp", "team.c", "-o", "team.so"], check=True)
    code = f"""
import ctypes, evoterra, numpy
size = ctypes.CDLL("./team.so").team_size
def f(x):
    print("scored")
    return size() + 0 * evoterra.erode(numpy.eye(8), steps=1, threads=2).sum()
f(0)
for processes in (None, 2):
    results = evoterra.run({vectors(generations=0)}, f, threads=2, processes=processes)
    assert results.runs.best_fitness[0] == 2
"""
    process = python("-W", "error", "-c", code)
    assert (process.stderr, process.stdout.count("scored")) == ("", 25)


@pytest.mark.parametrize("batch", [False, True])
@pytest.mark.parametrize(
    ("genome", "one"),
    [
        ({"type": "permutation", "length": 6}, lambda x: x[0] - x[5]),
        ({"type": "program", "inputs": ["a"]}, lambda program: abs(program(2.0) - 7)),
        (
            {
                "type": "mixed",
                "variables": {"n": {"integer": [1, 99]}, "k": {"choice": ["a", "b"]}},
            },
            lambda x: {"fitness": x["n"] + (x["k"] == "a"), "constraints": [40 - x["n"]]},
        ),
    ],
)
def test_every_genome_reaches_the_workers(genome, one, batch):
    function = (lambda genomes: list(map(one, genomes))) if batch else one
    experiment = vectors(genome=genome, generations=2)
    runs = [evoterra.run(experiment, function, batch=batch, processes=n) for n in (None, 2)]
    assert_same_runs(*runs)


def test_height_maps_reach_the_workers():
    problem = {"type": "terrain_program", "grid": {"rows": 8, "columns": 12}}
    experiment = {**vectors(generations=2), "problem": problem}
    assert_same_runs(*(evoterra.run(experiment, np.ptp, processes=n) for n in (None, 2)))


@pytest.mark.parametrize(
    ("fitness", "processes", "words"),
    [(np.sum, 0, "processes: expected an integer from 1"), (None, 2, "need a fitness function")],
)
def test_bad_processes_are_refused(fitness, processes, words):
    with pytest.raises(evoterra.InputError, match=words):
        evoterra.run(vectors(), fitness, processes=processes)

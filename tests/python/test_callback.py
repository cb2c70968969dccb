import threading

import evoterra
import numpy as np
import pandas as pd
import pytest
from support import program
from support.package import assert_same_runs, vectors

SWEEP = {
    **vectors(maximize=True),
    "islands": {"count": 2},
    "repeats": 2,
    "sweep": {"grid": {"algorithm.elites": [0, 1]}},
}


@pytest.mark.parametrize("options", [{}, {"processes": 2}])
def test_a_callback_sees_what_the_results_hold_and_changes_nothing(options):
    seen, threads = [], set()

    def watch(now):
        seen.append(now)
        threads.add(threading.current_thread())
        return "only True stops a run"

    results = evoterra.run(SWEEP, np.sum, callback=watch, **options)
    assert_same_runs(results, evoterra.run(SWEEP, np.sum))
    assert threads == {threading.current_thread()}

    seen.sort(key=lambda now: now.run)
    rows = [
        {"run": now.run, "generation": now.generation, "evaluations": now.evaluations, **island}
        for now in seen
        for island in now.statistics
    ]
    expected = results.generations.drop(columns="island")
    pd.testing.assert_frame_equal(pd.DataFrame(rows), expected, check_exact=True, check_like=True)
    for now in seen:
        assert now.best.fitness == now.best.genome.sum()
        assert (now.case, now.repeat) == divmod(now.run, 2)
        assert now.stop_reason == ("generations" if now.generation == 5 else None)
    assert [now.best.fitness for now in seen if now.stop_reason] == list(results.runs.best_fitness)


def test_a_stopped_run_is_the_run_with_that_many_generations():
    def noisy(x, context):
        return x.sum() + np.random.default_rng(context.seed).normal()

    sweep = {**vectors(noisy=2), "repeats": 2, "record": {"every": 2}}
    stopped = evoterra.run(sweep, noisy, callback=lambda now: np.equal(now.generation, 3 + now.run))
    assert list(stopped.runs.generations) == [3, 4]
    assert list(stopped.runs.stop_reason) == ["callback"] * 2
    assert list(stopped.generations.generation) == [0, 2, 3, 0, 2, 4]
    short = evoterra.run({**sweep, "stop": {"generations": 3}}, noisy)
    columns = ["status", "best", "best_fitness", "evaluations", "fresh_fitness"]
    assert stopped.runs[columns].iloc[0].equals(short.runs[columns].iloc[0])


def test_a_built_in_problem_takes_a_callback_and_replays_as_far_as_it_went():
    experiment = {"problem": "sphere", "stop": {"generations": 50}}
    results = evoterra.run(experiment, output="out.h5", callback=lambda now: now.generation == 2)
    assert list(results.runs.generations) == [2]
    program.evoterra("replay", "out.h5", "--run", 0)
    assert evoterra.run(experiment, output="out.h5").runs.equals(results.runs)


def test_after_an_exception_the_callback_sees_that_generation_again():
    def fail(now):
        if now.generation == 3:
            raise OSError("the plot's window is closed")

    experiment = {**vectors(), "record": {"every": 2}}
    with pytest.raises(OSError, match="window"):
        evoterra.run(experiment, np.sum, "out.h5", callback=fail)
    seen = []
    resumed = evoterra.run(
        experiment, np.sum, "out.h5", callback=lambda now: seen.append(now.generation) or True
    )
    assert seen == [3]
    whole = evoterra.run(experiment, np.sum, callback=lambda now: now.generation == 3)
    assert_same_runs(resumed, whole)


def test_threads_call_the_callback_one_at_a_time():
    lock = threading.Lock()

    def watch(now):
        assert lock.acquire(blocking=False)
        threading.Event().wait(0.002)
        lock.release()

    assert evoterra.run(SWEEP, np.sum, threads=4, callback=watch).runs_left == 0


def test_a_callback_must_be_a_function():
    with pytest.raises(TypeError, match="callback: expected a function, but found list"):
        evoterra.run(vectors(), np.sum, callback=[print])


@pytest.mark.parametrize("problem", ["sphere", "onemax"])
def test_the_best_genome_of_a_built_in_problem_is_an_array_as_in_the_results(problem):
    seen = []
    results = evoterra.run({"problem": problem, "stop": {"generations": 1}}, callback=seen.append)
    genome = seen[-1].best.genome
    assert (genome.dtype, genome.tolist()) == (results.genome(0).dtype, results.genome(0).tolist())

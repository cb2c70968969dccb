import functools
import json
import re
import sys
import threading
import traceback
from pathlib import Path

import evoterra
import numpy as np
import pytest
from support.package import assert_same_runs, python, vectors
from support.program import ROOT


def sphere(x):
    return sum(gene * gene for gene in x.tolist())


def test_a_function_and_a_command_that_compute_the_same_give_the_same_run():
    worker = "import json,sys\nfor l in sys.stdin: print(sum(g*g for g in json.loads(l)))"
    by_command = evoterra.run(vectors(type="command", command=[sys.executable, "-c", worker]))
    results = evoterra.run(vectors(), sphere)
    assert results.generations.equals(by_command.generations)
    assert results.runs.best[0] == by_command.runs.best[0]
    assert results.runs.best_fitness[0] == sphere(results.genome(0))


@pytest.mark.parametrize("kind", ["real", "bits"])
def test_threads_and_batches_change_no_result(kind):
    def one(x, context):
        return x[0] - x[1] + context.seed % 7 + context.generation_seed % 3

    def many(x, context):
        return x[:, 0] - x[:, 1] + np.array(context.seeds) % 7 + context.generation_seed % 3

    experiment = {**vectors(kind, noisy=2), "repeats": 3, "islands": {"count": 2}}
    alone = evoterra.run(experiment, one, threads=1)
    assert_same_runs(alone, evoterra.run(experiment, one, threads=4))
    assert_same_runs(alone, evoterra.run(experiment, many, batch=True))


def test_only_the_callers_thread_calls_unless_threads_are_asked_for():
    callers = set()
    evoterra.run({**vectors(), "repeats": 4}, lambda x: callers.add(threading.get_ident()) or 0)
    assert callers == {threading.get_ident()}
    meeting = threading.Barrier(3, timeout=30)
    evoterra.run(vectors(generations=0), lambda x: meeting.wait(), threads=3)


def test_arrays_may_be_kept_and_changed():
    kept = []

    def keeper(x):
        score = sphere(x)
        x[0] = 99
        kept.append((x, x.copy()))
        return score

    assert_same_runs(evoterra.run(vectors(), keeper), evoterra.run(vectors(), sphere))
    assert all(np.array_equal(x, copy) for x, copy in kept)


def test_a_sum_of_many_bits_does_not_overflow():
    experiment = vectors(genome={"type": "bits", "length": 1000}, maximize=True)
    results = evoterra.run(experiment, sum)
    assert results.runs.best_fitness[0] == results.genome(0).sum() > 500


def scaled(x, k):
    return k * x.sum()


@functools.wraps(scaled)
def decorated(x):
    return scaled(x, 1)


@pytest.mark.parametrize(
    "function",
    [
        np.sum,
        np.add.reduce,
        np.ndarray.sum,
        decorated,
        lambda x, k=1: k * x.sum(),
        lambda *arguments: np.sum(*arguments),
        functools.partial(scaled, k=1),
        lambda x, c: x.sum() + 0 * c.seed,
        lambda x, k=1, *, context: k * x.sum() + 0 * context.seed,
        lambda x, context=None: x.sum() + 0 * context.seed,
        lambda x: np.float32(x.sum()),
        lambda x: np.array(x.sum()),
        lambda x: (x.sum(),),
    ],
)
def test_functions_of_every_form_get_the_arguments_that_they_want(function):
    results = evoterra.run(vectors("bits", maximize=True), function)
    assert results.runs.best_fitness[0] == results.genome(0).sum() >= 3


def test_swept_parameters_reach_the_function_and_metrics_the_results():
    def answer(x, context):
        shift = context.parameters["shift"]
        return {"fitness": x[0] + shift, "first": x[0], "metrics": {"low": x[0] < 9}}

    experiment = {**vectors(), "sweep": {"grid": {"problem.parameters.shift": np.arange(2) * 10}}}
    results = evoterra.run(experiment, answer)
    runs = results.runs
    assert list(runs["first"]) == [results.genome(0)[0], results.genome(1)[0]]
    assert list(runs.best_fitness) == list(runs["first"] + [0, 10])
    assert list(runs.low) == [1, 1]


@pytest.mark.parametrize("batch", [False, True])
def test_each_key_that_is_left_out_gets_one_warning(batch):
    def answer(x):
        return {"fitness": x[0], "objectivs": x, "metrics": {"note": "a", "b": 1}, "absent": None}

    function = (lambda rows: [answer(x) for x in rows]) if batch else answer
    with pytest.warns(RuntimeWarning) as caught:
        results = evoterra.run({**vectors(), "repeats": 2}, function, threads=2, batch=batch)
    note, objectives = sorted(str(warning.message) for warning in caught)
    assert '"objectivs" is left out (did you mean "objectives"?)' in objectives
    assert '"note" is left out (did you mean a metric?)' in note
    assert list(results.runs.b) == [1, 1]


def test_ever_new_keys_do_not_flood_the_warnings():
    with pytest.warns(RuntimeWarning) as caught:
        evoterra.run(vectors(), lambda x: {"fitness": x[0], str(x): "a"})
    assert len(caught) == 20


def test_a_noisy_function_is_reported_on_fresh_samples():
    noise = {"samples": 2, "fresh_samples": 400}
    results = evoterra.run(
        vectors(noisy=noise), lambda x, context: np.random.default_rng(context.seed).normal()
    )
    assert abs(results.runs.fresh_fitness[0]) < 0.2 < -results.runs.best_fitness[0]
    assert results.runs.fresh_standard_error[0] == pytest.approx(0.05, rel=0.2)


def test_objectives_make_a_front_one_by_one_and_in_batches():
    experiment = {**vectors(), "algorithm": {"type": "nsga2", "population": 12}}
    front = evoterra.run(experiment, lambda x: {"objectives": (x[0], x[1])}).tables["front"]
    batched = evoterra.run(experiment, lambda x: {"objectives": x[:, :2]}, batch=True)
    assert front.equals(batched.tables["front"])
    assert list(front.objective_1) == [json.loads(text)[1] for text in front.genome]


def test_a_score_that_is_not_finite_never_wins():
    results = evoterra.run(vectors(), lambda x: x[0] if x[0] > 0 else np.nan)
    assert results.runs.best_fitness[0] > 0
    assert results.generations.not_finite[0] > 0


@pytest.mark.parametrize(
    ("function", "batch", "words"),
    [
        (lambda x: None, False, "returned None"),
        (lambda x: x**2, False, "an array of shape (4,)"),
        (lambda x: "1", False, "a str"),
        (lambda x: np.complex128(1), False, "a complex128"),
        (lambda x: {"fitnes": 1}, False, "['fitnes']"),
        (lambda x: {"objectives": 1}, False, "list of numbers"),
        (np.sum, True, "each of the 12 genomes"),
        (lambda x: x.sum(axis=0), True, "is 4 values"),
    ],
)
def test_what_is_no_score_is_refused(function, batch, words):
    with pytest.raises(TypeError, match=re.escape(words)):
        evoterra.run(vectors(), function, batch=batch)


def test_an_exception_on_another_thread_arrives_as_itself_with_its_traceback():
    error = LookupError("no such wing")
    raised = threading.Event()

    def faulty(x):
        if threading.current_thread() is threading.main_thread():
            return raised.wait(30)
        raised.set()
        raise error

    with pytest.raises(LookupError) as caught:
        evoterra.run(vectors(), faulty, threads=2)
    assert caught.value is error
    assert traceback.extract_tb(error.__traceback__)[-1].line == "raise error"


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("sphere", "cma_es"),
        ("sowing", "fresh_fitness"),
        ("hills", "share="),
        ("watching", "callback"),
        ("comparing", "is better"),
    ],
)
def test_the_examples_run(name, words):
    process = python(ROOT / "docs" / "examples" / "python" / f"{name}.py")
    assert (process.returncode, process.stderr) == (0, "")
    assert words in process.stdout
    written = {"sowing": ["sowing.h5"], "comparing": ["rastrigin.html"]}
    assert [path.name for path in Path().iterdir()] == written.get(name, [])

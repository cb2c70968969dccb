"""What a function gets for each type of genome, and how its constraints are read."""

import dataclasses
import json
import math
import pickle
import re

import evoterra
import numpy as np
import pytest
from support.package import assert_same_runs, vectors
from support.python_genomes import GENOMES, VARIABLES, same, value_of


def seen_by_function(name, batch=False):
    seen = []

    def note(x):
        seen.append(x)
        return list(map(value_of, x)) if batch else value_of(x)

    return seen, evoterra.run(vectors(genome=GENOMES[name]), note, batch=batch, fitness_id="note")


@pytest.mark.parametrize("name", GENOMES)
def test_batches_give_the_same_run_and_the_results_the_genome_that_was_scored(name):
    seen, results = seen_by_function(name)
    assert_same_runs(results, seen_by_function(name, batch=True)[1])
    assert value_of(results.genome(0)) == results.runs.best_fitness[0]
    assert any(same(genome, results.genome(0)) for genome in seen)
    assert same(pickle.loads(pickle.dumps(seen[0])), seen[0])


def test_whole_numbers_arrive_as_int64():
    integers, orders = (np.array(seen_by_function(name)[0]) for name in ("integer", "permutation"))
    assert integers.dtype == orders.dtype == np.int64
    assert set(integers.flat) <= set(range(-3, 10))
    assert (np.sort(orders) == np.arange(6)).all()


def test_a_mixed_genome_is_a_dict_of_plain_values():
    seen, _ = seen_by_function("mixed")
    assert all(list(genome) == list(VARIABLES) for genome in seen)
    kinds = {tuple(map(type, genome.values()))[:5] for genome in seen}
    assert kinds == {(float, float, int, str, int)}
    assert {genome["size"] for genome in seen} == {4, 16, 64}
    assert {json.dumps(genome["extra"]) for genome in seen} == {"null", "true", "1", "[1, 2]"}


def test_a_batch_of_mixed_genomes_has_a_column_for_each_variable():
    batch = seen_by_function("mixed", batch=True)[0][0]
    assert batch.shape == (12,) and batch.dtype.names == tuple(VARIABLES)
    assert "".join(batch[name].dtype.kind for name in VARIABLES) == "ffiUiO"
    assert batch.tolist() == [tuple(one.values()) for one in seen_by_function("mixed")[0][:12]]


def test_a_program_computes_its_formula_on_arrays_and_numbers():
    program = evoterra.Program("plus(multiply(a,b),myDivide(sin(a),max(b,0.0)))", ["a", "b"])
    a, b = np.linspace(-2, 2, 7)[:, None], np.array([1, 2, 4])
    np.testing.assert_allclose(program(a, b), a * b + np.sin(a) / b, rtol=1e-14)
    assert program(2, 4) == pytest.approx(8 + math.sin(2) / 4) and type(program(2, 4)) is float
    assert program([], []).shape == (0,)
    assert np.array_equal(pickle.loads(pickle.dumps(program))(a, b), program(a, b))
    assert program.formula == "a * b + sin(a) / max(b, 0)"
    assert program.tree[2] == ("myDivide", ("sin", "a"), ("max", "b", 0.0))
    assert (program.size, program.depth) == (10, 3)
    assert evoterra.Program("0.5", ["a"])(np.zeros(3)).tolist() == [0.5] * 3


def test_a_program_refuses_wrong_inputs():
    program = evoterra.Program("a", ["a", "b"])
    with pytest.raises(TypeError, match=re.escape("takes 2 inputs (a, b), but got 1")):
        program(1)
    with pytest.raises(TypeError, match='"b" must hold real numbers'):
        program(1, 1j)
    with pytest.raises(evoterra.InputError, match="c"):
        evoterra.Program("sin(c)", ["a"])


def test_the_context_names_the_run_the_repeat_and_the_generation():
    seen = set()
    experiment = {**vectors(generations=1), "repeats": 2}
    experiment["sweep"] = {"grid": {"algorithm.elites": [1, 2]}}
    evoterra.run(experiment, lambda x, c: seen.add((c.run, c.repeat, c.generation)) or x[0])
    assert seen == {(run, run % 2, generation) for run in range(4) for generation in range(2)}
    assert dataclasses.astuple(evoterra.Context(1, 2, {}, [1])) == (1, 2, {}, [1], 0, 0, 0)


def design(x):
    """The least x0 + x1 with x0 >= 0.5 and x1 = 0.25 is 0.75. It takes one genome or many."""
    a, b = x[..., 0], x[..., 1]
    limits = np.stack([0.5 - a, a - 2], axis=-1)
    return {"fitness": a + b, "constraints": limits, "equalities": b - 0.25, "first": a}


def test_constraints_are_obeyed_one_by_one_in_arrays_and_in_lists():
    experiment = vectors(generations=80, population=20, constraints={"tolerance": 0.01})
    results = evoterra.run(experiment, design)
    assert results.runs.feasible[0] == 1 and 0.74 <= results.runs.best_fitness[0] < 0.76
    assert_same_runs(results, evoterra.run(experiment, design, batch=True))
    assert_same_runs(results, evoterra.run(experiment, lambda x: [*map(design, x)], batch=True))


@pytest.mark.parametrize("batch", [False, True])
def test_released_genomes_ignore_constraints_with_a_warning_until_they_are_set(batch):
    with pytest.warns(RuntimeWarning, match="problem.constraints") as caught:
        results = evoterra.run(vectors(), design, batch=batch)
    assert len(caught) == 2 and "feasible" not in results.runs
    assert results.runs.equalities[0] == results.genome(0)[1] - 0.25  # A lone number is a metric.
    unconstrained = evoterra.run(vectors(), lambda x: x[0] + x[1])
    assert results.generations.equals(unconstrained.generations)


@pytest.mark.filterwarnings("error")
def test_new_genomes_obey_constraints_unasked():
    experiment = vectors(genome=GENOMES["integer"], generations=30)
    results = evoterra.run(experiment, lambda x: {"fitness": x[0], "constraints": [4 - x[0]]})
    assert (results.runs.best_fitness[0], results.runs.violation[0]) == (4, 0)


@pytest.mark.parametrize(
    ("limits", "batch", "words"),
    [
        (lambda x: [x[0] < 1], False, "not True or False; 0 or less is satisfied"),
        (lambda x: [0.5, True], False, "not True or False"),
        (lambda x: x[0] < 1, False, "not True or False"),
        (lambda x: x < 1, True, "not True or False"),
        (lambda x: ["low"], False, "must be a list of numbers"),
        (lambda x: [x, 1], False, "must be a list of numbers"),
        (lambda x: [x[:, 0], x[:, 1]], True, "is 2 values; np.column_stack"),
    ],
)
def test_what_is_no_constraint_is_refused(limits, batch, words):
    def function(x):
        return {"fitness": x[..., 0], "constraints": limits(x)}

    with pytest.raises(TypeError, match=re.escape(words)):
        evoterra.run(vectors(constraints=True), function, batch=batch)


def test_a_count_of_constraints_that_changes_fails_the_run_and_says_so():
    def function(x):
        return {"fitness": x[0], "constraints": [0] * (1 + (x[0] > 0))}

    with pytest.warns(RuntimeWarning, match='"constraints" for one genome and . for another'):
        results = evoterra.run(vectors(constraints=True), function)
    assert results.runs.status[0] == "failed"


@pytest.mark.parametrize("kind", [np.float64, np.float32, np.int32])
def test_a_dict_of_arrays_is_read_as_its_rows_are(kind):
    def many(x):
        x = (9 * x).astype(kind)
        metrics = {"odd": x[:, 0] > 0, "column": x[:, 1:2]}
        return {"objectives": x[:, ::-1], "errors": x[:, :2], "metrics": metrics, "a": x[:, 2]}

    def as_lists(x):
        answer = many(x)
        return {key: one if key == "metrics" else one.tolist() for key, one in answer.items()}

    experiment = vectors()
    experiment["algorithm"]["selection"] = "lexicase"
    results = evoterra.run(experiment, many, batch=True)
    assert_same_runs(results, evoterra.run(experiment, as_lists, batch=True))
    assert {"odd", "column", "a"} <= set(results.runs)


@pytest.mark.parametrize("batch", [False, True])
def test_a_function_may_change_a_choice_that_is_a_list(batch):
    seen = set()

    def with_an_output_layer(x):
        x["hidden"].append(1)
        seen.add(tuple(x["hidden"]))
        return 0

    genome = {"type": "mixed", "variables": {"hidden": {"choice": [[8], [8, 4]]}}}
    function = (lambda xs: list(map(with_an_output_layer, xs))) if batch else with_an_output_layer
    evoterra.run(vectors(genome=genome, generations=0), function, batch=batch)
    assert seen == {(8, 1), (8, 4, 1)}


def test_none_under_constraints_is_what_null_is_for_a_command():
    def unknown_as(nothing):
        def design(x):
            if x[0] < 0:
                return {"fitness": nothing, "constraints": [-x[0], nothing if x[1] < 0 else 0]}
            return {"fitness": x[1], "constraints": [-x[0], 0]}

        return evoterra.run(vectors(constraints=True), design)

    results = unknown_as(None)
    assert results.generations.not_finite[0] > 0
    assert_same_runs(results, unknown_as(np.nan))

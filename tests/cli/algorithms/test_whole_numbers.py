"""CMA-ES and L-SHADE on integer and mixed genomes."""

import itertools

import pytest
from support.program import table

pytestmark = pytest.mark.parametrize("algorithm", ["cma_es", "lshade"])


def test_a_space_that_is_used_up_ends_the_run(runs, command, requests, algorithm):
    problem = command({"type": "integer", "length": 3, "bounds": [-2, 4]}, "sum(x)")
    found = runs(problem, algorithm, 10_000)
    assert (found.stop_reason[0], found.best_fitness[0]) == ("exhausted", -6)
    assert sorted(map(tuple, requests())) == list(itertools.product(range(-2, 5), repeat=3))


def test_a_space_smaller_than_the_population_is_scored_once(runs, command, algorithm):
    variables = {"a": {"choice": ["x", "y", "z"]}, "b": {"integer": [3, 3]}}
    found = runs(command({"type": "mixed", "variables": variables}, "-ord(x['a'])"), algorithm, 99)
    assert (found.stop_reason[0], found.evaluations[0]) == ("exhausted", 3)
    assert found.best_fitness[0] == -ord("z")


def test_a_noisy_space_is_never_used_up(runs, command, algorithm):
    problem = command({"type": "integer", "length": 2, "bounds": [0, 1]}, "1", noisy=True)
    assert runs(problem, algorithm, 200).stop_reason[0] == "evaluations"


def test_an_optimum_one_step_from_the_bounds_is_found(runs, command, requests, algorithm):
    # All but the last step leads towards a bound, where a mean could stick.
    answer = "sum((g - (1, 99)[i % 2]) ** 2 for i, g in enumerate(x))"
    problem = command({"type": "integer", "length": 8, "bounds": [0, 100]}, answer)
    assert set(runs(problem, algorithm, 8000, 0, repeats=3).stop_reason) == {"fitness"}
    assert all(0 <= gene <= 100 for x in requests() for gene in x)


def test_whole_numbers_still_move_when_the_steps_are_tiny(runs, command, algorithm):
    variables = {"n": {"integer": [0, 20]}, "x": {"uniform": [-1, 1]}}
    problem = command({"type": "mixed", "variables": variables}, "abs(x['n'] - 13) + x['x'] ** 2")
    keys = {"population": 6, "seed_genomes": [{"n": 10, "x": 0}] * 6}
    keys |= {"sigma": 1e-6} if algorithm == "cma_es" else {}
    found = runs(problem, {"type": algorithm, **keys}, 1500, 1e-3, repeats=3)
    assert set(found.stop_reason) == {"fitness"}
    if algorithm == "cma_es":
        assert table("out.h5", "generations").step_size.notna().all()  # With no restart.


def test_every_kind_of_variable_reaches_its_optimum(runs, command, requests, algorithm):
    variables = {
        "rate": {"log_uniform": [1e-5, 1]},
        "width": {"uniform": [0, 2]},
        "layers": {"integer": [1, 8]},
        "kind": {"choice": ["a", "b", "c"]},
    }
    answer = (
        "(math.log10(x['rate']) + 3) ** 2 + (x['width'] - x['layers'] / 4) ** 2"
        " + abs(x['layers'] - 6) + (x['kind'] != 'c')"
    )
    seed = {"rate": 0.3, "width": 0.1, "layers": 1, "kind": "a"}
    problem = command({"type": "mixed", "variables": variables}, answer)
    found = runs(problem, {"type": algorithm, "seed_genomes": [seed]}, 5000, 1e-9)
    assert found.stop_reason[0] == "fitness"
    assert requests()[0] == seed

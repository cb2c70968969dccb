import json

import h5py
import jsonschema
import pytest
from support.program import evoterra, refusal, table

REAL = {"type": "real", "length": 4, "bounds": [0, 1]}


def settings():
    return json.loads(table("out.h5", "cases").settings[0])


def chosen(found):
    return [name.removeprefix("auto.") for name in found if name.startswith("auto.")]


@pytest.mark.parametrize(
    ("problem", "evaluations", "expected"),
    [
        ("sphere", 5000, {"type": "cma_es", "line_search": True, "population": 16}),
        ("sphere", 100, {"type": "cma_es", "line_search": False, "population": 0}),
        ({"type": "sphere", "length": 3000}, 20, {"type": "cma_es", "covariance": "diagonal"}),
        ("onemax", 1000, {"type": "generational", "population": 40}),
        ("zdt1", 100, {"type": "nsga2", "population": 20, "reference": [1.1, 1.1]}),
        ("dtlz2", 100, {"type": "nsga3"}),
    ],
)
def test_the_choice_follows_the_problem_and_the_budget(runs, problem, evaluations, expected):
    found = runs(problem, "auto", evaluations, 1e-8)
    assert expected.items() <= settings()["algorithm"]["choice"].items()
    assert chosen(found) == [expected["type"]]


@pytest.mark.parametrize(
    ("genome", "answer", "expected"),
    [
        (REAL, "sum(x)", "cma_es"),
        (REAL, '{"fitness": x[1], "objectives": [x[0], 1 - x[0] + x[1]]}', "nsga2"),
        (REAL, '{"fitness": x[1], "objectives": x}', "nsga3"),
        ({"type": "bits", "length": 9}, "1", "generational"),
        ({"type": "integer", "length": 9, "bounds": [0, 9]}, "sum(x)", "cma_es"),
        (
            {"type": "integer", "length": 9, "bounds": [0, 9]},
            '{"fitness": sum(x), "constraints": [3 - x[0]]}',
            "lshade",
        ),
        ({"type": "mixed", "variables": {"a": {"choice": list("xyz")}}}, "1", "lshade"),
        ({"type": "permutation", "length": 9}, "x[0]", "mu_plus_lambda"),
        ({"type": "program", "inputs": ["a"]}, "len(x['text'])", "generational"),
    ],
)
def test_a_command_gets_what_its_answers_call_for(runs, command, genome, answer, expected):
    assert chosen(runs(command(genome, answer), "auto", 100)) == [expected]
    with h5py.File("out.h5") as file:
        assert ("front" in file) == expected.startswith("nsga")


def test_the_best_of_the_first_genomes_is_not_lost_when_another_algorithm_takes_over(
    runs, command, requests
):
    problem = command(REAL, '{"fitness": sum(x), "objectives": x[:2]}')
    algorithm = {"type": "auto", "choice": {"population": 500}}
    assert runs(problem, algorithm, 1).best_fitness[0] == min(map(sum, requests()))


def test_stated_constraints_get_lshade_from_the_start(runs, command):
    runs(command(REAL, '{"fitness": 1, "constraints": [0]}', constraints=True), "auto", 50)
    assert settings()["algorithm"]["choice"]["type"] == "lshade"


def test_the_recorded_settings_are_an_experiment_that_gives_the_same_run(runs, write_json):
    first = runs("rosenbrock", {"type": "auto", "population": 12}, 400)
    recorded = settings()
    jsonschema.validate(recorded, json.loads(evoterra("schema").stdout))
    evoterra("run", write_json(recorded), "-o", "again.h5")
    again = table("again.h5")
    assert (again.id[0], again.best_fitness[0]) == (first.id[0], first.best_fitness[0])
    named = runs("rosenbrock", recorded["algorithm"]["choice"], 400)
    assert named.best_fitness[0] == first.best_fitness[0]


def test_the_files_own_settings_reach_the_choice_on_every_island(runs):
    algorithm = {
        "type": "auto",
        "population": 7,
        "seed_genomes": ["[0,0]"],
        "choice": {"sigma": 0.1},
    }
    islands = {"count": 2, "algorithms": [{"population": 9}]}
    assert runs({"type": "sphere", "length": 2}, algorithm, 1, islands=islands).best_fitness[0] == 0
    own = settings()["islands"]["algorithms"][0]["choice"]
    assert (own["population"], own["sigma"], own["seed_genomes"]) == (9, 0.1, ["[0,0]"])
    assert settings()["algorithm"]["choice"]["population"] == 7


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"sigma": 0.1}, "algorithm.sigma: unknown key"),
        ({"population": 2}, "population: must be at least 4"),
        ({"reference": [1, 1]}, "algorithm.reference: is for a problem with several objectives"),
        ({"choice": 3}, "algorithm.choice: expected an object"),
    ],
)
def test_bad_settings_are_refused(write_json, keys, message):
    path = write_json({"problem": "sphere", "algorithm": {"type": "auto", **keys}})
    assert message in refusal("run", path, "-o", "out.h5")


@pytest.mark.parametrize("kind", ["real", "integer"])
def test_a_noisy_run_does_not_end_on_the_random_genomes_of_a_restart(runs, command, kind):
    # The scores are soon level, as those of a simulation are that almost always succeeds.
    genome = {"type": kind, "length": 2, "bounds": [-1000, 1000]}
    problem = command(genome, "max(abs(x[0]) + abs(x[1]) - 10, 0)", noisy=True)
    found = runs(problem, "auto", 1500, repeats=4)
    assert list(found.fresh_fitness) == [0] * 4
    generations = table("out.h5", "generations")
    assert generations.population.max() > 16
    assert generations.restarts.max() == 0

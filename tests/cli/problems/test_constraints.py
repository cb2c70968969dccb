"""Constraints in a worker's answers, from the experiment file to the tables."""

import json
import sys

import numpy as np
import pytest
from support.program import assert_same_results, evoterra, refusal, table

# The least x + y within the unit circle is -√2. Without the constraint it is -10.
CIRCLE = '{"fitness": x + y, "constraints": [x * x + y * y - 1]}'
SPREAD = CIRCLE[:-1] + ', "objectives": [x, y], "descriptors": [x]}'


@pytest.fixture
def experiment(write_json):
    def write(answer, top=None, **problem):
        worker = (
            "import json, sys\nfor line in sys.stdin:\n"
            f"    x, y = json.loads(line)\n    print(json.dumps({answer}), flush=True)"
        )
        own = {
            "type": "command",
            "command": [sys.executable, "-S", "-c", worker],
            "genome": {"type": "real", "length": 2, "bounds": [-5, 5]},
            "constraints": True,
        }
        return write_json({"problem": own | problem, "stop": {"evaluations": 2000}, **(top or {})})

    return write


def run(path, *arguments, output="out.h5", code=0):
    return evoterra("run", path, "-o", output, *arguments, code=code)


@pytest.mark.parametrize("handling", ["feasibility_first", "threshold"])
def test_every_algorithm_ends_on_the_boundary_and_not_beyond_it(experiment, handling):
    kinds = ["generational", "steady_state", "mu_plus_lambda", "differential_evolution", "cma_es"]
    algorithms = [{"type": kind, "population": 20} for kind in kinds]
    algorithms += [{"type": "differential_evolution", "population": 20, "window": 5}]
    top = {"sweep": {"grid": {"algorithm": algorithms}}}
    run(experiment(CIRCLE, top, constraints=handling))
    runs = table("out.h5")
    assert (runs.feasible == 1).all() and (runs.violation == 0).all()
    assert runs.best_fitness.between(-(2**0.5), -1.35).all()
    assert all(np.hypot(*json.loads(best)) <= 1 for best in runs.best)


@pytest.mark.parametrize("window", [None, 7])
@pytest.mark.parametrize(
    ("algorithm", "name"),
    [({"type": "nsga2"}, "front"), ({"type": "map_elites", "ranges": [[-5, 5]]}, "archive")],
)
def test_fronts_and_archives_hold_feasible_genomes_alone(experiment, algorithm, name, window):
    """A circle so small that no first genome is within it."""
    top = {"algorithm": algorithm | {"population": 20, "window": window}}
    run(experiment(SPREAD.replace("- 1]", "- 0.04]"), top))
    genomes = [json.loads(text) for text in table("out.h5", name).genome]
    assert len(genomes) >= 2
    assert all(np.hypot(*genome) <= 0.2 for genome in genomes)


def test_a_threshold_finds_the_optimum_along_an_equality(experiment):
    answer = '{"fitness": x + y, "equalities": [x * x + y * y - 1]}'
    algorithm = {"type": "differential_evolution", "population": 20, "recombination": "binomial"}
    top = {"algorithm": algorithm, "stop": {"evaluations": 4000}}
    run(experiment(answer, top, constraints={"handling": "threshold", "tolerance": 1e-3}))
    (row,) = table("out.h5").itertuples()
    assert abs(np.square(json.loads(row.best)).sum() - 1) <= 1e-3
    assert row.best_fitness == pytest.approx(-(2**0.5), abs=2e-3)


@pytest.mark.parametrize("maximize", [False, True])
def test_a_run_that_found_nothing_feasible_says_so_and_is_no_success(experiment, maximize):
    answer = '{"fitness": 7, "constraints": [1 + x * x]}'
    top = {"repeats": 2, "stop": {"evaluations": 500, "fitness": 7}}
    process = run(experiment(answer, top, maximize=maximize))
    assert "nothing feasible" in process.stdout + process.stderr
    runs = table("out.h5")
    assert (runs.feasible == 0).all() and runs.violation.between(1, 1.1).all()
    assert (runs.best_fitness == (-np.inf if maximize else np.inf)).all()
    assert (runs.infeasible_fitness == 7).all()
    assert (runs.stop_reason == "evaluations").all()
    assert all(abs(json.loads(best)[0]) < 0.3 for best in runs.best)


def test_the_fresh_fitness_of_a_noisy_run_that_found_nothing_feasible_is_the_worst(experiment):
    run(experiment('{"fitness": 7, "constraints": [1]}', {"stop": {"generations": 1}}, noisy=True))
    (row,) = table("out.h5").itertuples()
    assert (row.fresh_fitness, row.infeasible_fitness) == (np.inf, 7)


def test_the_last_population_gives_no_infeasible_genome_a_good_fitness(experiment):
    top = {"stop": {"generations": 0}, "record": {"population": True}}
    run(experiment('{"fitness": x, "objectives": [x, y], "constraints": [-x]}', top))
    population = table("out.h5", "population")
    x = np.array([json.loads(text)[0] for text in population.genome])
    assert x.min() < 0 < x.max()
    assert list(population.fitness) == list(np.where(x < 0, np.inf, x))
    assert np.isinf(population.filter(like="objective")[x < 0].to_numpy()).all()


@pytest.mark.parametrize("values", ["[x * x + y * y - 1]", "[True]"])
def test_without_the_setting_bounded_genomes_get_a_warning_and_their_old_results(
    experiment, values
):
    process = run(experiment(f'{{"fitness": x + y, "constraints": {values}}}', constraints=False))
    assert "set problem.constraints" in process.stderr
    assert "feasible" not in table("out.h5")
    run(experiment("x + y", constraints=False), output="plain.h5")
    assert list(table("out.h5").best) == list(table("plain.h5").best)


def test_without_the_setting_a_single_number_stays_a_metric_and_gets_the_warning(experiment):
    path = experiment('{"fitness": x, "constraints": 3}', constraints=False)
    assert "set problem.constraints" in run(path).stderr
    assert list(table("out.h5")["constraints"]) == [3]


def test_a_genome_without_a_fitness_may_have_null_for_its_constraints(experiment):
    failed = '{"fitness": None, "constraints": None, "equalities": None}'
    run(experiment(f'{failed} if x < 0 else {{"fitness": x, "constraints": [-1, -2]}}'))
    assert 0 <= table("out.h5").best_fitness[0] < 0.1


def test_the_threshold_gives_the_same_bits_on_any_threads_and_islands(experiment):
    top = {"islands": {"count": 2}, "algorithm": {"type": "steady_state", "window": 4}}
    path = experiment(CIRCLE, top, constraints="threshold")
    run(path, "--threads", 1)
    run(path, "--threads", 3, output="other.h5")
    assert_same_results("out.h5", "other.h5")


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ("[x > 0]", "not true or false; 0 or less is satisfied"),
        ("[-1] * (2 if x > 0 else 3)", "give the same number in every answer"),
        ('["low"]', '"constraints" must hold numbers'),
    ],
)
def test_constraints_that_cannot_be_used_fail_the_run_with_the_cause(experiment, values, message):
    assert message in run(experiment(f'{{"fitness": x, "constraints": {values}}}'), code=1).stderr


@pytest.mark.parametrize(
    ("value", "message"),
    [
        (3, "the constraints themselves are part of each answer"),
        ("penalty", "feasibility_first"),
        ({"tolerance": -1}, "tolerance"),
        ("threshold", "give stop.generations or stop.evaluations"),
    ],
)
def test_a_wrong_setting_is_refused_by_name(experiment, value, message):
    error = refusal("run", experiment(CIRCLE, {"stop": {"stagnation": 5}}, constraints=value))
    assert "problem.constraints" in error and message in error


def test_score_prints_the_violation(experiment):
    process = evoterra("score", experiment(CIRCLE), "--genomes", "-", input="[2, 0]\n[0, 0]\n")
    first, second = map(json.loads, process.stdout.splitlines())
    flat = [one | one.get("metrics", {}) for one in (first, second)]
    assert [(one["feasible"], one["violation"]) for one in flat] == [(0, 3), (1, 0)]

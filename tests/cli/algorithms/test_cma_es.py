import pytest
from support.program import refusal, table

IPOP = {"type": "cma_es", "restarts": "ipop"}
BIPOP = {"type": "cma_es", "restarts": "bipop"}


def bbob(function, length):
    return {"type": "bbob", "function": function, "length": length}


def starts():
    """The first sampled generation of each start."""
    return table("out.h5", "generations").dropna(subset="step_size").groupby("restarts").first()


def test_ipop_doubles_the_population_at_each_restart(runs):
    runs(bbob(7, 2), IPOP, 3000)
    assert list(starts().population[:4]) == [6, 12, 24, 48]
    assert set(starts().step_size) == {0.2}


def test_bipop_puts_starts_with_small_steps_between_the_doublings(runs):
    runs(bbob(7, 2), BIPOP, 6000)
    large, small = starts().query("step_size == 0.2"), starts().query("step_size < 0.2")
    assert list(large.population[:3]) == [6, 12, 24]
    assert len(small) >= 2 and small.step_size.min() >= 0.002
    assert small.population.min() >= 6 and small.population.max() < large.population.max()


def test_a_start_that_cannot_catch_up_is_ended_early_by_restart_gap(runs):
    counts = []
    for gap in (0, 0.1):
        runs(bbob(15, 3), BIPOP | {"restart_gap": gap}, 6000)
        counts.append(len(starts()))
    assert counts[1] > counts[0]


def test_tiny_scores_do_not_pass_for_convergence(runs, command):
    problem = command({"type": "real", "length": 3}, "1e-20 * sum(g * g for g in x)")
    assert runs(problem, IPOP, 1500, 1e-30).stop_reason[0] == "fitness"


def test_clamping_follows_a_rotated_valley_in_fewer_evaluations_than_folding(runs):
    sweep = {"grid": {"algorithm.boundary": ["fold", "clamp"], "problem.instance": [1, 2, 3, 4, 5]}}
    found = runs(bbob(11, 6), "cma_es", 20_000, 1e-8, sweep=sweep)
    assert set(found.stop_reason) == {"fitness"}
    assert found.evaluations[5:].sum() < 0.85 * found.evaluations[:5].sum()


def test_clamping_reaches_an_optimum_in_a_corner(runs):
    assert list(runs(bbob(5, 10), BIPOP, 3000, 0, repeats=3).best_fitness) == [0, 0, 0]


def test_a_diagonal_covariance_learns_the_genes_scales_sooner(runs):
    sweep = {"grid": {"algorithm.covariance": ["diagonal", "full"]}}
    found = runs(bbob(2, 20), "cma_es", 7000, 1e-8, sweep=sweep)
    assert list(found.stop_reason) == ["fitness", "evaluations"]


def test_a_diagonal_covariance_takes_100000_genes(runs):
    algorithm = {"type": "cma_es", "covariance": "diagonal", "population": 4, "sigma": 0.001}
    runs({"type": "sphere", "length": 100_000}, algorithm, 24)
    means = table("out.h5", "generations").mean_fitness
    assert means.iloc[-1] < means[1]


@pytest.mark.parametrize("function", [3, 4])
def test_the_line_search_solves_a_separable_function_with_many_optima(runs, function):
    found = runs(bbob(function, 10), {"type": "cma_es", "line_search": True}, 4000, 1e-8)
    assert found.stop_reason[0] == "fitness"


def test_the_line_search_gives_way_after_one_generation_if_genes_depend_on_each_other(runs):
    runs(bbob(8, 10), {"type": "cma_es", "line_search": True}, 50)
    rows = table("out.h5", "generations")
    assert list(rows.evaluations[:3]) == [10, 22, 32]
    assert list(rows.step_size.isna()[:3]) == [True, True, False]


@pytest.mark.parametrize("algorithm", ["cma_es", BIPOP, "auto"])
def test_open_bounds_are_obeyed_and_a_far_optimum_is_found(runs, command, requests, algorithm):
    genome = {"type": "real", "length": 3, "bounds": [[0, None], None, [None, 2]], "start": [0, 1]}
    answer = "x[0] + (x[1] - 1000) ** 2 + (x[2] + 50) ** 2"
    assert runs(command(genome, answer), algorithm, 6000, 1e-8).stop_reason[0] == "fitness"
    assert all(x[0] >= 0 and x[2] <= 2 for x in requests())


@pytest.mark.parametrize("handling", ["feasibility_first", "threshold"])
@pytest.mark.parametrize("algorithm", [BIPOP, "lshade"])
def test_the_optimum_on_a_constraint_is_found(runs, command, algorithm, handling):
    answer = '{"fitness": x[0] + x[1], "constraints": [x[0] ** 2 + x[1] ** 2 - 2]}'
    genome = {"type": "real", "length": 2, "bounds": [-9, 9]}
    found = runs(command(genome, answer, constraints=handling), algorithm, 2000)
    assert -2 - 1e-12 <= found.best_fitness[0] < -2 + 1e-4


@pytest.mark.parametrize(
    ("length", "keys", "message"),
    [
        (2001, {}, 'up to 2000 genes, but this one has 2001; try "covariance": "diagonal"'),
        (100_001, {"covariance": "diagonal"}, "up to 100000 genes"),
        (2001, {"covariance": "diagonal", "line_search": True}, "line_search: takes genomes of up"),
        (5, {"restarts": "pop"}, '"bipop"'),
        (5, {"restart_gap": 0.1}, 'restart_gap: needs "restarts"'),
    ],
)
def test_settings_that_cannot_work_are_refused(write_json, length, keys, message):
    problem = {"type": "sphere", "length": length}
    path = write_json({"problem": problem, "algorithm": {"type": "cma_es", **keys}})
    assert message in refusal("run", path, "-o", "out.h5")

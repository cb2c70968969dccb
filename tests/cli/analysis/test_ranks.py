"""`compare --across`, beside SciPy."""

import json

import numpy as np
import pytest
from scipy import stats
from support.program import evoterra, refusal
from support.samples import drop_runs, make_maximised, overwrite, small_sweep

PROBLEMS, METHODS, REPEATS = 9, 4, 6


def ranked(path, *options):
    return json.loads(evoterra("compare", path, "--json", "--across", *options).stdout)


def grid_with(folder, values, **changes):
    """`values` are by problem, method and repeat."""
    problems, methods, repeats = np.shape(values)
    axes = {
        "problem.length": list(range(2, 2 + problems)),
        "algorithm.elites": list(range(methods)),
    }
    changes = {"sweep": {"grid": axes}, "stop": {"generations": 0}, **changes}
    path = small_sweep(folder, repeats, **changes)
    overwrite(path, best_fitness=np.ravel(values))
    return path


@pytest.fixture
def values():
    """Whole numbers, so that there are ties."""
    noise = np.random.default_rng(5).integers(0, 4, (PROBLEMS, METHODS, REPEATS))
    return (noise + np.array([0, 0, 1, 3])[:, None]).astype(float)


def test_ranks_friedman_and_pairs_equal_scipy(tmp_path, values):
    answer = ranked(grid_with(tmp_path, values), "length")
    medians = np.median(values, axis=2)
    ranks = stats.rankdata(medians, axis=1)
    assert np.any(ranks % 1 != 0)
    assert [method["ranks"] for method in answer["methods"]] == ranks.T.tolist()
    assert [method["mean_rank"] for method in answer["methods"]] == list(ranks.mean(axis=0))
    test = stats.friedmanchisquare(*medians.T)
    assert answer["friedman"] == pytest.approx({"statistic": test.statistic, "p": test.pvalue})

    rising = sorted(pair["p"] for pair in answer["pairs"])
    assert len(rising) == 6
    for pair in answer["pairs"]:
        a, b = pair["a"], pair["b"]
        z = np.mean(ranks[:, a] - ranks[:, b]) / np.sqrt(METHODS * (METHODS + 1) / 6 / PROBLEMS)
        assert (pair["z"], pair["p"]) == pytest.approx((z, 2 * stats.norm.sf(abs(z))))
        holm = min(1, max(p * (6 - i) for i, p in enumerate(rising) if p <= pair["p"]))
        assert pair["p_holm"] == pytest.approx(holm)
        assert pair["better"] == (None if holm >= 0.05 else a if z < 0 else b)
        tests = [stats.mannwhitneyu(own[a], own[b]) for own in values]
        leans = [np.sign(one.statistic - REPEATS**2 / 2) * (one.pvalue < 0.05) for one in tests]
        assert [pair[key] for key in ("wins", "ties", "losses")] == [
            leans.count(s) for s in (-1, 0, 1)
        ]
        assert pair["median_wins"] == np.sum(medians[:, a] < medians[:, b])
    assert {pair["better"] for pair in answer["pairs"]} > {None}


def test_a_maximised_fitness_ranks_from_the_top(tmp_path, values):
    path = grid_with(tmp_path, values)
    minimised = ranked(path, "length", "--baseline", "elites=3")
    assert [(pair["a"], pair["b"]) for pair in minimised["pairs"]] == [(3, 0), (3, 1), (3, 2)]
    make_maximised(path)
    assert ranked(path, "length", "--baseline", "elites=3")["pairs"] == minimised["pairs"]


def test_runs_beyond_the_target_tie_and_infeasible_ones_rank_last(tmp_path):
    values = [[[1e-9], [5e-9], [np.inf]], [[3], [2], [1e-12]]]
    path = grid_with(tmp_path, values, stop={"generations": 0, "fitness": 1e-8})
    methods = ranked(path, "length")["methods"]
    assert [method["ranks"] for method in methods] == [[1.5, 3], [1.5, 2], [3, 1]]


def test_equal_methods_give_a_p_of_one(tmp_path):
    answer = ranked(grid_with(tmp_path, np.ones((3, 2, 1))), "length")
    assert answer["friedman"] == {"statistic": 0, "p": 1} and answer["pairs"][0]["ties"] == 3


def test_a_problem_that_lacks_a_method_is_left_out(tmp_path, values):
    path = grid_with(tmp_path, values[:3, :2, :1])
    drop_runs(path, [3])
    answer = ranked(path, "length")
    assert (answer["problems"], answer["left_out"]) == (["length 2", "length 4"], ["length 3"])
    assert "are left out" in evoterra("compare", path, "--across", "length").stdout
    assert "two problems" in refusal("compare", path, "--across", "length", "--where", "length=2,3")
    assert "two methods" in refusal("compare", path, "--across", "length,elites")


def test_further_axes_of_the_problem_are_problems_unless_pooled(tmp_path):
    axes = {"problem.type": ["sphere", "rastrigin"], "problem.length": [2, 3, 4]}
    methods = {"few": {"algorithm.population": 4}, "many": {"algorithm.population": 9}}
    path = small_sweep(tmp_path, 1, sweep={"cases": methods, "grid": axes})
    answer = ranked(path, "type")
    assert [method["name"] for method in answer["methods"]] == ["few", "many"]
    assert len(answer["problems"]) == 6 and answer["problems"][1] == "sphere, length 3"
    assert ranked(path, "type", "--pool", "length")["problems"] == ["sphere", "rastrigin"]
    within = ranked(path, "type", "--within", "length")
    assert (len(within["methods"]), len(within["problems"])) == (3, 4)
    plain = json.loads(
        evoterra("compare", path, "--json", "--pool", "length", "--within", "label").stdout
    )
    assert [(pair["a"], pair["b"]) for pair in plain["pairs"]] == [(0, 6), (3, 9)]
    assert {case["runs"] for case in plain["cases"]} == {3}

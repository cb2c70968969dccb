import json

import numpy as np
import pytest
from scipy import stats
from support.program import evoterra, refusal, table
from support.samples import overwrite, small_sweep


def compare(path, *arguments):
    return json.loads(evoterra("compare", path, "--json", *arguments).stdout)


def pairs_of(*arguments):
    return [(pair["a"], pair["b"]) for pair in compare(*arguments)["pairs"]]


def close_to(value):
    return pytest.approx(value, rel=1e-9, abs=0)


def assert_equals_scipy(pairs, samples):
    for pair in pairs:
        a, b = samples[pair["a"]], samples[pair["b"]]
        test = stats.mannwhitneyu(a, b)
        p = 1 if len({*a, *b}) == 1 else test.pvalue  # There, some versions of SciPy give NaN.
        assert (pair["u"], pair["p"]) == (test.statistic, close_to(p))
        assert pair["a12"] == close_to(np.mean([(x > y) + (x == y) / 2 for x in a for y in b]))
    rising = sorted(pair["p"] for pair in pairs)
    for pair in pairs:
        holm = max(p * (len(rising) - i) for i, p in enumerate(rising) if p <= pair["p"])
        assert pair["p_holm"] == close_to(min(1, holm))


@pytest.mark.parametrize("repeats", [1, 3, 8, 9, 14, 50, 51])
def test_both_tests_equal_scipy_with_and_without_ties(tmp_path, repeats):
    path = small_sweep(tmp_path, repeats)
    drawn = np.random.default_rng(repeats).normal(np.arange(6)[:, None], 2, (6, repeats))
    for samples in (drawn, drawn.round()):
        overwrite(path, best_fitness=samples.ravel())
        assert_equals_scipy(compare(path)["pairs"], samples)
        for pair in compare(path, "--paired", "--baseline", 0)["pairs"][:3]:
            a, b = samples[pair["a"]], samples[pair["b"]]
            test = stats.wilcoxon(a, b) if any(a != b) else (0, 1)
            assert (pair["w"], pair["p"]) == (test[0], close_to(test[1]))


def test_failed_runs_are_reported_and_leave_samples_of_unlike_sizes(tmp_path):
    path = small_sweep(tmp_path, 200)
    sizes = [1, 5, 8, 9, 200, 0]
    values = np.random.default_rng(1).normal(np.arange(6)[:, None], 2, (6, 200))
    status = ["done" if repeat < size else "failed" for size in sizes for repeat in range(200)]
    overwrite(path, best_fitness=values.ravel(), status=status)
    answer = compare(path)
    assert [case["failed"] for case in answer["cases"]] == [200 - size for size in sizes]
    assert [pair["p"] for pair in answer["pairs"] if pair["b"] == 5] == [None] * 5
    samples = [row[:size] for row, size in zip(values, sizes, strict=True)]
    assert_equals_scipy([pair for pair in answer["pairs"] if pair["b"] != 5], samples)
    assert "199 failed" in evoterra("compare", path).stdout


def test_runs_that_missed_the_target_rank_last(tmp_path):
    path = small_sweep(tmp_path, 4, stop={"generations": 6, "fitness": 0})
    # The runs of case 0 gave up early, those of the others arrived late.
    overwrite(path, generations=range(24), best_fitness=[1] * 4 + [0] * 20)
    answer = compare(path, "--metric", "generations")
    assert answer["cases"][0]["missed_target"] == 4
    assert_equals_scipy(answer["pairs"], [[1e9] * 4, *np.arange(4, 24).reshape(5, 4)])


@pytest.mark.parametrize(("maximize", "best"), [(False, 0), (True, 1)])
def test_the_verdict_follows_the_direction_of_the_problem(tmp_path, maximize, best):
    sweep = {"grid": {"problem.length": [4, 8]}}
    path = small_sweep(tmp_path, 6, sweep=sweep)
    overwrite(path, "cases", maximize=maximize)
    overwrite(path, best_fitness=range(12))
    assert f"case {best} is better than case {1 - best}" in evoterra("compare", path).stdout
    overwrite(path, best_fitness=[np.nan] * 6 + [1] * 6)
    assert compare(path)["pairs"][0]["better"] == 1
    overwrite(path, best_fitness=list(range(6)) * 2)
    assert "the data do not tell" in evoterra("compare", path).stdout


def test_a_baseline_or_an_axis_chooses_the_pairs(tmp_path):
    path = small_sweep(tmp_path)
    assert pairs_of(path, "--baseline", 4) == [(4, 0), (4, 1), (4, 2), (4, 3), (4, 5)]
    assert pairs_of(path, "--within", "problem.length") == [(0, 3), (1, 4), (2, 5)]
    assert pairs_of(path, "--baseline", "elites=1") == [(1, 0), (1, 2), (4, 3), (4, 5)]
    assert pairs_of(path, "--baseline", 4, "--within", "length") == [(4, 1)]
    assert "from 0 to 5" in refusal("compare", path, "--baseline", 6)
    assert "no case has elites=7" in refusal("compare", path, "--baseline", "elites=7")


def test_a_fixed_budget_takes_the_best_so_far_on_all_islands(tmp_path):
    stop = {"generations": 12, "fitness": 0.5}
    path = small_sweep(tmp_path, stop=stop, islands={"count": 2}, record={"every": 2})
    assert table(path).evaluations.min() < 80 < table(path).evaluations.max()
    history = table(path, "generations")
    best = history[history.evaluations <= 80].groupby("run").best_fitness.min()
    answer = compare(path, "--at-evaluations", 80)
    assert_equals_scipy(answer["pairs"], best.to_numpy().reshape(6, 5))
    assert "5 without a value" in evoterra("compare", path, "--at-evaluations", 1).stdout


def test_a_label_varies_together_with_the_keys_that_it_sets(tmp_path):
    cases = {"short": {"problem.length": 2}, "long": {"problem.length": 6}}
    path = small_sweep(tmp_path, sweep={"cases": cases, "grid": {"algorithm.elites": [0, 1]}})
    for axis in ("label", "length"):
        assert pairs_of(path, "--within", axis) == [(0, 2), (1, 3)]
        assert evoterra("table", path, "--pivot", axis, "--format", "csv").stdout.count("\n") == 3


def test_a_baseline_is_found_however_its_number_is_spelt(tmp_path):
    path = small_sweep(tmp_path, 1, sweep={"grid": {"problem.length": [8, 10]}})
    for spelling in ("10", "10.0", "1e1"):
        assert pairs_of(path, "--baseline", f"length={spelling}") == [(1, 0)]


def test_a_comparison_without_values_does_not_claim_to_have_tested(tmp_path):
    said = evoterra("compare", small_sweep(tmp_path, 1), "--at-evaluations", 1).stdout
    assert "Nothing was tested" in said

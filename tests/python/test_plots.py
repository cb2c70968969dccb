"""The numbers of each kind of figure, read back from matplotlib and computed again with pandas."""

import evoterra
import matplotlib
import matplotlib.pyplot as plt
import numpy as np
import pytest
from scipy import stats

matplotlib.use("agg")

METHODS = {"$ga$": {"population": 10}, "_cma": "cma_es", "small": {"population": 2, "elites": 0}}


@pytest.fixture(autouse=True)
def closing_figures():
    yield
    plt.close("all")


@pytest.fixture(scope="module")
def results():
    return evoterra.run(
        {
            "problem": "sphere",
            "repeats": 3,
            "stop": {"evaluations": 150},
            "record": {"every": 4},
            "sweep": {"grid": {"problem.length": range(2, 10), "algorithm": METHODS}},
        },
        threads=1,
    )


def line(axes, name):
    (found,) = [one for one in axes.lines if one.get_label() == name]
    return found.get_xydata()


def steps_of(results, query):
    runs = results.runs.query(query).run
    return [results.improvements.query(f"run == {run}") for run in runs]


def test_convergence_is_the_median_of_the_exact_best_so_far(results):
    axes = results.plot("convergence", where="length=4")
    steps = steps_of(results, "`problem.length` == 4 and algorithm == 'small'")
    curve = line(axes, "small")
    medians = [
        np.median([own.fitness[own.evaluation <= x].min() for own in steps]) for x in curve[:, 0]
    ]
    assert list(curve[:, 1]) == medians and len(curve) > 100
    names = [text.get_text() for text in axes.get_legend().get_texts()]
    assert names == [r"\$ga\$", "_cma", "small"]
    axes.figure.canvas.draw()


def test_a_metric_of_the_generations_has_a_curve_too(results):
    axes = results.plot(metric="mean_fitness", against="generations", where=["length=4"])
    runs = results.runs.query("`problem.length` == 4 and algorithm == 'small'").run
    recorded = results.generations[results.generations.run.isin(runs)]
    kept = recorded.pivot(index="generation", columns="run", values="mean_fitness").ffill()
    times, medians = line(axes, "small").T
    assert list(medians) == list(kept.median(axis=1).loc[times]) and len(times) > 10


@pytest.mark.parametrize("targets", [[30, 3], np.geomspace(100, 0.01, 60)])
def test_the_ecdf_counts_the_pairs_of_a_run_and_a_target(results, targets):
    curve = line(results.plot("ecdf", targets=targets), "small")
    times = np.array(
        [
            own.evaluation[own.fitness <= target].min()
            for own in steps_of(results, "algorithm == 'small'")
            for target in targets
        ]
    )
    for x, y in curve:
        assert np.mean(times < x) - 1e-9 <= y <= np.mean(times <= x) + 1e-9
    assert curve[-1, 1] == pytest.approx(np.mean(times > 0)) and 0 < curve[-1, 1] < 1


def test_ranks_are_drawn_at_their_means_and_bars_join_what_does_not_differ(results):
    medians = results.runs.pivot_table("best_fitness", "problem.length", "algorithm", "median")
    ranks = dict(zip(medians, stats.rankdata(medians, axis=1).mean(axis=0), strict=True))
    axes = results.plot("ranks")
    assert line(axes, "small")[0, 0] == ranks["small"]
    bars = [one.get_xdata() for one in axes.lines if one.get_linewidth() > 2]
    pairs = results.compare(across="length")
    assert pairs.attrs["mean_ranks"] == ranks and 0 < pairs.better.count() < 3
    for pair in pairs.itertuples():
        low, high = sorted([pair.mean_rank_a, pair.mean_rank_b])
        assert any(bar[0] < low and high < bar[1] for bar in bars) == (pair.p_holm >= 0.05)


def test_panels_come_as_an_array_or_go_into_the_axes_that_are_given(results):
    assert [one.get_title() for one in results.plot("box")][:2] == ["length 2", "length 3"]
    _, own = plt.subplots()
    assert results.plot("box", pool="length", ax=own) is own
    pooled = results.runs.query("algorithm == 'small'").best_fitness
    assert line(own, "small")[0, 0] == pytest.approx(pooled.median())
    with pytest.raises(evoterra.InputError, match="8 of matplotlib's axes"):
        results.plot("box", ax=own)
    with pytest.raises(evoterra.InputError, match="y_scale does not apply"):
        results.plot("ecdf", y_scale="log")


def test_a_table_has_running_times(results):
    frame = results.table(targets=[1e9], pool="length", where="algorithm=small")
    assert frame[["runs", "success_rate", "ert"]].to_numpy().tolist() == [[24, 1, 1]]


def test_a_front_is_that_of_the_median_run():
    algorithm = {"type": "nsga2", "population": 12}
    experiment = {"problem": {"type": "zdt1", "length": 2}, "algorithm": algorithm, "repeats": 3}
    results = evoterra.run(experiment | {"stop": {"generations": 8}}, threads=1)
    median = results.runs.sort_values("hypervolume").run.iloc[1]
    front = results.tables["front"].query(f"run == {median}")[["objective_0", "objective_1"]]
    assert np.array_equal(results.plot("front").lines[0].get_xydata(), front)


def test_an_archive_has_each_elite_in_its_cell():
    algorithm = {"type": "map_elites", "cells": [8, 4], "ranges": [[-6, 6], [-6, 6]]}
    experiment = {
        "problem": {"type": "sphere", "length": 4, "descriptors": 2},
        "algorithm": algorithm,
    }
    results = evoterra.run(experiment | {"stop": {"generations": 1}}, threads=1)
    elites = results.tables["archive"]
    expected = np.full((4, 8), np.nan)
    rows, columns = (elites.descriptor_1 + 6) // 3, (elites.descriptor_0 + 6) // 1.5
    expected[rows.astype(int), columns.astype(int)] = elites.fitness
    np.testing.assert_equal(results.plot("archive").images[0].get_array().filled(np.nan), expected)

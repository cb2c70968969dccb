"""`table --targets`, the options that choose and pool cases, and the marks of `--bold`."""

import io
import shutil

import h5py
import numpy as np
import pandas as pd
import pytest
from scipy import stats
from support.gis import tool
from support.program import ROOT, evoterra, refusal, table
from support.samples import make_maximised, overwrite, running_times, small_sweep


def as_frame(*arguments):
    return pd.read_csv(io.StringIO(evoterra("table", *arguments, "--format", "csv").stdout))


def markdown_rows(*arguments):
    lines = evoterra("table", *arguments).stdout.splitlines()
    return [[cell.strip() for cell in line.split("|")[1:-1]] for line in lines if "|" in line]


def with_improvements(path, rows):
    """Replaces them by these (run, evaluation, fitness)."""
    with h5py.File(path, "r+") as file:
        kind = file["improvements"].dtype
        del file["improvements"]
        file["improvements"] = np.array(rows, dtype=kind)


def test_the_expected_running_time_of_a_case_worked_by_hand(tmp_path):
    path = small_sweep(tmp_path, 3, sweep={})
    overwrite(path, evaluations=[100, 200, 300], best_fitness=[0.5, 0.01, 5])
    with_improvements(
        path, [(0, 1, 9), (0, 40, 0.5), (1, 1, 7), (1, 10, 1), (1, 150, 0.01), (2, 1, 5)]
    )
    frame = as_frame(path, "--targets", "10,1", "--targets", "0.1,-1")
    assert list(frame.target) == [10, 1, 0.1, -1]
    assert list(frame.successes) == [3, 2, 1, 0]
    assert list(frame.success_rate) == pytest.approx([1, 2 / 3, 1 / 3, 0])
    assert list(frame.ert) == [1, (40 + 10 + 300) / 2, 100 + 150 + 300, np.inf]
    cut = as_frame(path, "--targets", "1,0.1", "--at-evaluations", 40)
    assert list(cut.ert) == [(40 + 10 + 40) / 2, np.inf]
    assert markdown_rows(path, "--targets", "-1")[2] == ["0", "-1", "3", "0%", "∞"]

    exact = as_frame(path, "--runs", "--at-evaluations", 39, "--exact")
    assert list(exact.best_fitness) == [9, 1, 5]


def test_pooled_cases_share_their_runs(tmp_path):
    path = small_sweep(tmp_path, record={"every": 5})
    frame = as_frame(path, "--targets", "8", "--pool", "elites", "--where", "elites=0,2")
    runs = running_times(path, 8).query("`algorithm.elites` != 1").groupby("problem.length")
    assert "algorithm.elites" not in frame and list(frame.runs) == [10, 10]
    assert list(frame.ert) == pytest.approx(list(runs.spent.sum() / runs.success.sum()))
    means = as_frame(path, "--pool", "length").best_fitness_mean
    assert list(means) == pytest.approx(
        list(table(path).groupby("algorithm.elites").best_fitness.mean())
    )


def test_without_improvements_the_recorded_generations_count(tmp_path):
    shutil.copy(ROOT / "tests" / "experiments" / "version_1" / "results.h5", "old.h5")
    runs, history = table("old.h5").query("status == 'done'"), table("old.h5", "generations")
    sign = -1 if table("old.h5", "cases").maximize[0] else 1
    target = runs.best_fitness.median()
    reached = history[sign * history.best_fitness <= sign * target].groupby("run").evaluations.min()
    runs = runs.assign(time=runs.run.map(reached))
    spent = runs.time.fillna(runs.evaluations).groupby(runs.case).sum()
    frame = as_frame("old.h5", "--targets", target).dropna(subset="ert")
    assert list(frame.ert) == pytest.approx(list(spent / runs.groupby("case").time.count()))
    assert "without /improvements" in evoterra("table", "old.h5", "--targets", target).stdout
    for kind in ("convergence", "ecdf", "box"):
        evoterra("plot", "old.h5", "--kind", kind)
    evoterra("export", "old.h5", "-o", "coco", "--optimum", 0)


def test_a_maximised_target_is_reached_from_below(tmp_path):
    path = small_sweep(tmp_path)
    minimised = as_frame(path, "--targets", "20,3")
    make_maximised(path)
    assert list(as_frame(path, "--targets", "-20,-3").ert) == list(minimised.ert)


def test_a_run_without_a_feasible_genome_is_no_success(tmp_path):
    path = small_sweep(tmp_path, 2, sweep={}, stop={"generations": 3, "fitness": 1e9})
    overwrite(path, best_fitness=[np.inf, 1])
    assert list(as_frame(path, "--targets").success_rate) == [0.5]
    assert list(as_frame(path).success_rate) == [0.5]


def test_bold_marks_the_best_and_a_dagger_what_does_not_differ(tmp_path):
    path = small_sweep(tmp_path, 6)
    near = np.arange(6.0)
    samples = [near + 0.5, near, near + 9, near + 9, [0] + [np.inf] * 5, near + 20]
    assert (
        stats.mannwhitneyu(near, near + 0.5).pvalue
        > 0.05
        > 2 * stats.mannwhitneyu(near, near + 9).pvalue
    )
    overwrite(path, best_fitness=np.concatenate(samples))
    options = [path, "--metric", "best_fitness", "--pivot", "elites", "--bold"]
    marks = [[cell[-1] for cell in row[1:]] for row in markdown_rows(*options)[2:]]
    # The mean of 0 is that of one run in six, and so is not the best.
    assert stats.mannwhitneyu(samples[3], samples[4]).pvalue > 0.05
    assert marks == [["†", "*", ")"], ["*", "†", ")"]]

    latex = evoterra("table", *options, "--format", "latex").stdout
    assert r"\textbf{2.5 (0.76)}" in latex and r"3 (0.76)\rlap{$^\dagger$}" in latex
    (tmp_path / "page.tex").write_text(
        rf"\documentclass{{article}}\begin{{document}}{latex}\end{{document}}"
    )
    tool("pdflatex", "-interaction=nonstopmode", "page.tex")


def test_the_best_is_sought_among_methods_also_when_problems_are_pivoted(tmp_path):
    path = small_sweep(tmp_path, 1)
    overwrite(path, best_fitness=[1, 2, 3, 6, 5, 4])
    rows = markdown_rows(path, "--metric", "best_fitness", "--pivot", "length", "--bold")[2:]
    assert [cell for row in rows for cell in row if "*" in cell] == ["**1**", "**4**"]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--targets"], "has no stop.fitness"),
        (["--targets", "1,x"], 'but found "x"'),
        (["--targets", "nan"], 'but found "nan"'),
        (["--targets", "1", "--median"], "neither --metric nor --median"),
        (["--bold", "--format", "csv"], "--format md or latex"),
        (["--within", "elites"], "need --bold"),
        (["--where", "elites"], "expected AXIS=VALUE"),
        (["--where", "elites=0,7"], "no case has elites=7"),
        (["--pool", "elites", "--pivot", "elites"], "the same axis"),
        (["--exact"], "needs --at-evaluations"),
    ],
)
def test_options_that_do_not_fit_are_refused(sweep, options, message):
    assert message in refusal("table", sweep, *options)


@pytest.fixture(scope="module")
def sweep(tmp_path_factory):
    return small_sweep(tmp_path_factory.mktemp("sweep"), 1)

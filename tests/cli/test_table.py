import csv
import io

import numpy as np
import pandas as pd
import pytest
from support.program import evoterra, refusal, table
from support.samples import drop_runs, overwrite, small_sweep


def as_frame(*arguments):
    text = evoterra("table", *arguments, "--format", "csv").stdout
    return pd.read_csv(io.StringIO(text), dtype={"id": str})


def markdown_rows(*arguments):
    lines = evoterra("table", *arguments).stdout.splitlines()
    return [[cell.strip() for cell in line.split("|")[1:-1]] for line in lines if "|" in line]


def test_means_medians_and_success_equal_those_of_pandas(tmp_path):
    path = small_sweep(tmp_path, repeats=6, stop={"generations": 6, "fitness": 1})
    runs = table(path)
    cases = runs.groupby("case")
    means, medians = as_frame(path), as_frame(path, "--median")
    for name in ("best_fitness", "generations"):
        assert np.allclose(means[f"{name}_mean"], cases[name].mean(), rtol=1e-12)
        assert np.allclose(means[f"{name}_se"], cases[name].sem(), rtol=1e-12)
        for column, share in [("q1", 0.25), ("median", 0.5), ("q3", 0.75)]:
            assert np.allclose(medians[f"{name}_{column}"], cases[name].quantile(share), rtol=1e-12)
    reached = runs.best_fitness <= 1
    assert 0 < reached.mean() < 1
    assert np.allclose(means.success_rate, reached.groupby(runs.case).mean())

    costs = runs.generations.where(reached, np.inf).groupby(runs.case).apply(np.median)
    assert list(as_frame(path, "--median", "--misses-last").generations_median) == list(costs)


def test_figures_are_rounded_for_readers_and_infinite_ones_are_mentioned(tmp_path):
    path = small_sweep(tmp_path, sweep={})
    overwrite(path, best_fitness=[1, 2, 3, 6, np.inf])
    assert markdown_rows(path, "--metric", "best_fitness")[2] == ["0", "5", "3 (1.1)"]
    assert "Infinite values (1) are left out" in evoterra("table", path).stdout
    assert markdown_rows(path, "--metric", "best_fitness", "--median")[2][2] == "3 [2, 6]"


def test_a_pivot_turns_an_axis_into_columns(tmp_path):
    path = small_sweep(tmp_path)
    long = markdown_rows(path, "--metric", "best_fitness,generations")
    wide = markdown_rows(path, "--metric", "best_fitness,generations", "--pivot", "length")
    assert wide[0][:3] == ["algorithm.elites", "best_fitness (2)", "best_fitness (6)"]
    assert [row[2] for row in wide[2:]] == [row[4] for row in long[5:]]


def test_the_raw_rows_are_those_of_the_file(tmp_path):
    path = small_sweep(tmp_path)
    ours, theirs = as_frame(path, "--runs"), table(path)
    assert list(ours) == list(theirs)
    for name in ("run", "id", "seed", "algorithm.elites"):
        assert list(ours[name]) == list(theirs[name])
    assert np.allclose(ours.best_fitness, theirs.best_fitness, rtol=1e-12, atol=0)


def test_an_unfinished_sweep_says_what_is_missing(tmp_path):
    path = small_sweep(tmp_path)
    overwrite(path, status=["failed"] + ["done"] * 29)
    drop_runs(path, [3, *range(25, 30)])
    errors = evoterra("table", path).stderr
    assert "6 of 30 runs are missing: 3, 25-29" in errors and "1 of 30 runs failed" in errors
    cases = as_frame(path)
    assert list(cases.loc[0, ["runs", "failed", "missing"]]) == [3, 1, 1]
    assert np.isnan(cases.best_fitness_mean[5])


def test_labels_stay_text(tmp_path):
    labels = ["<script>", "=1+1", "50%_a&b", 'a|"b",\\c', "-3"]
    axis = {label: length for length, label in enumerate(labels, 2)}
    path = small_sweep(tmp_path, sweep={"grid": {"problem.length": axis}})
    rows = list(csv.reader(io.StringIO(evoterra("table", path, "--format", "csv").stdout)))
    assert [row[1] for row in rows[1:]] == ["<script>", "'=1+1", *labels[2:]]
    latex = evoterra("table", path, "--format", "latex").stdout
    for text in (r"\textless{}script\textgreater{}", r"50\%\_a\&b", r"\textbackslash{}c"):
        assert text in latex
    markdown = evoterra("table", path).stdout
    assert "<script>" not in markdown and r'a\|"b",\\c' in markdown


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--metric", "generation"], 'did you mean "generations"'),
        (["--pivot", "colour"], '"problem.length"'),
        (["--runs", "--median"], "--runs takes neither"),
    ],
)
def test_bad_options_are_refused(tmp_path, arguments, message):
    assert message in refusal("table", small_sweep(tmp_path, repeats=1), *arguments)


def test_latex_makes_no_dashes_or_quotation_marks_out_of_a_label(tmp_path):
    path = small_sweep(tmp_path, 1, sweep={"grid": {"problem.length": {"--a''\"b!`": 8}}})
    latex = evoterra("table", path, "--format", "latex").stdout
    assert r"-{}-a'{}'\texttt{\char34}b!\textasciigrave{}" in latex

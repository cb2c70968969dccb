import io
import json
import pickle
import re
import tempfile
from pathlib import Path

import evoterra
import numpy as np
import pandas as pd
import pytest
from scipy import stats
from support import program
from support.package import vectors

SWEEP = {
    **vectors(),
    "stop": {"generations": 6, "fitness": -2.5},
    "repeats": 5,
    "sweep": {
        "grid": {
            "algorithm.type": ["generational", "random_search"],
            "problem.genome.length": [4, 8],
        }
    },
}


def total(x):
    return {"fitness": x.sum(), "first": x[0]}


@pytest.fixture(scope="module")
def stored(tmp_path_factory):
    path = tmp_path_factory.mktemp("analysis") / "out.h5"
    return path, evoterra.run(SWEEP, total, path)


def flags(options):
    for name, value in options.items():
        yield "--" + name.replace("_", "-")
        if value is not True:
            yield ",".join(value) if isinstance(value, list) else value


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"metric": ["generations", "first"], "median": True, "misses_last": True},
        {"metric": "best_fitness", "pivot": "length"},
        {"at_evaluations": 30},
        {"metric": "first", "runs": True},
    ],
)
def test_a_table_is_what_the_command_prints_as_csv(stored, options):
    path, results = stored
    printed = program.evoterra("table", path, "--format", "csv", *flags(options)).stdout
    expected = pd.read_csv(io.StringIO(printed))
    pd.testing.assert_frame_equal(results.table(**options), expected, rtol=1e-12, atol=0)


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"metric": "generations", "baseline": 1, "alpha": 0.3},
        {"metric": "first", "within": "type", "paired": True, "better": "higher", "alpha": 0.5},
        {"baseline": "type=random_search", "at_evaluations": 30},
    ],
)
def test_a_comparison_is_what_the_command_prints_as_json(stored, options):
    path, results = stored
    printed = json.loads(program.evoterra("compare", path, "--json", *flags(options)).stdout)
    pairs = results.compare(**options)
    plain = pairs[list(printed["pairs"][0])].astype(object).where(pairs.notna(), None)
    assert plain.to_dict("records") == printed.pop("pairs")
    assert pairs.attrs == printed


def test_without_an_output_the_figures_are_those_of_pandas_and_scipy(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    results = pickle.loads(pickle.dumps(evoterra.run(SWEEP, total)))
    fitness = results.runs.groupby("case").best_fitness
    assert np.allclose(results.table().best_fitness_mean, fitness.mean())
    assert np.allclose(results.table().best_fitness_se, fitness.sem())
    for pair in results.compare().itertuples():
        a, b = fitness.get_group(pair.a), fitness.get_group(pair.b)
        assert pair.p == pytest.approx(stats.mannwhitneyu(a, b).pvalue)
        assert (pair.median_a, pair.median_b) == (a.median(), b.median())
    assert pair.name_b == "algorithm.type=random_search, problem.genome.length=8"
    assert not list(tmp_path.iterdir())


def test_text_that_looks_like_a_number_or_a_formula_stays_as_it_is():
    experiment = {**vectors("bits"), "sweep": {"grid": {"algorithm.elites": {"007": 1, "1e3": 2}}}}
    table = evoterra.run(experiment, np.sum).table(runs=True)
    assert (list(table.best), list(table["algorithm.elites"])) == (["0000"] * 2, ["007", "1e3"])
    experiment["sweep"]["grid"]["algorithm.elites"] = {"=1+1": 1}
    assert list(evoterra.run(experiment, np.sum).table()["algorithm.elites"]) == ["=1+1"]


def test_a_report_is_the_commands_page_and_replaces_no_other_file(stored):
    path, results = stored
    program.evoterra("report", path, "-o", "command.html")
    results.report(Path("python.html"))
    assert Path("python.html").read_bytes() == Path("command.html").read_bytes()

    Path("notes.txt").write_text("notes")
    for name in (path, "notes.txt", "."):
        with pytest.raises(evoterra.InputError, match="cannot take the report"):
            results.report(name)
    assert Path("notes.txt").read_text() == "notes"


def test_an_unfinished_sweep_is_analysed_with_a_warning():
    scores = iter(range(170))
    with pytest.raises(StopIteration):
        evoterra.run({**vectors(), "repeats": 4}, lambda x: next(scores), "out.h5", threads=1)
    results = evoterra.load("out.h5")
    with pytest.warns(RuntimeWarning, match="the sweep is unfinished") as caught:
        assert list(results.table().missing) == [results.runs_left]
    assert caught[0].filename == __file__


@pytest.mark.parametrize(
    ("method", "options", "words"),
    [
        ("table", {"metric": "frist"}, 'did you mean "first"'),
        ("table", {"misses_last": True}, "misses_last needs median"),
        ("table", {"at_evaluations": 0}, "at_evaluations: expected an integer from 1"),
        ("compare", {"metric": "first", "at_evaluations": 9}, "at_evaluations applies to best_"),
        ("compare", {"baseline": 9}, "from 0 to 3"),
        ("compare", {"alpha": 5}, "alpha: expected a number above 0 and at most 0.5"),
        ("compare", {"better": "more"}, "better: expected 'lower' or 'higher'"),
    ],
)
def test_bad_options_are_refused_in_pythons_spelling(stored, method, options, words):
    with pytest.raises(evoterra.InputError, match=re.escape(words)):
        getattr(stored[1], method)(**options)

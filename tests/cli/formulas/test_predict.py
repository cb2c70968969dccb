"""`evoterra predict`, from the results file alone."""

import csv
import gzip
import io
import json
from pathlib import Path

import h5py
import numpy as np
import pandas as pd
import pytest
from support.formulas import fit_programs, formula, predict, predictions, run_python
from support.program import ROOT, evoterra, refusal, table

LINE = "a,b c,y\n1,1,3\n2,4,17\n3,2,13\n4,3,25\n"  # y = 2 a (b c) + 1
PRODUCT = ["multiply(a,b_c)"]


def edit_models(change):
    with h5py.File("out.h5", "r+") as file:
        row = file["models"][0]
        stored = json.loads(row["models"])
        change(stored)
        row["models"] = json.dumps(stored)
        file["models"][0] = row


def drop_models():
    """Release 0.1.0 wrote all that a run has besides."""
    with h5py.File("out.h5", "r+") as file:
        del file["models"]


@pytest.mark.parametrize("precision", ["float64", "float32"])
def test_every_run_predicts_the_bits_of_its_artifacts_after_a_merge(precision):
    example = ROOT / "experiments/examples/pendulum.json"
    small = ["stop.generations=3", "algorithm.population=60", "problem.split=last"]
    options = [f"--set={one}" for one in [*small, f"problem.precision={precision}"]]
    evoterra("run", example, "-o", "drawn.h5", *options, "--set=record.artifacts=5")
    for shard in (0, 1):
        undrawn = ["--set=record.artifacts=0", "--shard", f"{shard}/2"]
        evoterra("run", example, "-o", f"{shard}.h5", *options, *undrawn)
    evoterra("merge", "0.h5", "1.h5", "-o", "out.h5")
    with h5py.File("drawn.h5") as file:
        for run, rows in file["artifacts"].items():
            expected = np.concatenate([rows["train"][:, 1], rows["test"][:, 1]])
            found = predictions(example.with_suffix(".csv").read_text(), run=run)
            assert found.tolist() == expected.tolist()


@pytest.mark.parametrize(
    "content",
    [
        "a,b c\n1.5,2\n2,3.25\n",
        "B  C;A\r\n2;1,5\r\n3,25;2\r\n".encode("utf-16"),
        gzip.compress(b"# a note\na\tb c\n1.5\t2\n\n2\t3.25\n", mtime=0),
        "Trial 7\n\na  b c\n1.5  2\n2  3.25\n",
        ",y,b c,a\n0,,2,1.5\n1,n/a,3.25,2\n",
        "id,a,b c\nP,1.5,2\nQ,2,3.25\nTotal,3.5,5.25\n",
    ],
)
def test_columns_match_by_name_in_any_form_of_file(content):
    fit_programs(LINE, PRODUCT)
    assert predictions(content) == pytest.approx([7, 14])


def test_a_formula_of_one_input_or_none_needs_no_other_column():
    fit_programs(LINE, ["b_c", "0.5"], linear_scaling=False)
    for content in ("b c\n1.5\n2\n", "Readings\nb c\n1,5\n2\n", "id,b c\nP,1.5\nQ,2\n"):
        assert predictions(content).tolist() == [1.5, 2]
        assert predictions(content.removeprefix("Readings\n"), run=1).tolist() == [0.5, 0.5]
    assert predictions("id,b c\nP,1\nQ,2\nR,3\n").tolist() == [1, 2, 3]


def test_other_columns_stay_text_and_numbers_get_decimal_points():
    fit_programs(LINE, ["a"], linear_scaling=False)
    content = 'code;a;=note;prediction\n007;-1,5;"x; ""y""\nz";2,5\n1.10;2;@SUM(A1);\n'
    assert list(csv.reader(io.StringIO(predict(content).stdout))) == [
        ["code", "a", "'=note", "prediction", "prediction_"],
        ["007", "-1.5", 'x; "y"\nz', "2.5", "-1.5"],
        ["1.10", "2", "'@SUM(A1)", "", "2"],
    ]


def test_rows_outside_the_range_of_the_training_rows_are_counted():
    fit_programs(LINE, [*PRODUCT, "exp(a)"], split="last", test_fraction=0.25)
    assert predict("a,b c\n1,4\n3,1\n").stderr == ""
    assert predict("a,b c\n4,9\n0,2\n2,2\n").stderr == (
        "warning: new.csv: 2 of 3 rows are outside the training range: "
        '2 in "a" (1 to 3), 1 in "b c" (1 to 4)\n'
    )
    assert "1 of 2 predictions is not finite" in predict("a\n1\n1e9\n", run=1).stderr


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("a,bc\n1,2\n", 'new.csv: the model needs the column "b c", which is missing'),
        ("y,z\n1,2\n", 'the columns "a", "b c", which are missing; there are "y", "z"'),
        ("a,b c,a\n1,2,3\n", 'columns 1 and 3 could both be "a"'),
        ("a,b c\n1,2\n2,\n", 'row 3, column 2 ("b c"): the value is missing'),
        ('a,b c\n"1,500",2\n', "may be 1500 or 1.5; set --decimal"),
        ("a,b c\n", "there are no rows"),
    ],
)
def test_a_bad_file_is_refused_with_the_cause(content, message):
    fit_programs(LINE, PRODUCT)
    process = predict(content, code=2)
    assert message in process.stderr
    assert process.stdout == ""


def test_a_column_does_not_stand_in_for_its_namesake_in_another_case():
    fit_programs("T,t,y\n1,5,2\n2,3,4\n", ["T"])
    assert 'needs the column "T"' in predict("t,z\n1,2\n", code=2).stderr


def test_the_training_datas_settings_serve_where_the_form_is_not_detected():
    fit_programs("a:y\n1,5:3\n2:4\n", ["a"], separator=":", decimal=",")
    assert predictions("z:a\n0:2,5\n") == predictions("a\n2.5\n") == pytest.approx([5])
    assert "set --decimal" in predict("a\n1.500\n", code=2).stderr
    assert predictions("a\n1.500\n", "--decimal", ".") == pytest.approx([3])


def test_without_a_header_the_columns_must_keep_their_places():
    fit_programs("2,1,7\n4,2,9\n", ["x2"], target="x1", header=False)
    assert predictions("0,3,8\n") == predictions("x2\n3\n") == pytest.approx([6])
    assert "keep each column in its place" in predict("3,8\n", code=2).stderr


def test_a_run_without_stored_models_predicts_and_says_what_it_lacks():
    frame = pd.DataFrame({"Höhe (m)": [1, 2, 4], "sin": [2, 1, 3], "2020": [0, 1, 5]})
    frame["y"] = 3 * (frame["Höhe (m)"] / frame["sin"] + frame["2020"]) - 1
    fit_programs(frame, ["plus(myDivide(Höhe_m,sin_),_2020)"])
    drop_models()
    new = pd.DataFrame({"2020": [1, 90], "sin": [0, 2], "Höhe (m)": [2, 4]})
    assert predictions(new) == pytest.approx([8, 275])
    warning = predict(new).stderr
    assert "stored no training ranges" in warning
    assert "1 of 2 predictions is beyond the training targets (0.5 to 18)" in warning
    assert 'needs the column "Höhe_m"' in predict(new.iloc[:, :2], code=2).stderr
    assert "could both be" in predict(new.assign(**{"Höhe [m]": 1}), code=2).stderr
    renamed = new.set_axis(["_2020", "sin_", "Höhe_m"], axis=1)
    assert run_python(formula("python"), renamed) == pytest.approx([8, 275])
    assert "--plain" in evoterra("formula", "out.h5").stderr
    evoterra("report", "out.h5")
    assert '"picked":true' in Path("out.html").read_text()


def test_a_plugins_function_is_not_replaced_by_the_built_in_one():
    fit_programs(LINE, ["abs(a)"])
    edit_models(lambda stored: stored.update(plugin_functions=["abs"]))
    assert 'the function "abs" of a plug-in' in predict(LINE, code=2).stderr


@pytest.mark.parametrize(
    ("change", "message"),
    [({"version": 2}, "use a newer evoterra"), ({"best": 3}, "lack"), ({"inputs": 1}, "damaged")],
)
def test_models_that_cannot_be_read_are_refused(change, message):
    fit_programs(LINE, PRODUCT)
    edit_models(lambda stored: stored.update(change))
    assert message in predict(LINE, code=2).stderr


def test_the_run_must_be_named_and_be_one_of_regression(write_json):
    fit_programs(LINE, ["a", "b_c"])
    assert "--run is missing, and out.h5 has 2 runs" in refusal("formula", "out.h5")
    assert formula("text", run=table("out.h5").id[1]) == formula("text", run=1)
    evoterra("run", write_json({"problem": "sphere", "stop": {"generations": 1}}), "-o", "s.h5")
    assert 's.h5: run 0: the problem is "sphere"' in refusal("formula", "s.h5")

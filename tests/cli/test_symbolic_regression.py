"""The problem symbolic_regression, beside NumPy, and the CSV files that it reads."""

import json
from pathlib import Path

import h5py
import numpy as np
import pandas as pd
import pytest
from support.program import ROOT, assert_same_results, evoterra, refusal, table

EXAMPLE = ROOT / "experiments" / "examples" / "pendulum.json"
CLEAN = "a,größe,y\n1.5,2,1234.5\n-2,0.25,7\n3,4.125,-8.5\n0.5,1,2\n"


@pytest.fixture
def experiment(write_json):
    def write(content, rest=None, **problem):
        Path("data.csv").write_bytes(content if isinstance(content, bytes) else content.encode())
        problem = {"type": "symbolic_regression", "data": "data.csv", "target": "y", **problem}
        return write_json({"problem": problem, **(rest or {})})

    return write


def score(path, program):
    return json.loads(evoterra("score", path, "--genomes", "-", input=program).stdout)


def random_table(rows=101):
    frame = pd.DataFrame(np.random.default_rng(1).uniform(-2, 2, (rows, 2)), columns=["a", "b"])
    return frame.assign(y=frame.a * frame.b + np.sin(frame.a) + 5)


@pytest.mark.parametrize(("precision", "tolerance"), [("float64", 1e-12), ("float32", 1e-5)])
@pytest.mark.parametrize("scaled", [True, False])
def test_the_fit_is_that_of_least_squares_on_the_training_rows(
    experiment, scaled, precision, tolerance
):
    frame = random_table()
    settings = {"split": "last", "linear_scaling": scaled, "precision": precision}
    line = score(experiment(frame.to_csv(), **settings), "multiply(a,exp(b))")
    values = frame.a * np.exp(frame.b)
    scale, offset = np.polyfit(values[:76], frame.y[:76], 1) if scaled else (1, 0)
    expected = {"scale": scale, "offset": offset, "size": 4, "depth": 2}
    for name, rows in {"train": slice(76), "test": slice(76, None)}.items():
        error = ((scale * values + offset - frame.y)[rows] ** 2).mean()
        expected |= {f"{name}_mse": error, f"{name}_r2": 1 - error / frame.y[rows].var(ddof=0)}
    assert line == pytest.approx({"fitness": expected["train_mse"], **expected}, rel=tolerance)
    assert line["fitness"] == line["train_mse"]


def test_a_constant_predicts_the_mean_and_an_overflow_is_the_worst(experiment):
    frame = random_table()
    path = experiment(frame.to_csv(), test_fraction=0)
    line = score(path, "0.1")
    assert (line["scale"], line["offset"]) == (0, pytest.approx(frame.y.mean()))
    assert "test_mse" not in line
    assert score(path, "exp(exp(exp(exp(a))))")["fitness"] is None


def test_held_out_rows_depend_on_the_split_seed_alone_and_never_steer_a_run(experiment):
    def run(frame, output, seed=1, **problem):
        rest = {"seed": seed, "algorithm": {"population": 50}, "stop": {"generations": 3}}
        evoterra("run", experiment(frame.to_csv(), rest, **problem), "-o", output)
        with h5py.File(output) as file:
            train, test = (file["artifacts/0"][name][:, 0] for name in ("train", "test"))
        assert sorted([*train, *test]) == sorted(frame.y)
        return frame.y.isin(test)

    frame = random_table()
    held_out = run(frame, "first.h5")
    assert held_out.sum() == 25
    assert held_out.equals(run(frame, "seed.h5", seed=2))
    assert not held_out.equals(run(frame, "split.h5", split_seed=1))
    run(frame.assign(y=frame.y + 100 * held_out), "changed.h5")
    first, changed = table("first.h5").iloc[0], table("changed.h5").iloc[0]
    assert (first.best, first.best_fitness) == (changed.best, changed.best_fitness)
    assert changed.test_mse > 1000 > first.test_mse


def test_lexicase_needs_no_other_setting_and_gives_the_same_on_any_threads(experiment):
    algorithm = {"population": 100, "selection": "lexicase"}
    path = experiment(
        random_table().to_csv(), {"algorithm": algorithm, "stop": {"generations": 15}}
    )
    for threads in (1, 3):
        evoterra("run", path, "--threads", threads, "-o", f"{threads}.h5")
    assert_same_results("1.h5", "3.h5")
    history = table("1.h5", "generations").best_fitness
    assert history.iloc[-1] < history.iloc[0]
    assert "errors by case" in refusal("run", path, "--set", "problem.errors_by_case=false")


def test_the_example_finds_the_law_of_the_pendulum_and_stores_it_as_a_formula():
    evoterra("run", EXAMPLE, "-o", "out.h5")
    best = table("out.h5").best_fitness.idxmin()
    with h5py.File("out.h5") as file:
        formula = file[f"artifacts/{best}/test"].attrs["formula"]
    names = {"length_m": 9, "gravity_m_s2": 4, "mass_kg": 1, "sqrt": np.sqrt}
    assert eval(formula.replace("²", "2"), names) == pytest.approx(3 * np.pi, rel=1e-3)


def test_any_column_can_be_named_in_a_program(experiment):
    names = {
        "wind speed": "wind_speed_",
        "wind_speed": "wind_speed",
        "Höhe (m, ü. NN)": "Höhe_m_ü_NN",
        "温度": "温度",
        "2020": "_2020",
        "NaN": "_NaN",
        "sin": "sin_",
        "%": "_",
    }
    frame = pd.DataFrame(np.diag(np.arange(1, 9)), columns=list(names)).assign(y=0)
    path = experiment(frame.to_csv(index=False), test_fraction=0, linear_scaling=False)
    errors = [score(path, name)["fitness"] for name in names.values()]
    assert errors == [value**2 / 8 for value in range(1, 9)]


GERMAN = CLEAN.replace(",", ";").replace(".", ",")
SAVED_FORMS = {
    "semicolons": CLEAN.replace(",", ";"),
    "tabs": CLEAN.replace(",", "\t"),
    "bars": CLEAN.replace(",", " | "),
    "aligned by spaces": "Values of y\n" + CLEAN.replace(",", "   "),
    "decimal commas": GERMAN,
    "quoted decimal commas": "".join(
        '"' + line.replace(";", '","') + '"\n' for line in GERMAN.splitlines()
    ),
    "thousands": CLEAN.replace("1234.5", '"1,234.5"'),
    "thousands by points": GERMAN.replace("1234", "1.234"),
    "thousands by spaces": GERMAN.replace("1234", "1\u202f234"),
    "other spellings": CLEAN.replace("-2", "\u22122").replace("0.25", "+2.5E-1"),
    "empty rows": "\n;;\n" + GERMAN.replace("\n", "\n;;\n\n"),
    "a title": 'Trial 3, "final", by a, b and c\nTarget;y\n\n' + GERMAN,
    "the target as a title": "y,,\n" + CLEAN,
    "a hint for Excel": "sep=;\n" + GERMAN,
    "empty columns": "".join(f",{line},,\n" for line in CLEAN.splitlines()),
    "joined files": CLEAN.replace("\n3,", "\na,größe,y\n3,"),
    "a capital": CLEAN.replace("y", "Y"),
    "no last newline": CLEAN.strip(),
    "Windows": GERMAN.replace("\n", "\r\n").encode("cp1252"),
    "a byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16": CLEAN.replace(",", "\t").encode("utf-16"),
}


@pytest.mark.parametrize("form", SAVED_FORMS)
def test_a_file_as_people_save_it_gives_the_values_of_a_clean_one(experiment, form):
    path = experiment(SAVED_FORMS[form], test_fraction=0, linear_scaling=False)
    errors = np.array([1.5 - 2 - 1234.5, -2 - 0.25 - 7, 3 - 4.125 + 8.5, 0.5 - 1 - 2])
    assert score(path, "minus(a,größe)")["fitness"] == (errors**2).mean()


def test_columns_that_are_no_inputs_may_hold_anything(experiment):
    content = 'note,a,y\n"two\nlines, ""quoted""",1,3\n,2,5\n5" nail,4,9\n'
    line = score(experiment(content, inputs=["a"], test_fraction=0), "a")
    assert (line["scale"], line["offset"]) == pytest.approx((2, 1))


def test_a_number_that_could_be_either_is_read_as_the_settings_say(experiment):
    content = "a\ty\n1\t1,500\n2\t2,500\n"
    message = refusal("run", experiment(content), "--dry-run")
    assert 'row 2, column 2 ("y"): "1,500" may be 1500 or 1.5' in message
    for decimal, scale in {",": 1, ".": 1000}.items():
        assert score(experiment(content, decimal=decimal, test_fraction=0), "a")["scale"] == scale


@pytest.mark.parametrize(
    ("content", "problem", "message"),
    [
        (
            "Title\n\n" + CLEAN.replace("0.25", ""),
            {},
            'row 5, column 2 ("größe"): the value is mis',
        ),
        (CLEAN.replace(",7", ""), {}, 'row 3, column 3 ("y"): the value is missing'),
        (CLEAN.replace("1.5", "n/a"), {}, 'row 2, column 1 ("a"): "n/a" is not a finite number'),
        (CLEAN.replace(",7", ",nan"), {}, '"nan" is not a finite number'),
        (CLEAN.replace(",7", ",1e999"), {}, '"1e999" is not a finite number'),
        (CLEAN.replace(",7", ",--7"), {}, '"--7" is not a finite number'),
        (CLEAN.replace(",7", ",7,5"), {}, "row 3 has 4 cells, but the header (row 1) has 3"),
        (GERMAN.replace("0,25", "0.25"), {}, "use one mark throughout"),
        (CLEAN.replace("größe", ""), {}, "row 2, column 2: the column has no name"),
        (CLEAN.replace("größe", "a"), {}, '2 columns are named "a"'),
        (CLEAN, {"target": "gröse"}, 'no column "gröse"'),
        (CLEAN, {"inputs": ["a", "y"]}, 'the target "y" cannot be'),
        (CLEAN, {"header_row": 9}, "row 9 is empty"),
        (CLEAN, {"test_fraction": 0.9}, "leaves 0 of the 4 rows"),
        ("y\n1\n2\n", {}, "no column besides the target"),
        ("a,y\n", {}, "no rows below the header"),
        ("", {}, "data.csv: the file is empty"),
    ],
)
def test_a_wrong_table_is_refused_before_any_work(experiment, content, problem, message):
    assert message in refusal("run", experiment(content, **problem), "-o", "out.h5")
    assert not list(Path().glob("out.h5*"))

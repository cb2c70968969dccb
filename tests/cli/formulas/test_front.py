"""The members of a front, in the commands and in the report."""

import re

import numpy as np
import pandas as pd
import pytest
from support.browser import Browser
from support.formulas import formula, predictions, run_python
from support.program import ROOT, evoterra, refusal, table

TARGET = "<b>y</b>"


@pytest.fixture
def rows(tmp_path):
    generator = np.random.default_rng(3)
    frame = pd.DataFrame(generator.uniform(1, 3, (80, 2)), columns=["a", "b"])
    frame[TARGET] = 2.5 * frame.a**2 / frame.b + np.sin(frame.b) + generator.normal(0, 0.1, 80)
    frame.to_csv("train.csv", index=False)
    settings = {"data": tmp_path / "train.csv", "target": TARGET, "split": "last"}
    options = [f"--set=problem.{key}={value}" for key, value in settings.items()]
    recipe = ROOT / "experiments/examples/regression.json"
    evoterra("run", recipe, "-o", "out.h5", *options, "--set=stop.evaluations=2000")
    (tmp_path / "train.csv").unlink()
    return frame


def listed_models():
    lines = formula("text", "--front").splitlines()[1:]
    return [re.match(r"(.) +(\d+) +\S+ +(\S+) +\S+ +(\S+)  (.*)", line).groups() for line in lines]


def test_each_listed_member_predicts_with_the_errors_that_are_listed(rows):
    models = listed_models()
    assert len(models) > 3
    picked = [model for model in models if model[0] == "*"]
    for mark, size, train_r2, test_r2, text in [*models[::5], *picked]:
        predicted = predictions(rows, "--size", size)
        for part, r2 in [(slice(60), train_r2), (slice(60, None), test_r2)]:
            error = ((rows[TARGET] - predicted)[part] ** 2).mean()
            assert 1 - error / rows[TARGET][part].var(ddof=0) == pytest.approx(float(r2), abs=1e-6)
        assert run_python(formula("python", "--size", size), rows) == pytest.approx(predicted)
        assert formula("text", "--size", size, "--digits=4") == text
        if mark == "*":
            assert predicted.tolist() == predictions(rows).tolist()
    assert [int(model[1]) for model in picked] == [table("out.h5")["size"][0]]
    assert formula("text", "--size=9999") == formula("text", "--size", models[-1][1])
    assert "leave out --size" in refusal("formula", "out.h5", "--front", "--size=3")


def test_the_report_shows_the_front_its_formulas_and_the_residuals(rows, tmp_path):
    evoterra("report", "out.h5")
    models = listed_models()
    with Browser() as browser:
        browser.open((tmp_path / "out.html").as_uri())
        browser.run("""{
          const menu = document.querySelector("#formulas select");
          menu.selectedIndex = 1;
          menu.dispatchEvent(new Event("change"));
        }""")

        def texts(selector):
            nodes = f"[...document.querySelectorAll('#formulas {selector}')]"
            return browser.run(f"{nodes}.map((node) => node.textContent)")

        assert texts("td.formula") == [formula("text", "--size", size) for _, size, *_ in models]
        assert texts(".picked .formula") == [formula("text")]
        assert texts("th.formula") == [f"{TARGET} ="]
        assert texts("svg > title") == ["Error by size", "Residuals of the picked model"]
        points = browser.run("data.formulas[0].residuals.flatMap((set) => set.points)")
        assert browser.errors == []
    predicted = predictions(rows)
    np.testing.assert_allclose(points, np.column_stack([predicted, rows[TARGET] - predicted]), 1e-7)

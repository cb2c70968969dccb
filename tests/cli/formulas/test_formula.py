"""What `evoterra formula` prints is run, and must give the numbers of `evoterra predict`."""

import itertools
import random
import re
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import sympy
from support.formulas import fit_programs, formula, predictions, run_python, run_sympy
from support.program import refusal

ARITIES = {
    **dict.fromkeys(["sin", "cos", "tan", "atan", "exp", "myLog", "mySqrt", "negative"], 1),
    **dict.fromkeys(["abs", "smoothstep", "square", "tanh"], 1),
    **dict.fromkeys(["plus", "minus", "multiply", "myPower", "myDivide", "min", "max", "aq"], 2),
    "mix": 3,
}
TRAINING = pd.DataFrame({"a": [0.3, 0.7, 1.1, 0.9], "b": [0.5, 0.2, 0.8, 1.2], "y": [1, 3, 2, 5]})
WITH_ZEROS = pd.DataFrame(
    itertools.product([0, 0.75, -1.25], [0, 0.75, -0.5]), columns=["a", "b"], dtype=float
)
ODD_NAMES = ["lambda", "E", "np", "data", "g (m/s²)", "a\"b'\\c", "2020", "sin", "abs", "step_1"]
ODD_NAMES += ["$x_1$ & 5%", "θ", "漢字", "x{0}#1", "line\nbreak", "input_1", "ﬁ", "fi"]


def assert_code_predicts(frame, run=0, tolerance=1e-9):
    expected = predictions(frame, run=run)
    finite = np.isfinite(expected)
    for form, execute in [("python", run_python), ("sympy", run_sympy)]:
        text = formula(form, run=run)
        found = execute(text, frame)[finite]
        np.testing.assert_allclose(found, expected[finite], tolerance, tolerance, err_msg=text)


def random_program(generator, depth):
    if depth == 0 or generator.random() < 0.1:
        return generator.choice(["a", "b", "a", "b", "0", "2", "-0.6", "1.5e-3"])
    name = generator.choice([*ARITIES, *["myDivide", "myPower", "myLog", "minus", "plus"] * 2])
    return f"{name}({','.join(random_program(generator, depth - 1) for _ in range(ARITIES[name]))})"


def test_every_built_in_function_is_written_with_its_cases_for_zero():
    programs = [f"{name}({','.join('aba'[:arity])})" for name, arity in ARITIES.items()]
    fit_programs(TRAINING, [*programs, "0.5", "myPower(a,-2)", "myDivide(a,0)"])
    for run in range(len(programs) + 3):
        assert_code_predicts(WITH_ZEROS, run)
    Path("train.csv").write_text(TRAINING.to_csv())
    message = refusal("run", "fit.json", "-o", "no.h5", "--set", 'problem.functions=["?"]')
    assert set(re.findall(r'"(\w+)"', message)) == set(ARITIES)


@pytest.mark.parametrize(("offset", "is_shown"), [(2e-15, False), (1e-11, True)])
def test_an_offset_that_is_only_rounding_is_left_out(offset, is_shown):
    fit_programs(TRAINING.assign(y=2.1 * TRAINING.a + offset), ["a"])
    assert "e-1" in formula("python").splitlines()[-1]
    for form in ("text", "latex", "sympy"):
        assert (" + " in formula(form)) == is_shown


def test_random_programs_keep_their_brackets_and_their_signs():
    generator = random.Random(1)
    programs = [random_program(generator, 3) for _ in range(12)]
    fit_programs(TRAINING, programs, linear_scaling=False)
    plain = {"abs": np.abs, "log": np.log, "sqrt": np.sqrt, "atan": np.arctan, "exp": np.exp}
    for run in range(len(programs)):
        assert_code_predicts(WITH_ZEROS, run)
        text = formula("text", run=run)
        if set(re.findall(r"(\w+)\(", text)) <= set(plain):
            found = eval(text.replace("^", "**"), {**plain, **TRAINING})
            np.testing.assert_allclose(found, predictions(TRAINING, run=run), 1e-12, err_msg=text)


def test_a_run_in_float32_is_matched_to_its_rounding():
    fit_programs(TRAINING, ["myDivide(sin(a),plus(b,0.1))"], precision="float32")
    assert_code_predicts(WITH_ZEROS, tolerance=1e-5)


def test_odd_names_of_columns_stay_names():
    values = np.random.default_rng(2).uniform(1, 2, (5, len(ODD_NAMES) + 1))
    frame = pd.DataFrame(values, columns=[*ODD_NAMES, "y"])
    names = "lambda E np data g_m_s² a_b_c _2020 sin_ abs step_1 x_1_5 θ 漢字 x_0_1 line_break"
    program = "0"
    for place, name in enumerate([*names.split(), "input_1", "ﬁ", "fi"]):
        program = f"plus(multiply({place + 2},{name}),{program})"
    fit_programs(frame, [program], linear_scaling=False)
    assert predictions(frame) == pytest.approx(values[:, :-1] @ np.arange(2, len(ODD_NAMES) + 2))
    assert_code_predicts(frame)
    compile_latex([formula("latex")])


def compile_latex(formulas):
    if not shutil.which("pdflatex"):
        pytest.skip("needs pdflatex")
    body = "\n\n".join(f"${text}$" for text in formulas)
    Path("page.tex").write_text(
        rf"\documentclass{{article}}\begin{{document}}{body}\end{{document}}"
    )
    command = ["pdflatex", "-interaction=nonstopmode", "page.tex"]
    process = subprocess.run(command, capture_output=True, check=False)
    assert process.returncode == 0, process.stdout.decode(errors="replace")


def test_the_latex_of_every_function_compiles_when_it_is_squared():
    program = "0"
    for name, arity in ARITIES.items():
        program = f"plus(square({name}({','.join(['square(a)'] * arity)})),{program})"
    fit_programs(TRAINING, [program])
    compile_latex([formula("latex")])


def test_formulas_read_as_one_would_write_them():
    data = "x1,mass (kg),theta,y\n1,2,0,0\n2,1,1,1\n"
    programs = [
        "plus(myDivide(x1,mass_kg),multiply(-2.123456789e-7,square(theta)))",
        "minus(myDivide(x1,theta),plus(myLog(x1),-3))",
    ]
    fit_programs(data, programs, linear_scaling=False)
    assert formula("text", "--digits=2") == "x1 / mass_kg - 2.1e-07 * theta^2"
    assert formula("latex") == (
        r"\frac{x_{1}}{\textrm{mass (kg)}} - 2.12346 \cdot 10^{-7} \cdot \theta^{2}"
    )
    assert formula("text", run=1) == "myDivide(x1, theta) - (log(abs(x1)) - 3)"
    x1, theta = sympy.symbols("x1 theta")
    plain = sympy.sympify(formula("sympy", "--plain", run=1))
    assert plain == x1 / theta - sympy.log(abs(x1)) + 3.0


def test_a_deep_program_runs_in_python_and_is_refused_where_sympy_would_explode():
    fit_programs(TRAINING, ["myDivide(a," * 400 + "b" + ")" * 400])
    assert run_python(formula("python"), WITH_ZEROS) == pytest.approx(predictions(WITH_ZEROS))
    assert "--plain" in refusal("formula", "out.h5", "--format=sympy")

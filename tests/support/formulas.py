"""Runs whose best is a given program, and ways to run the formulas that are printed."""

import csv
import io
import json
from pathlib import Path

import numpy as np
import pandas as pd
import sympy
from support.program import evoterra


def fit_programs(data, programs, target="y", **problem):
    """Writes out.h5, whose run N has program N. The training file is gone afterwards."""
    Path("train.csv").write_text(data if isinstance(data, str) else data.to_csv(index=False))
    problem = {"data": "train.csv", "target": target, "test_fraction": 0, **problem}
    cases = {str(i): {"algorithm.seed_genomes": [text] * 2} for i, text in enumerate(programs)}
    experiment = {
        "problem": {"type": "symbolic_regression", "max_size": 2000, "max_depth": 500, **problem},
        "algorithm": {"population": 2},
        "stop": {"generations": 0},
        "sweep": {"cases": cases},
    }
    Path("fit.json").write_text(json.dumps(experiment))
    evoterra("run", "fit.json", "-o", "out.h5", "--quiet", "--threads", 1)
    Path("train.csv").unlink()


def predict(data, *options, run=0, code=0):
    """The process of `evoterra predict` on out.h5."""
    text = data.to_csv(index=False) if isinstance(data, pd.DataFrame) else data
    Path("new.csv").write_bytes(text if isinstance(text, bytes) else text.encode())
    return evoterra("predict", "out.h5", "--run", run, "--data", "new.csv", *options, code=code)


def predictions(data, *options, run=0):
    _, *rows = csv.reader(io.StringIO(predict(data, *options, run=run).stdout))
    return np.array([float(row[-1]) for row in rows])


def formula(form, *options, run=0):
    return evoterra("formula", "out.h5", "--run", run, "--format", form, *options).stdout.strip()


def run_python(source, frame):
    names = {}
    exec(source, names)
    return names["predict"](frame)


def run_sympy(text, frame):
    model = sympy.sympify(text)
    symbols = list(model.free_symbols)
    function = sympy.lambdify(symbols, model, "numpy", dummify=True)
    with np.errstate(all="ignore"):
        values = function(*(frame[symbol.name].to_numpy(float) for symbol in symbols))
    return np.broadcast_to(values, len(frame))

"""What the tests of the Python package share."""

import os
import subprocess
import sys

import pandas as pd
from support.program import ROOT

ENVIRONMENT = {**os.environ, "PYTHONPATH": str(ROOT / "build" / "python")}


def vectors(kind="real", generations=5, population=12, **problem):
    """A small experiment that needs a fitness function."""
    return {
        "problem": {"genome": {"type": kind, "length": 4}, **problem},
        "algorithm": {"population": population},
        "stop": {"generations": generations},
    }


def python(*arguments, before=()):
    """Runs Python with the package on its path."""
    command = [*before, sys.executable, *map(str, arguments)]
    return subprocess.run(
        command, env=ENVIRONMENT, capture_output=True, text=True, timeout=120, check=False
    )


def assert_same_runs(first, second):
    """The id is left out, since it depends on the function's code."""
    runs = [results.runs.drop(columns=["id", "seconds"]) for results in (first, second)]
    pd.testing.assert_frame_equal(*runs, check_exact=True)
    pd.testing.assert_frame_equal(first.generations, second.generations, check_exact=True)

"""Runs the program and reads its results: `from support.program import evoterra`."""

import os
import re
import subprocess
import time
from pathlib import Path

import h5py
import numpy as np
import pandas as pd

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = Path(os.environ.get("EVOTERRA_PROGRAM", ROOT / "build" / "evoterra")).resolve()

# The commands that open any results file of two cases or more, here out.h5.
READERS = [
    ("status", "out.h5"),
    ("merge", "out.h5", "-o", "merged.h5"),
    ("table", "out.h5"),
    ("compare", "out.h5"),
    ("report", "out.h5", "-o", "report.html"),
]


def evoterra(*arguments, code=0, timeout=120, **options):
    """Runs the program, checks its exit code (unless that is None), and returns the process."""
    command = [PROGRAM, *map(str, arguments)]
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True, **options}
    process = subprocess.run(command, timeout=timeout, check=False, **options)
    assert code is None or process.returncode == code, (process.returncode, process.stderr)
    return process


def refusal(*arguments, **options):
    """The message with which the program refuses bad usage or input."""
    return evoterra(*arguments, code=2, **options).stderr


def wait_for(condition, seconds=90):
    """Waits until `condition()` is true, and returns its value."""
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.05)
    return result


def is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(") ")[2][0] != "Z"
    except (FileNotFoundError, ProcessLookupError):
        return False


def table(path, name="runs"):
    """A compound table of a results file as a data frame, with its texts decoded."""
    with h5py.File(path, "r") as file:
        rows = file[name][()]
    return pd.DataFrame({column: _plain(rows[column]) for column in rows.dtype.names})


def assert_same_results(first, second, aside=None):
    """Both files hold the same datasets with the same values, times aside.

    So are the columns whose "table:column" matches the regular expression `aside`.
    """
    ours, theirs = (
        {name: cells for name, cells in _contents(path).items() if not re.match(aside or "$", name)}
        for path in (first, second)
    )
    assert list(ours) == list(theirs)
    for name, values in ours.items():
        np.testing.assert_equal(values, theirs[name], err_msg=name)


def _plain(values):
    if values.dtype != object:
        return values if values.ndim == 1 else list(values)
    return [value.decode() if isinstance(value, bytes) else value for value in values]


def _contents(path):
    contents = {}

    def collect(name, item):
        for key, value in item.attrs.items():
            if "seconds" not in key:
                contents[f"{name}@{key}"] = value
        if not isinstance(item, h5py.Dataset):
            return
        values = item[()]
        if item.dtype.names is None:
            contents[name] = values
        for column in item.dtype.names or ():
            if "seconds" not in column:
                array = values[column]
                contents[f"{name}:{column}"] = list(array) if array.dtype == object else array

    with h5py.File(path, "r") as file:
        file.visititems(collect)
    return contents

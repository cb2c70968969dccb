"""Hands results to the code of the analysis commands, and makes data frames of its answers."""

import contextlib
import itertools
import os
import re
import tempfile
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pandas as pd

from . import _core


@contextlib.contextmanager
def opened(contents: bytes) -> Iterator[_core.StoredResults]:
    """Of a results file. Errors name options as Python spells them; absent runs give warnings."""
    with tempfile.TemporaryDirectory(prefix="evoterra-", ignore_cleanup_errors=True) as scratch:
        path = Path(scratch, "results.h5")
        path.write_bytes(contents)
        stored = _core.StoredResults(os.fsencode(path))
        try:
            yield stored
        except _core.InputError as error:
            error.args = (re.sub(r"(?<!\S)--([a-z-]+)", _as_argument, str(error)),)
            raise
        for sentence in stored.absences():
            warnings.warn(sentence, RuntimeWarning, stacklevel=4)


def _as_argument(option: re.Match[str]) -> str:
    return option[1].replace("-", "_")


def table_frame(rows: list[list[str]], runs: pd.DataFrame) -> pd.DataFrame:
    """`rows` begin with the headings. What is text in `runs` stays text, such as the bits 0101."""
    texts = set(runs.select_dtypes(exclude="number"))
    names, *cells = rows
    columns = [
        _column([row[place] for row in cells], name in texts).rename(name)
        for place, name in enumerate(names)
    ]
    return pd.concat(columns, axis=1)


def _column(cells: list[str], is_text: bool) -> pd.Series:
    if not is_text:
        with contextlib.suppress(ValueError, OverflowError):
            return pd.Series([int(cell) for cell in cells], dtype="int64")
        with contextlib.suppress(ValueError):
            return pd.Series([float(cell or "nan") for cell in cells], dtype="float64")
    return pd.Series(cells, dtype=str)


def comparison_frame(answer: dict[str, Any]) -> pd.DataFrame:
    """The pairs of `compare --json`, with the name and the median of each side."""
    pairs = pd.DataFrame(answer.pop("pairs"))
    pairs = pairs.astype(
        dict.fromkeys(["u", "p", "p_holm", "a12", "w"], float) | {"better": "Int64"}
    )
    cases = pd.DataFrame(answer["cases"]).set_index("case").astype({"median": float})
    for place, (key, side) in enumerate(itertools.product(["name", "median"], "ab"), start=2):
        pairs.insert(place, f"{key}_{side}", pairs[side].map(cases[key]))
    pairs.attrs = answer
    return pairs

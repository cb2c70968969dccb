"""Hands results to the code of the analysis commands, and makes data frames of its answers."""

import contextlib
import itertools
import os
import re
import tempfile
import warnings
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import pandas as pd

from . import _core
from ._arguments import integer

Words = str | Iterable[str]
Targets = str | float | Iterable[float]


@contextlib.contextmanager
def opened(contents: bytes, warn: bool = True) -> Iterator[_core.StoredResults]:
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
        for sentence in stored.absences() if warn else []:
            warnings.warn(sentence, RuntimeWarning, stacklevel=4)


def _as_argument(option: re.Match[str]) -> str:
    return option[1].replace("-", "_")


def words(given: Words | Targets) -> list[str]:
    """An option that may be given many times."""
    if isinstance(given, str) or not isinstance(given, Iterable):
        return [str(given)]
    return [str(one) for one in given]


def common_options(
    where: Words, pool: Words, at_evaluations: int | None, exact: bool
) -> dict[str, object]:
    if at_evaluations is not None:
        at_evaluations = integer("at_evaluations", at_evaluations, 1, 2**63 - 1)
    return {
        "where": words(where),
        "pool": words(pool),
        "at_evaluations": at_evaluations,
        "exact": bool(exact),
    }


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


def ranks_frame(answer: dict[str, Any]) -> pd.DataFrame:
    """The pairs of `compare --across --json`, with the name and the mean rank of each side."""
    pairs = pd.DataFrame(answer.pop("pairs")).astype({"better": "Int64"})
    methods = pd.DataFrame(answer["methods"]).astype({"mean_rank": float})
    for place, (key, side) in enumerate(itertools.product(["name", "mean_rank"], "ab"), start=2):
        pairs.insert(place, f"{key}_{side}", pairs[side].map(methods[key]))
    pairs.attrs = answer | {"mean_ranks": dict(zip(methods.name, methods.mean_rank, strict=True))}
    return pairs

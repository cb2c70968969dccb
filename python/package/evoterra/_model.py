"""What Results and SymbolicRegressor share: the formulas of symbolic regression."""

import warnings
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from . import _core
from ._arguments import integer


def checked_size(size: int | None) -> int | None:
    return None if size is None else integer("size", size, 1, 2**31)


def formula_of(model: _core.FittedModel, format: str, digits: int | None, plain: bool) -> str:
    digits = None if digits is None else integer("digits", digits, 1, 17)
    text, warning = model.formula(str(format), digits, bool(plain))
    if warning:
        warnings.warn(warning, RuntimeWarning, stacklevel=3)
    return text


def predictions_by_name(model: _core.FittedModel, data: Any) -> NDArray[np.float64]:
    """`data` is a data frame, or a dict of columns."""
    if not hasattr(data, "keys"):
        found = type(data).__name__
        raise TypeError(f"data: expected a data frame or a dict of columns, not {found}")
    frame = data if isinstance(data, pd.DataFrame) else pd.DataFrame(data)
    places = model.find_columns([str(name) for name in frame.columns])
    columns = np.empty((len(places), len(frame)))
    for column, place in zip(columns, places, strict=True):
        column[:] = _finite_numbers(frame.iloc[:, place])
    predictions, sentences = model.predict(columns)
    for sentence in sentences:
        warnings.warn(sentence, RuntimeWarning, stacklevel=3)
    return predictions


def _finite_numbers(column: pd.Series) -> NDArray[np.float64]:
    numbers = np.full(len(column), np.nan)
    if column.dtype.kind not in "cmM":
        numbers = pd.to_numeric(column, errors="coerce").to_numpy(float, na_value=np.nan)
    for row in np.flatnonzero(~np.isfinite(numbers))[:1]:
        raise _core.InputError(
            f'data: row {column.index[row]}, column "{column.name}": '
            f'"{column.iloc[row]}" is not a finite number; give a number, or remove the row'
        )
    return numbers

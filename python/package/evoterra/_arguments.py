"""Checks of arguments, with messages that name them."""

import math
import numbers
from collections.abc import Sequence
from typing import Any, NoReturn, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._core import InputError, available_cores

Choice = TypeVar("Choice")


def refuse(name: str, expected: str, found: object) -> NoReturn:
    raise InputError(f"{name}: expected {expected}, but found {found!r}")


def integer(name: str, value: object, lowest: int, highest: int) -> int:
    if not isinstance(value, numbers.Integral) or not lowest <= int(value) <= highest:
        refuse(name, f"an integer from {lowest} to {highest}", value)
    return int(value)


def number(name: str, value: object, above: float = -math.inf, highest: float = math.inf) -> float:
    if not isinstance(value, numbers.Real) or not math.isfinite(value):
        refuse(name, "a finite number", value)
    if not above < float(value) <= highest:
        limit = "" if highest == math.inf else f" and at most {highest}"
        refuse(name, f"a number above {above}{limit}", value)
    return float(value)


def one_of(name: str, value: Choice, choices: Sequence[Choice]) -> Choice:
    if value not in choices:
        refuse(name, " or ".join(map(repr, choices)), value)
    return value


def both(name: str, value: Any) -> tuple[Any, Any]:
    """A pair, for which one value may stand."""
    if np.shape(value) not in ((), (2,)):
        refuse(name, "one number or two", value)
    return (value[0], value[1]) if np.shape(value) else (value, value)


def number_pair(name: str, value: object, above: float = -math.inf) -> tuple[float, float]:
    first, second = both(name, value)
    return number(name, first, above), number(name, second, above)


def thread_count(threads: int | None) -> int:
    return available_cores() if threads is None else integer("threads", threads, 1, 4096)


def height_map(heights: ArrayLike) -> NDArray[np.float64]:
    """The masked cells of a masked array become NaN."""
    array = np.asarray(heights)
    if array.dtype.kind not in "biuf":
        refuse("heights", "real numbers", array.dtype)
    array = np.require(array, np.float64, ["C", "A"])
    if isinstance(heights, np.ma.MaskedArray):
        return np.where(np.ma.getmaskarray(heights), np.nan, array)
    return array

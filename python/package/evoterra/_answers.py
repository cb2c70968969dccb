"""Reads what a fitness function returns, or what `Optimizer.tell` is told."""

import functools
import math
import numbers
import threading
import warnings
from collections.abc import Mapping
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from . import _core

_Numbers: TypeAlias = list[float]
_Array: TypeAlias = NDArray[np.float64]

# A fitness alone, or with objectives, errors, descriptors, constraints, equalities and metrics.
Score: TypeAlias = (
    float | tuple[float, _Numbers, _Numbers, _Numbers, _Numbers, _Numbers, list[tuple[str, float]]]
)
# A list of scores; an array of fitnesses; or the same tuple with an array, or None, in each place.
Scores: TypeAlias = list[Score] | _Array | tuple[Any, ...]

_LISTS = ("objectives", "errors", "descriptors", "constraints", "equalities")
_SATISFIED = {"constraints": "0 or less is satisfied", "equalities": "0 is satisfied"}


class AnswerError(_core.InputError, TypeError):
    """What was given as a score is none."""


class AnswerReader:
    """Turns answers into scores. `obeys` says whether their constraints count."""

    def __init__(self, origin: str, subject: str) -> None:
        self._origin = origin
        self._subject = subject
        self._unused_keys: set[str] = set()
        self._lock = threading.Lock()

    def score(self, answer: Any, obeys: bool) -> Score:
        if isinstance(answer, float):
            return answer
        if isinstance(answer, Mapping):
            return self._full_score(dict(answer), obeys)
        fitness = _number(answer)
        if fitness is None:
            raise self._error(
                f"{self._subject} {describe(answer)}; expected a number, or a dict with "
                '"fitness" or "objectives"'
            )
        return fitness

    def scores(self, answer: Any, count: int, obeys: bool) -> Scores:
        """Of a batch. Plain arrays stay whole, so that no Python code runs for each genome."""
        if _holds_numbers(answer, count):
            return np.asarray(answer, np.float64)
        if isinstance(answer, Mapping) and (columns := _columns(answer, count, obeys)):
            return columns
        rows = rows_of(answer, count, f"{self._origin}: with batch=True, ")
        return [self.score(row, obeys) for row in rows]

    def _full_score(self, answer: dict[str, Any], obeys: bool) -> Score:
        lists = {key: self._numbers(answer, key) for key in ("objectives", "descriptors")}
        if not isinstance(answer.get("errors"), numbers.Real):  # A single number is a metric.
            lists["errors"] = self._numbers(answer, "errors")
        for key in _SATISFIED:
            if answer.get(key) is None:
                continue
            if obeys:
                lists[key] = self._constraints(answer[key], key)
            else:
                self._warn_of_unused(key)

        others = {key: answer[key] for key in answer if key != "fitness" and key not in lists}
        if isinstance(others.get("metrics"), Mapping):
            others |= others.pop("metrics")
        if answer.get("fitness", 0) is None and not lists.keys().isdisjoint(_SATISFIED):
            answer["fitness"] = math.nan  # A design that cannot be simulated.
        fitness = self._fitness(answer, lists["objectives"])
        objectives, errors, descriptors, constraints, equalities = (
            lists.get(key, []) for key in _LISTS
        )
        metrics = self._metrics(others)
        return fitness, objectives, errors, descriptors, constraints, equalities, metrics

    def _fitness(self, answer: dict[str, Any], objectives: _Numbers) -> float:
        if "fitness" not in answer:
            if not objectives:
                raise self._error(f'the dict needs "fitness" or "objectives", but has {[*answer]}')
            # Not sum(), whose rounding depends on the version of Python.
            return functools.reduce(float.__add__, objectives, 0.0)
        fitness = _number(answer["fitness"])
        if fitness is None:
            raise self._error(f'"fitness" must be a number, not {describe(answer["fitness"])}')
        return fitness

    def _metrics(self, others: dict[str, Any]) -> list[tuple[str, float]]:
        metrics = []
        for key, value in others.items():
            if (number := _number(value)) is not None:
                metrics.append((str(key), number))
            elif value is not None:  # None is a metric that this genome lacks.
                self._warn_of_unused(str(key))
        return metrics

    def _numbers(self, answer: Mapping[str, Any], key: str) -> _Numbers:
        if key not in answer:
            return []
        try:
            values = np.asarray(answer[key])
        except ValueError:  # Its items differ in shape.
            values = np.asarray(None)
        if values.ndim != 1 or values.dtype.kind not in "biuf":
            raise self._error(f'"{key}" must be a list of numbers, not {answer[key]!r}')
        return list(map(float, values.tolist()))

    def _constraints(self, value: Any, key: str) -> _Numbers:
        items = value.tolist() if hasattr(value, "tolist") else value
        if not isinstance(items, list | tuple):
            items = [items]
        if any(isinstance(item, bool | np.bool_) for item in items):
            example = "x - 5 for x <= 5" if key == "constraints" else "x - 5 for x == 5"
            raise self._error(
                f'"{key}" must hold numbers, not True or False; {_SATISFIED[key]}, so write '
                f"{example}"
            )
        return self._numbers({key: [math.nan if item is None else item for item in items]}, key)

    def _error(self, reason: str) -> AnswerError:
        return AnswerError(f"{self._origin}: {reason}")

    def _warn_of_unused(self, key: str) -> None:
        with self._lock:
            if key in self._unused_keys or len(self._unused_keys) == _core.max_unused_keys:
                return
            self._unused_keys.add(key)
        message = _core.unused_key_warning(key.encode(errors="replace"))
        warnings.warn(f"{self._origin}: {message}", RuntimeWarning, stacklevel=1)


def rows_of(
    answer: Any, count: int, start: str = "fitness: with batch=True, ", what: str = "the answer"
) -> list[Any]:
    """Splits an array, a list or a dict of such into the answers of a batch's genomes."""
    if isinstance(answer, Mapping) or hasattr(answer, "columns"):
        columns = {key: rows_of(answer[key], count, start, f'"{key}"') for key in answer}
        return [{key: rows[row] for key, rows in columns.items()} for row in range(count)]
    rows = answer.tolist() if hasattr(answer, "tolist") else answer
    is_list = isinstance(rows, list | tuple)
    if is_list and len(rows) == count:
        return list(rows)
    found = f"{len(rows)} values" if is_list else describe(answer)
    has_lists = is_list and what.strip('"') in _LISTS
    raise AnswerError(
        f"{start}{what} must hold a value for each of the {count} genomes, but is {found}"
        + ("; np.column_stack makes a row for each genome" if has_lists else "")
    )


def as_list(scores: Scores) -> list[Score]:
    """A score for each genome."""
    if not isinstance(scores, tuple):
        return scores if isinstance(scores, list) else list(scores.ravel().tolist())
    fitness, *lists, metrics = scores
    rows: list[Any] = [
        (
            float(fitness.item(row)),
            *([] if column is None else np.ravel(column[row]).tolist() for column in lists),
            [(name, float(column.item(row))) for name, column in metrics],
        )
        for row in range(len(fitness))
    ]
    return rows


def describe(value: object) -> str:
    if isinstance(value, np.ndarray):
        return f"an array of shape {value.shape}"
    return "None" if value is None else f"a {type(value).__name__}"


def _number(value: Any) -> float | None:
    """Also of an array or a tuple that holds one number."""
    if isinstance(value, np.ndarray) and value.size == 1:
        value = value.flat[0]
    elif isinstance(value, tuple | list) and len(value) == 1:
        value = value[0]
    is_other = isinstance(value, np.ndarray | np.complexfloating | np.flexible | complex)
    return None if is_other or not hasattr(value, "__float__") else float(value)


def _holds_numbers(value: Any, count: int) -> bool:
    """Whether it is a plain array with one number for each genome."""
    return (
        type(value) is np.ndarray
        and value.shape in ((count,), (count, 1))
        and value.dtype.kind in "biuf"
    )


def _columns(answer: Mapping[str, Any], count: int, obeys: bool) -> tuple[Any, ...] | None:
    """None for anything unusual, which is then read, or refused, row by row."""
    others = dict(answer)
    lists: dict[str, _Array] = {}
    for key in _LISTS:
        if key not in others:
            continue
        column = others.pop(key)
        is_constraint = key in _SATISFIED
        if not (
            type(column) is np.ndarray
            and column.dtype.kind in "iuf"
            and (column.ndim == 2 or (column.ndim == 1 and is_constraint))
            and len(column) == count
            and column.size > 0
            and (obeys or not is_constraint)
        ):
            return None
        lists[key] = np.asarray(column, np.float64)

    if "fitness" in others:
        fitness = others.pop("fitness")
    elif "objectives" in lists:
        with np.errstate(all="ignore"):
            fitness = functools.reduce(np.add, lists["objectives"].T, np.zeros(count))
    else:
        return None
    if isinstance(others.get("metrics"), Mapping):
        others |= others.pop("metrics")
    if not all(_holds_numbers(column, count) for column in (fitness, *others.values())):
        return None
    return fitness, *map(lists.get, _LISTS), [(str(key), others[key]) for key in others]

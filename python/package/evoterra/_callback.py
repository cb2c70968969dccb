"""Calls the callback of evoterra.run."""

import functools
import json
import threading
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from . import _core
from ._individual import Individual, individual_of


@dataclass(frozen=True, eq=False)
class Generation:
    """What a callback sees of a run that has just finished a generation."""

    __module__ = "evoterra"

    run: int
    case: int
    repeat: int
    generation: int
    """The first population is generation 0."""
    evaluations: int
    seconds: float
    best: Individual
    """The run's best so far."""
    statistics: list[dict[str, float]]
    """For each island, the figures that `Results.generations` has."""
    stop_reason: str | None
    """The rule that ends the run with this generation."""


class Callback:
    """Answers the engine's calls by a user's function, one call at a time."""

    def __init__(self, function: Callable[[Generation], object]) -> None:
        if not callable(function):
            raise TypeError(f"callback: expected a function, but found {type(function).__name__}")
        self._function = function
        self._parse = functools.lru_cache(maxsize=256)(json.loads)
        self._lock = threading.Lock()

    def __call__(self, call: _core.Call) -> bool:
        settings, member, statistics, reason, counts = call.question()
        best = individual_of(member, self._parse(settings)["problem"])
        now = Generation(**counts, best=best, statistics=statistics, stop_reason=reason or None)
        with self._lock:
            answer = self._function(now)
        # A lambda that writes or plots returns something, and does not mean to stop the run.
        return answer is True or answer is np.True_

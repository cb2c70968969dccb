"""Calls a fitness function."""

import functools
import inspect
import json
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from . import _core
from ._answers import AnswerReader, Scores
from ._genomes import space_of


@dataclass(frozen=True)
class Context:
    """What `f(x, context)` gets besides the genome."""

    seed: int
    """Differs for every evaluation. For a batch, it is that of the first genome."""
    generation_seed: int
    """The same for a whole generation, on all islands."""
    parameters: Any
    """The case's `problem.parameters`. All calls share it, so do not change it."""
    seeds: list[int]
    """One for each genome of a batch."""
    run: int = 0
    """The run's number in the sweep, which may change when the sweep grows."""
    repeat: int = 0
    """From 0."""
    generation: int = 0
    """The first population is generation 0."""


class Question(NamedTuple):
    """A call of the engine's, in a form that pickles."""

    genomes: Any
    obeys_constraints: bool
    context: tuple[Any, ...] | None
    """Begins with the seeds. None if the function takes no context."""


class Fitness:
    """Answers the engine's calls by a user's function."""

    def __init__(self, function: Callable[..., Any], batch: bool) -> None:
        if not callable(function):
            raise TypeError(f"fitness: expected a function, but found {type(function).__name__}")
        self.has_been_asked = self.has_answered = False
        self._function = function
        self._batch = batch
        self._with_context = _caller_with_context(function)
        self._parse = functools.lru_cache(maxsize=256)(json.loads)
        self._reader = AnswerReader("fitness", "the function returned")

    def question(self, call: _core.Call) -> Question:
        self.has_been_asked = True
        values, description, obeys = call.question()
        if description:  # The genomes are no plain vectors.
            space = space_of(description)
            values = space._batch(values) if self._batch else space._genome(values)
        return Question(values, obeys, call.context() if self._with_context else None)

    def __call__(self, call: _core.Call) -> Scores:
        return self.answer(self.question(call))

    def answer(self, question: Question, kind: type[Context] = Context) -> Scores:
        values, obeys, facts = question
        count = len(values) if self._batch else 1
        if self._with_context is None or facts is None:
            answer = self._function(values)
        else:
            seeds, generation_seed, parameters, *place = facts
            context = kind(seeds[0], generation_seed, self._parse(parameters), seeds, *place)
            answer = self._with_context(values, context)
        scores: Scores
        if self._batch:
            scores = self._reader.scores(answer, count, obeys)
        else:
            scores = [self._reader.score(answer, obeys)]
        self.has_answered = True
        return scores


def _caller_with_context(function: Callable[..., Any]) -> Callable[[Any, Context], Any] | None:
    """A function wants the context if it needs a second argument, or has one named `context`."""
    if isinstance(function, np.ufunc):
        return None
    try:
        # A decorator may supply arguments itself, so its own signature counts if it has one.
        signature = inspect.signature(function, follow_wrapped=False)
        if any(one.kind == one.VAR_POSITIONAL for one in signature.parameters.values()):
            signature = inspect.signature(function)
    except (TypeError, ValueError):
        try:
            signature = inspect.signature(function)
        except (TypeError, ValueError):
            return None
    for position, one in enumerate(list(signature.parameters.values())[1:], start=1):
        is_positional = one.kind in (one.POSITIONAL_ONLY, one.POSITIONAL_OR_KEYWORD)
        is_named = one.name == "context" and (one.default is one.empty or one.default is None)
        if position == 1 and is_positional and (is_named or one.default is one.empty):
            return function
        if is_named and one.kind in (one.POSITIONAL_OR_KEYWORD, one.KEYWORD_ONLY):
            return lambda values, context: function(values, context=context)
    return None

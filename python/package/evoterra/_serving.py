"""Answers the calls of a running sweep, and stops the sweep if anything is raised."""

import contextvars
import ctypes
import functools
import threading
import time
import warnings
from collections.abc import Callable, Mapping
from typing import Any, TypeAlias

from . import _core
from ._fitness_workers import FitnessWorkers
from ._progress import ProgressBar

# What answers each kind of call.
Handlers: TypeAlias = Mapping[str, Callable[[_core.Call], Any]]

_SECONDS_FOR_HELPERS = 0.5
_SECONDS_BETWEEN_LOOKS = 0.1


class _Dismissed(BaseException):
    """Ends a call of the fitness function whose answer is no longer wanted."""


def serve(
    sweep: _core.Sweep,
    handlers: Handlers,
    callers: int,
    workers: FitnessWorkers | None,
    bar: ProgressBar,
) -> None:
    """Calls the handlers from this thread and `callers` - 1 others, until the sweep has ended.

    If there are `workers`, they get the calls of the fitness function.

    Whatever is raised, by Ctrl-C or on any thread, is raised here once the work is saved.
    """
    errors: list[BaseException] = []
    helpers: list[threading.Thread] = []

    def assist() -> None:
        try:
            try:
                while sweep.is_open():
                    _answer_one(sweep, handlers, workers)
            except _Dismissed:
                pass
            except BaseException as error:
                errors.append(error)
                sweep.request_stop()
        except _Dismissed:
            pass

    try:
        for _ in range(callers - 1 if handlers else 0):
            # Each gets the caller's context variables, among them NumPy's errstate.
            target = contextvars.copy_context().run
            helpers.append(threading.Thread(target=target, args=(assist,), daemon=True))
            helpers[-1].start()
        next_look = 0.0
        while sweep.is_open():
            _answer_one(sweep, handlers, workers)
            if workers and workers.pool.errors:
                raise workers.pool.errors[0]
            if time.monotonic() >= next_look:
                next_look = time.monotonic() + _SECONDS_BETWEEN_LOOKS
                _pass_on_notes(sweep)
                bar.show(*sweep.progress())
    except BaseException as error:
        errors.append(error)
    sweep.request_stop()
    if errors:
        _dismiss(helpers)
    while not sweep.wait():
        continue
    deadline = time.monotonic() + _SECONDS_FOR_HELPERS
    for helper in filter(threading.Thread.is_alive, helpers):
        helper.join(max(deadline - time.monotonic(), 0) if errors else None)
    bar.close(*sweep.progress())
    _pass_on_notes(sweep)
    if errors:
        raise errors[0]
    sweep.rethrow()


def _answer_one(sweep: _core.Sweep, handlers: Handlers, workers: FitnessWorkers | None) -> None:
    """Waits only briefly for a call."""
    call = sweep.take()
    if call is None:
        return
    if workers and call.kind == "fitness":
        workers.submit(call, functools.partial(sweep.answer, call))
    else:
        sweep.answer(call, handlers[call.kind](call))


def _dismiss(helpers: list[threading.Thread]) -> None:
    """A thread that is asleep or in a C library heeds this when it returns to Python."""
    for helper in helpers:
        if helper.ident is not None and helper.is_alive():
            ctypes.pythonapi.PyThreadState_SetAsyncExc(
                ctypes.c_ulong(helper.ident), ctypes.py_object(_Dismissed)
            )


def _pass_on_notes(sweep: _core.Sweep) -> None:
    for note in sweep.take_notes():
        warnings.warn(note, RuntimeWarning, stacklevel=4)

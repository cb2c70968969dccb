"""Drives a user's class with `ask` and `tell`, and keeps its state for checkpoints.

The state is a series of pickles: the version, the seed, the object or None, and then what the
object has been told since. So an object that is slow to pickle is pickled seldom, and one that
cannot be pickled still resumes: it is told everything again.
"""

import io
import pickle
import time
import warnings
import zlib
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from . import _core
from ._answers import describe
from ._genomes import Space

if TYPE_CHECKING:
    from ._parts import Part

_VERSION = 1
_PROTOCOL = 5
_TIMES_THE_COST = 20  # So pickling takes about a twentieth of the time at most.


class Instances:
    """The objects of the islands that are being computed."""

    def __init__(self) -> None:
        self._living: dict[int, tuple[_core.Lease, _Instance]] = {}

    def answer(
        self, part: "Part", settings: str, space: Space, lease: _core.Lease, step: str, *given: Any
    ) -> Any:
        if step == "tell":
            return self._living[lease.key][1].tell(*given)
        seed, saved, migrants, scores = given
        if lease.key not in self._living:
            for key, (old, _) in list(self._living.items()):
                if old.has_ended():
                    self._living.pop(key, None)
            self._living[lease.key] = (lease, _Instance(part, settings, space, seed, saved))
        instance = self._living[lease.key][1]
        if len(migrants):
            instance.migrate(list(map(space._genome, migrants)), scores["fitness"])
        return instance.ask()


class _Instance:
    def __init__(self, part: "Part", settings: str, space: Space, seed: int, saved: bytes) -> None:
        self._part, self._space = part, space
        self._kind = getattr(part.function, "func", part.function)
        self._pickle_at = 0.0
        self._asked: Any = None
        self._checksum = 0
        self._seed: int
        self._seed, state, *events = self._load(saved) if saved else (seed, None)
        if state is None:
            state = part.with_settings(settings)(space, np.random.default_rng(self._seed))
        self._object: Any = state
        self._saved = saved or self._beginning(None)
        self._replay(events)

    def ask(self) -> Any:
        asked = self._object.ask()
        if not isinstance(asked, Iterable) or isinstance(asked, Mapping | str):
            raise _core.InputError(
                f"{self._part.label} must return a list of genomes from ask, but returned "
                f"{describe(asked)}"
            )
        self._asked = asked if hasattr(asked, "__len__") else list(asked)
        rows = self._part.rows(self._space, list(self._asked))
        self._checksum = zlib.crc32(
            str(rows).encode() if isinstance(rows, list) else rows.tobytes()
        )
        return rows

    def tell(self, scores: dict[str, Any]) -> bytes:
        event = pickle.dumps(("tell", self._checksum, scores), _PROTOCOL)
        self._tell(scores)
        began = time.monotonic()
        if began < self._pickle_at:
            self._saved += event
            return self._saved
        try:
            self._saved = self._beginning(self._object)
        except Exception:
            self._saved += event
        self._pickle_at = began + _TIMES_THE_COST * (time.monotonic() - began)
        return self._saved

    def migrate(self, genomes: list[Any], fitness: Any) -> None:
        if not hasattr(self._object, "immigrate"):
            self._warn("has no method immigrate(self, genomes, fitness), so it sees no migrants")
            return
        self._saved += pickle.dumps(("immigrate", genomes, fitness), _PROTOCOL)
        self._object.immigrate(genomes, fitness.copy())

    def _tell(self, scores: dict[str, Any]) -> None:
        copies = {name: values.copy() for name, values in scores.items()}
        self._object.tell(self._asked, copies.pop("fitness"), **copies)

    def _replay(self, events: list[tuple[Any, ...]]) -> None:
        for step, *given in events:
            if step == "immigrate":
                self._object.immigrate(given[0], given[1].copy())
                continue
            self.ask()
            if self._checksum != given[0]:
                self._warn(
                    "asks for other genomes than it did before it was saved, so it goes on from an "
                    "earlier state; draw all its random numbers from the rng that it is given"
                )
                return
            self._tell(given[1])

    def _warn(self, message: str) -> None:
        warnings.warn(f"{self._part.label} {message}", RuntimeWarning, stacklevel=1)

    def _beginning(self, state: object) -> bytes:
        """The class stands under a name of ours, since it may have none that can be imported."""
        kind = self._kind

        class Pickler(pickle.Pickler):
            def reducer_override(self, value: Any) -> Any:
                return (_own_class, ()) if value is kind else NotImplemented

        stream = io.BytesIO()
        for value in (_VERSION, self._seed, state):
            Pickler(stream, _PROTOCOL).dump(value)
        return stream.getvalue()

    def _load(self, saved: bytes) -> list[Any]:
        kind = self._kind

        class Unpickler(pickle.Unpickler):
            def find_class(self, module: str, name: str) -> Any:
                is_own = (module, name) == (__name__, _own_class.__name__)
                return (lambda: kind) if is_own else super().find_class(module, name)

        stream = io.BytesIO(saved)
        if pickle.load(stream) > _VERSION:
            raise _core.InputError(f"{self._part.label} was saved by a later release of evoterra")
        values = []
        while stream.tell() < len(saved):
            values.append(Unpickler(stream).load())
        return values


def _own_class() -> None:
    """Only its name is used."""

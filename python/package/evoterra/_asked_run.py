"""The engine behind an Optimizer, and the record from which it can be started again.

The engine waits on a thread of its own in the middle of a generation, which cannot be saved. So the
record is its state at the end of an earlier generation, with the answers told since. Given those
again, a new engine comes to wait at the same place.
"""

import os
import time
import warnings
import zlib
from collections import OrderedDict
from dataclasses import dataclass, field
from typing import TypeAlias

import numpy as np

from . import _core
from ._answers import Score
from ._parts import Parts

# An experiment's text, folder, origin and overrides, and the number of one of its runs.
Plan: TypeAlias = tuple[str, bytes, str, list[str], int | None]

_TIMES_THE_COST = 20  # So saving takes about a twentieth of the time at most.


@dataclass
class Record:
    """An evaluation is known by its seed."""

    state: bytes = b""
    told: dict[int, Score] = field(default_factory=dict)
    ids: dict[int, int] = field(default_factory=dict)
    id_count: int = 0
    checksums: dict[tuple[int, int], int] = field(default_factory=dict)
    """Of each batch's genomes, by its first seed and its size."""


@dataclass(eq=False)
class Batch:
    """Genomes whose scores the engine takes together."""

    call: _core.Call
    seeds: list[int]
    missing: int = 0

    @property
    def key(self) -> tuple[int, int]:
        return self.seeds[0], len(self.seeds)

    def checksum(self) -> int:
        genomes = self.call.question()[0]
        if isinstance(genomes, np.ndarray):
            return zlib.crc32(genomes.tobytes())
        return zlib.crc32(" ".join(program.text() for program in genomes).encode())


class AskedRun:
    """After an exception it is of no more use, but its record is."""

    def __init__(self, experiment: Plan, parts: Parts, record: Record) -> None:
        self.engine = _core.SteppedRun(*experiment, parts.declaration(), record.state)
        self.process = os.getpid()
        self.waiting: OrderedDict[int, tuple[Batch, int]] = OrderedDict()
        """The batch and the row of each id that lacks its answer, by rising id."""
        self.obeys_constraints = False
        self._parts = parts
        self._record = record
        self._batches: list[Batch] = []
        self._saved_in = -1
        self._save_at = 0.0

    def hand_in(self, ids: list[int]) -> None:
        """Of those whose answers have been added to the record."""
        for number in ids:
            batch, _ = self.waiting.pop(number)
            batch.missing -= 1
            self._answer_if_whole(batch)

    def go_on(self) -> None:
        """Lets the engine work until it lacks an answer, or ends."""
        while (call := self.engine.take()) is not None:
            if call.kind == "part":
                self.engine.answer(call, self._parts(call))
            else:
                self._add(call)
        # At the end of a run, the engine gives up all that its windows hold.
        while self.waiting:
            number, (batch, _) = next(iter(self.waiting.items()))
            if not self.engine.is_withdrawn(batch.call):
                break
            del self.waiting[number]

    def save_if_due(self) -> None:
        if self.engine.generation() > self._saved_in and time.monotonic() >= self._save_at:
            self.save()

    def save(self) -> None:
        began = time.monotonic()
        record = self._record
        batches = [batch for batch in self._batches if not self.engine.is_in_state(batch.call)]
        seeds = [seed for batch in batches for seed in batch.seeds]
        vars(record).update(  # In one step, which Ctrl-C cannot split.
            state=self.engine.save(),
            told={seed: record.told[seed] for seed in seeds if seed in record.told},
            ids={seed: record.ids[seed] for seed in seeds},
            checksums={batch.key: batch.checksum() for batch in batches},
        )
        self._batches = batches
        self._saved_in = self.engine.generation()
        self._save_at = began + _TIMES_THE_COST * (time.monotonic() - began)

    def _add(self, call: _core.Call) -> None:
        record = self._record
        batch = Batch(call, call.context()[0])
        if not self._batches:
            self.obeys_constraints = call.question()[2]
        self._batches.append(batch)
        if batch.key in record.checksums and record.checksums[batch.key] != batch.checksum():
            self._forget(batch)
        for row, seed in enumerate(batch.seeds):
            if seed not in record.ids:
                record.id_count += 1
                record.ids[seed] = record.id_count - 1
            if seed not in record.told:
                self.waiting[record.ids[seed]] = (batch, row)
                batch.missing += 1
        self._answer_if_whole(batch)

    def _answer_if_whole(self, batch: Batch) -> None:
        if batch.missing == 0:
            self.engine.answer(batch.call, [self._record.told[seed] for seed in batch.seeds])

    def _forget(self, batch: Batch) -> None:
        warnings.warn(
            "Optimizer: other genomes are bred than before it was saved, so ask again. A part has "
            "changed, or draws random numbers that do not come from its rng",
            RuntimeWarning,
            stacklevel=1,
        )
        del self._record.checksums[batch.key]
        for seed in batch.seeds:
            self._record.told.pop(seed, None)
            self._record.ids.pop(seed, None)

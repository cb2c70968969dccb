"""The engine behind an Optimizer, and the record from which it can be started again.

The engine waits on a thread of its own in the middle of a generation, which cannot be saved. So the
record is its state at the end of an earlier generation, with the answers told since. Given those
again, a new engine comes to wait at the same place.
"""

import os
import time
import warnings
import zlib
from collections import OrderedDict, deque
from dataclasses import dataclass, field
from typing import TypeAlias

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
    checksums: dict[int, int] = field(default_factory=dict)
    """Of the genomes, so that no other gets the answer when they are bred again."""


@dataclass(eq=False)
class Batch:
    """Genomes whose scores the engine takes together."""

    call: _core.Call
    seeds: list[int]
    missing: int = 0


class AskedRun:
    """After an exception it is of no more use, but its record is."""

    def __init__(self, experiment: Plan, parts: Parts, record: Record) -> None:
        self.engine = _core.SteppedRun(*experiment, parts.declaration(), record.state)
        self.process = os.getpid()
        self.waiting: OrderedDict[int, tuple[Batch, int]] = OrderedDict()
        """The batch and the row of each id that lacks its answer, by rising id."""
        self.obeys_constraints = False
        self.waits_for_a_part = False
        """If so after an exception, the engine can still show its last finished generation."""
        self.snapshot_at = 0.0
        """The earliest time for the next snapshot."""
        self._parts = parts
        self._record = record
        self._batches: list[Batch] = []
        self._held: deque[Batch] = deque()
        """The engine gets answers in the order of its calls, so early ones can be replaced."""
        self._has_forgotten = False
        self._generation = -1
        self._snapshot: tuple[bytes, set[Batch]] | None = None
        """A state, and the batches whose answers it holds."""

    def hand_in(self, ids: list[int]) -> None:
        """Of those whose answers have been added to the record."""
        for number in ids:
            batch, _ = self.waiting.pop(number)
            batch.missing -= 1

    def held_answers(self) -> dict[int, int]:
        """The seed of each id whose answer the engine has not got yet."""
        seeds = (seed for batch in self._held for seed in batch.seeds)
        return {self._record.ids[seed]: seed for seed in seeds if seed in self._record.told}

    def go_on(self) -> None:
        """Lets the engine work until it lacks an answer, or ends."""
        self._take_calls()
        while self._held and self._pass_on(self._held[0]):
            self._held.popleft()
            self._take_calls()
        if self._has_forgotten:  # Genomes that stayed the same have kept their old ids.
            self.waiting, self._has_forgotten = OrderedDict(sorted(self.waiting.items())), False

    def save(self) -> None:
        """Moves the record on to the last snapshot. Call it if the engine has refused nothing."""
        if self._snapshot is None:
            return
        state, settled = self._snapshot
        record = self._record
        batches = [batch for batch in self._batches if batch not in settled]
        seeds = [seed for batch in batches for seed in batch.seeds]
        vars(record).update(  # In one step, which Ctrl-C cannot split.
            state=state,
            told={seed: record.told[seed] for seed in seeds if seed in record.told},
            ids={seed: record.ids[seed] for seed in seeds},
            checksums={seed: record.checksums[seed] for seed in seeds},
        )
        self._batches, self._snapshot = batches, None

    def _take_calls(self) -> None:
        while (call := self.engine.take()) is not None:
            if call.kind != "part":
                self._add(call)
                continue
            try:
                self.engine.answer(call, self._parts(call))
            except Exception:  # The part may be mended, and must not breed finished work again.
                self.waits_for_a_part = True
                self._take_snapshot(at_any_cost=True)
                self.save()
                raise
        self._take_snapshot(at_any_cost=bool(self.engine.stop_reason()))

    def _take_snapshot(self, at_any_cost: bool) -> None:
        """Only before a generation's first answer. The engine would keep that by its position, and
        give it to whatever a changed part breeds there."""
        if self.engine.generation() == self._generation:
            return
        self._generation = self.engine.generation()
        began = time.monotonic()
        if at_any_cost or began >= self.snapshot_at:
            settled = {batch for batch in self._batches if self.engine.is_in_state(batch.call)}
            self._snapshot = (self.engine.save(), settled)
            self.snapshot_at = began + _TIMES_THE_COST * (time.monotonic() - began)

    def _add(self, call: _core.Call) -> None:
        record = self._record
        genomes, _, self.obeys_constraints = call.question()
        batch = Batch(call, call.context()[0])
        self._batches.append(batch)
        self._held.append(batch)
        for row, (seed, genome) in enumerate(zip(batch.seeds, genomes, strict=True)):
            checksum = zlib.crc32(genome.text().encode() if type(genomes) is list else genome)
            if record.checksums.get(seed, checksum) != checksum:
                self._forget(seed)
            record.checksums[seed] = checksum
            if seed not in record.ids:
                record.id_count += 1
                record.ids[seed] = record.id_count - 1
            if seed not in record.told:
                self.waiting[record.ids[seed]] = (batch, row)
                batch.missing += 1

    def _pass_on(self, batch: Batch) -> bool:
        """Whether the engine needs no more of the batch."""
        if self.engine.is_withdrawn(batch.call):  # As all in a window are, when the run ends.
            for seed in batch.seeds:
                self.waiting.pop(self._record.ids[seed], None)
        elif batch.missing == 0:
            self.engine.answer(batch.call, [self._record.told[seed] for seed in batch.seeds])
        else:
            return False
        return True

    def _forget(self, seed: int) -> None:
        if not self._has_forgotten:
            warnings.warn(
                "Optimizer: other genomes are bred than were asked before, so ask again. A part "
                "has changed, or draws random numbers that do not come from its rng",
                RuntimeWarning,
                stacklevel=1,
            )
        self._has_forgotten = True
        self._record.told.pop(seed, None)
        self._record.ids.pop(seed, None)

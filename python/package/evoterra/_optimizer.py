"""evoterra.Optimizer."""

import contextlib
import itertools
import json
import math
import numbers
import os
import pickle
import threading
import warnings
from collections.abc import Container, Iterable, Iterator, Mapping
from typing import Any

import numpy as np

from . import _core
from ._answers import AnswerError, AnswerReader, Score, describe, rows_of
from ._arguments import integer
from ._asked_run import AskedRun, Record
from ._experiment import Experiment
from ._fingerprint import fingerprint_now
from ._fitness import Context
from ._genomes import space_of
from ._individual import Individual, individual_of
from ._parts import GivenParts, Parts

_VERSION = 1  # Of the pickle.
_TO_CORRECT = "to correct an earlier answer, use tell(answer, id, replace=True)"


class Optimizer:
    """One run of an experiment, whose loop is yours. It gives the bits that `run` gives.

        search = evoterra.Optimizer(experiment)
        while not search.done:
            search.tell([f(genome) for genome in search.ask()])

    experiment: A dict, or the path of an experiment file.
    run: Which of its runs, if it has several.
    batch: Whether `ask` gives genomes as `run(..., batch=True)` does, and not a list.
    parts: As for `run`.

    It can be pickled between any two calls, and be shared by threads.
    """

    __module__ = "evoterra"

    def __init__(
        self,
        experiment: Mapping[str, Any] | str | os.PathLike[str],
        *,
        run: int | None = None,
        batch: bool = False,
        parts: GivenParts | None = None,
    ) -> None:
        plan = Experiment.read(experiment)
        plan.score_by("Optimizer", "an Optimizer")
        number = None if run is None else integer("run", run, 0, 2**53)
        text, directory = json.dumps(plan.document), os.fsencode(plan.directory)
        self._experiment = (text, directory, plan.origin, plan.overrides, number)
        self._batch = bool(batch)
        self._record = Record()
        self._asked: list[int] = []
        self._unseen_from = 0
        self._unanswered: set[int] = set()  # Of the ids that were given out.
        self._counts: dict[str, int] = {}
        self._set_up(parts)
        with self._running():
            pass

    @property
    def done(self) -> bool:
        """Whether a stop rule is met."""
        return self.stop_reason is not None

    def ask(self, *, new: bool = False) -> Any:
        """The genomes that wait for an answer; with `new`, only those that no ask has given yet."""
        with self._running() as run:
            first = self._unseen_from if new else 0
            ids = list(itertools.takewhile(lambda number: number >= first, reversed(run.waiting)))
            ids.reverse()
            genomes = self._genomes(run, ids)
            self._asked, self._unseen_from = ids, self._record.id_count
            self._unanswered.update(ids)
            return genomes

    @property
    def ids(self) -> list[int]:
        """The numbers of the genomes of the last `ask` that still wait, for `tell`."""
        with self._running() as run:
            return [number for number in self._asked if number in run.waiting]

    @property
    def contexts(self) -> list[Context]:
        """For each of `ids`, what `run` would have given `f(x, context)`."""
        with self._running() as run:
            contexts = []
            for batch, places in itertools.groupby(map(run.waiting.__getitem__, self.ids), _first):
                seeds, generation_seed, text, *place = batch.call.context()
                parameters = json.loads(text)
                for _, row in places:
                    seed = seeds[row]
                    contexts.append(Context(seed, generation_seed, parameters, [seed], *place))
            return contexts

    def tell(
        self, answers: Any, ids: Iterable[int] | int | None = None, *, replace: bool = False
    ) -> None:
        """Takes an answer for each genome of the last `ask`, or for each of `ids`, in any order.

        An answer is what a fitness function returns; an array or a dict of arrays holds many. With
        a single id, give a single answer. If the answers are refused, nothing has changed. With
        `replace`, `ids` may have answers already, as long as the algorithm has not got those.
        """
        with self._running() as run:
            if isinstance(ids, numbers.Integral):
                ids, answers = [int(ids)], [answers]
            held = run.held_answers() if replace else {}
            told_ids = self._checked_ids(ids, held, replace)
            scores = self._scores(run, answers, len(told_ids), ids is None)
            replaced = {number: held[number] for number in told_ids if number in held}
            self._hand_in(run, dict(zip(told_ids, scores, strict=True)), replaced)

    @property
    def best(self) -> Individual | None:
        """As of the last finished generation; None before the first. If nothing is feasible yet,
        it is the one with the least violation."""
        with self._running(only_to_look=True) as run:
            has_one = run.engine.generation() >= 0
            return self._individuals(run, [run.engine.best()])[0] if has_one else None

    @property
    def tables(self) -> dict[str, list[Individual]]:
        """The "population", and the algorithm's "front" or "archive", as `best` is."""
        with self._running(only_to_look=True) as run:
            tables, _ = run.engine.outcome()
            return {name: self._individuals(run, members) for name, members in tables.items()}

    @property
    def metrics(self) -> dict[str, float]:
        """The further columns of `results.runs`, such as "hypervolume", as `best` is."""
        with self._running(only_to_look=True) as run:
            return dict(run.engine.outcome()[1])

    @property
    def generation(self) -> int:
        """The last one finished: 0 after the first population, and -1 before."""
        with self._running(only_to_look=True) as run:
            return run.engine.generation()

    @property
    def evaluations(self) -> int:
        """Those of the finished generations."""
        with self._running(only_to_look=True) as run:
            return run.engine.evaluations()

    @property
    def stop_reason(self) -> str | None:
        """The stop rule that is met, if any."""
        with self._running(only_to_look=True) as run:
            return run.engine.stop_reason() or None

    def __repr__(self) -> str:
        state = "done" if self.done else "running"
        return f"<evoterra.Optimizer: {state}, {self.evaluations} evaluations taken in>"

    def __getstate__(self) -> dict[str, Any]:
        with self._lock:
            if self._run is not None:
                self._run.snapshot_at = 0.0  # Who pickles once will do so again.
            return {
                "version": _VERSION,
                "experiment": self._experiment,
                "batch": self._batch,
                "record": pickle.dumps(vars(self._record), 5),  # A copy that stays as it is now.
                "asked": self._asked,
                "unanswered": sorted(self._unanswered),
                "unseen_from": self._unseen_from,
                "counts": self._counts,
                "parts": [
                    (part.role, part.name, _pickled(part.function), {part.id, _hash(part.function)})
                    for part in self._parts.all
                ],
            }

    def __setstate__(self, state: dict[str, Any]) -> None:
        if state["version"] > _VERSION:
            raise _core.InputError(
                f"the Optimizer was pickled in version {state['version']} of its format, and this "
                f"release reads up to {_VERSION}; upgrade evoterra"
            )
        self._experiment, self._batch = state["experiment"], state["batch"]
        self._record = Record(**pickle.loads(state["record"]))
        self._asked, self._unseen_from = state["asked"], state["unseen_from"]
        self._unanswered, self._counts = set(state["unanswered"]), state["counts"]
        given: dict[str, dict[str, Any]] = {}
        for role, name, pickled, hashes in state["parts"]:
            function = given.setdefault(role, {})[name] = pickle.loads(pickled)
            if _hash(function) not in hashes:
                message = f'the {role} "{name}", or data that it uses, has changed since'
                warnings.warn(f"{message} the Optimizer was pickled", RuntimeWarning, stacklevel=2)
        self._set_up(given)

    def _set_up(self, parts: GivenParts | None) -> None:
        self._parts = Parts(parts, None)
        for part in self._parts.all:
            part.id = _hash(part.function)
        self._reader = AnswerReader("tell", "an answer is")
        self._lock = threading.RLock()
        self._run: AskedRun | None = None

    @contextlib.contextmanager
    def _running(self, only_to_look: bool = False) -> Iterator[AskedRun]:
        """The engine at rest. It starts again after an exception, a pickle or a fork."""
        with self._lock:
            run = self._run
            if run is None or run.process != os.getpid():
                run = AskedRun(self._experiment, self._parts, self._record)
                try:
                    run.go_on()
                    run.engine.rethrow()
                    self._run = run
                except Exception:
                    if not (only_to_look and run.waits_for_a_part):
                        raise
                _pass_on_warnings()
            yield run

    def _checked_ids(self, ids: Any, held: Container[int], replace: bool) -> list[int]:
        if ids is None:
            waiting = self.ids
            if not waiting and (self._asked or self._unseen_from == 0):
                reason = "the run is done" if self.done else "call ask first"
                raise _core.InputError(f"tell: no genome waits for an answer; {reason}")
            return waiting
        given = list(ids) if isinstance(ids, Iterable) else [ids]
        if not all(isinstance(number, numbers.Integral) for number in given):
            raise _core.InputError(
                "tell: ids: expected whole numbers from `ids`; tell takes no genomes, so write "
                "tell(answers) or tell(answers, ids)"
            )
        checked = [integer("tell: ids", number, 0, 2**53) for number in given]
        seen = set()
        for number in checked:
            if number >= self._unseen_from:
                raise _core.InputError(f"tell: ids: ask has given no genome the id {number}")
            if number in seen or not (number in self._unanswered or number in held):
                why = ", and the algorithm has got it" if replace else f"; {_TO_CORRECT}"
                why = "" if number in seen else why
                raise _core.InputError(f"tell: ids: genome {number} has its answer already{why}")
            seen.add(number)
        return checked

    def _scores(self, run: AskedRun, answers: Any, count: int, of_last_ask: bool) -> list[Score]:
        if isinstance(answers, Mapping) or hasattr(answers, "columns"):
            answers = rows_of(answers, count, "tell: ")
        elif hasattr(answers, "tolist"):
            answers = answers.tolist()
        elif isinstance(answers, Iterable) and not isinstance(answers, str | bytes | set):
            answers = list(answers)
        if not isinstance(answers, list) or len(answers) != count:
            found = len(answers) if isinstance(answers, list) else describe(answers)
            each = "genome of the last ask (or pass ids)" if of_last_ask else "id"
            raise AnswerError(
                f"tell: expected a list of {count} answers, one for each {each}, but found {found}"
            )
        return [self._reader.score(answer, run.obeys_constraints) for answer in answers]

    def _hand_in(self, run: AskedRun, scores: dict[int, Score], replaced: dict[int, int]) -> None:
        """If a part raises, or Ctrl-C comes, the answers are kept for the next engine.

        `replaced` has the seeds of the ids that have an answer already.
        """
        record = self._record
        earlier = {seed: record.told[seed] for seed in replaced.values()}
        earlier_counts = counts = self._counts
        if replaced and run.engine.generation() < 0:  # A replaced answer may have set them.
            kept = (score for seed, score in record.told.items() if seed not in earlier)
            counts = _constraint_counts(kept, {})
        self._counts = _constraint_counts(scores.values(), counts)
        # With a window, some answers are still on their way when the run ends.
        places = {number: run.waiting[number] for number in scores if number in run.waiting}
        told = {batch.seeds[row]: scores[number] for number, (batch, row) in places.items()}
        told |= {seed: scores[number] for number, seed in replaced.items()}
        self._run = None
        record.told.update(told)
        self._unanswered.difference_update(scores)
        run.hand_in(list(places))
        run.go_on()
        try:
            run.engine.rethrow()
        except Exception as error:
            self._counts = earlier_counts
            self._unanswered.update(scores.keys() - replaced)
            for seed in told:
                del record.told[seed]
            record.told.update(earlier)
            error.args = (
                f"tell: {error}. These answers were not taken, so tell them again; {_TO_CORRECT}",
            )
            raise
        run.save()
        self._run = run
        _pass_on_warnings()

    def _genomes(self, run: AskedRun, ids: list[int]) -> Any:
        pieces, description = [], None
        for batch, places in itertools.groupby(map(run.waiting.__getitem__, ids), _first):
            genomes, description, _ = batch.call.question()
            rows = [row for _, row in places]
            pieces.append(
                [genomes[row] for row in rows] if type(genomes) is list else genomes[rows]
            )
        if not pieces:
            return []
        genomes = np.concatenate(pieces) if type(pieces[0]) is not list else sum(pieces, [])
        if not description:
            return genomes if self._batch else list(genomes)
        space = space_of(description)
        return space._batch(genomes) if self._batch else list(map(space._genome, genomes))

    @staticmethod
    def _individuals(run: AskedRun, members: list[Any]) -> list[Individual]:
        problem = json.loads(run.engine.settings())["problem"]
        return [individual_of(member, problem) for member in members]


def _first(place: tuple[Any, int]) -> Any:
    return place[0]


def _constraint_counts(scores: Iterable[Score], earlier: dict[str, int]) -> dict[str, int]:
    """The engine would refuse a change too, but only once the rest of its batch is told."""
    for score in scores:
        fitness, *lists = (score, [], []) if isinstance(score, float) else (score[0], *score[4:6])
        if not (math.isfinite(fitness) or any(lists)):  # A failed evaluation may lack them.
            continue
        own = dict(zip(("constraints", "equalities"), map(len, lists), strict=True))
        earlier = earlier or own
        for key, count in own.items():
            if count != earlier[key]:
                raise AnswerError(
                    f'tell: an answer has {count} "{key}", but an earlier one had {earlier[key]}; '
                    "give the same number in every answer, with 0 for one that does not apply; "
                    + _TO_CORRECT
                )
    return earlier


def _hash(function: object) -> str:
    return fingerprint_now(function).text


def _pickled(function: object) -> bytes:
    """By its name if it can be imported, and else, as a lambda, with its code."""
    try:
        return pickle.dumps(function, 5)
    except (pickle.PicklingError, AttributeError):
        import cloudpickle

        return bytes(cloudpickle.dumps(function, 5))


def _pass_on_warnings() -> None:
    for text in _core.take_warnings():
        warnings.warn(text, RuntimeWarning, stacklevel=1)

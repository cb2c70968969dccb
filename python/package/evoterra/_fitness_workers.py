"""Answers the engine's calls of a fitness function in other processes."""

import functools
import threading
from collections.abc import Callable

from . import _core
from ._answers import Scores, as_list
from ._fitness import Context, Fitness, Question
from ._processes import ProcessPool

_Deliver = Callable[[Scores], None]


class _NeedsWholeBatch(BaseException):
    pass


class _SliceContext(Context):
    """What is drawn from the seed of a whole batch would change if the batch were split."""

    @property
    def seed(self) -> int:
        raise _NeedsWholeBatch

    @seed.setter
    def seed(self, _: int) -> None:
        pass


class FitnessWorkers:
    """Enter `pool` before the engine starts, so that no thread of the engine is forked."""

    def __init__(self, fitness: Fitness, batch: bool, count: int) -> None:
        self.pool = ProcessPool(self._in_worker, count)
        self._fitness = fitness
        self._splits = batch and count > 1
        self._lock = threading.Lock()

    def submit(self, call: _core.Call, deliver: _Deliver) -> None:
        """Returns at once. Another thread delivers the scores."""

        def finish(scores: Scores) -> None:
            deliver(scores)
            self._fitness.has_answered = True

        question = self._fitness.question(call)
        if self._splits:
            self._submit_slices(question, finish)
        else:
            self.pool.submit((question, False), finish)

    def _submit_slices(self, whole: Question, deliver: _Deliver) -> None:
        slices = _slices(whole, self.pool.count)
        answers: dict[int, Scores | None] = {}

        def collect(index: int, scores: Scores | None) -> None:
            with self._lock:
                answers[index] = scores
                if len(answers) < len(slices):
                    return
            parts = [part for _, part in sorted(answers.items()) if part is not None]
            if len(parts) == len(slices):
                deliver([score for part in parts for score in as_list(part)])
            else:
                self._splits = False
                self.pool.submit((whole, False), deliver)

        for index, part in enumerate(slices):
            self.pool.submit((part, True), functools.partial(collect, index))

    def _in_worker(self, job: tuple[Question, bool]) -> Scores | None:
        question, is_slice = job
        try:
            return self._fitness.answer(question, _SliceContext if is_slice else Context)
        except _NeedsWholeBatch:
            return None


def _slices(whole: Question, most: int) -> list[Question]:
    genomes, obeys, context = whole
    count = min(most, len(genomes))
    ends = [len(genomes) * index // count for index in range(count + 1)]
    return [
        Question(genomes[part], obeys, context and (context[0][part], *context[1:]))
        for part in map(slice, ends, ends[1:])
    ]

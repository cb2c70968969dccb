"""evoterra.run."""

import contextlib
import json
import os
import re
import shutil
import tempfile
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from . import _core
from ._arguments import integer, refuse, thread_count
from ._callback import Callback, Generation
from ._experiment import Experiment
from ._fingerprint import Fingerprint, fingerprint
from ._fitness import Fitness
from ._fitness_workers import FitnessWorkers
from ._parts import GivenParts, Parts
from ._progress import progress_bar
from ._results import Results, load, parts_of
from ._serving import serve


def run(
    experiment: Mapping[str, Any] | str | os.PathLike[str],
    fitness: Callable[..., Any] | None = None,
    output: str | os.PathLike[str] | None = None,
    threads: int | None = None,
    *,
    batch: bool = False,
    processes: int | None = None,
    callback: Callable[[Generation], object] | None = None,
    progress: bool | None = None,
    fitness_id: str | None = None,
    parts: GivenParts | None = None,
    part_ids: Mapping[str, str] | None = None,
    shard: tuple[int, int] | None = None,
    allow_different_build: bool = False,
    extend: bool = False,
) -> Results:
    """Runs an experiment, or resumes it, and returns its results.

    experiment: A dict, or the path of an experiment file.
    fitness: `f(x)` or `f(x, context)`, where `x` is a NumPy vector, a mixed genome's dict, a
        `Program`, or the height map of a terrain_program problem. It returns a number, or a dict
        with "fitness", "objectives", "constraints", "equalities", "errors", "descriptors" and any
        metrics.
    output: The results file. Without one, nothing stays on disk.
    threads: How many threads work, and may call `fitness` at once. By default the engine uses all
        cores, and only the calling thread calls `fitness`.
    batch: Whether `fitness` takes all the genomes that need a score at once, one in each row.
    processes: How many forked processes call `fitness`, in place of this one. For pure Python.
    callback: Gets a `Generation` after each generation of each run. True ends that run.
    progress: Whether to show a progress bar. By default, only in a notebook.
    fitness_id: What the results know `fitness` by. By default, a hash of its code and its data.
        Resuming needs it if some of that data cannot be hashed, such as an extension's object.
    parts: Operators and algorithms of your own, by role and name, as in {"mutation": {"mine": f}}.
    part_ids: As `fitness_id`, by the parts' names.
    shard: (I, N) computes share I of N, for `evoterra merge` to join.
    allow_different_build: Goes on with results that another build of evoterra began.
    extend: Goes on to a larger `stop` than `output` has, and computes only the rest.

    Ctrl-C and an exception in a function of yours save the work, and the same call resumes it.
    """
    plan = Experiment.read(experiment)
    function = None if fitness is None else Fitness(fitness, batch)
    own_parts = Parts(parts, part_ids)
    watcher = None if callback is None else Callback(callback)
    bar = progress_bar(progress)
    cores = thread_count(threads)
    callers = 1 if threads is None else cores
    if processes is not None:
        processes = integer("processes", processes, 1, 1024)
        cores = cores if threads else max(cores, processes)  # A thread may wait for each.
    with contextlib.ExitStack() as stack:
        if output is None:
            scratch = tempfile.TemporaryDirectory(prefix="evoterra-", ignore_cleanup_errors=True)
            output = Path(stack.enter_context(scratch), "results.h5")
        path = Path(output).expanduser().absolute()  # The function may change the folder.
        is_new = not os.path.exists(path) and not os.path.exists(parts_of(path))
        if function is None:
            if batch or processes or fitness_id is not None:
                raise _core.InputError("batch, processes and fitness_id need a fitness function")
            plan.require_own_fitness()
        elif fitness_id:
            plan.score_by(str(fitness_id))
        else:
            found = stack.enter_context(fingerprint(fitness))
            _require_whole_to_resume(found, path)
            plan.score_by(found.text)
        stack.enter_context(own_parts.identified(path if _has_work(path) else None))
        workers = None
        if function and processes:
            workers = FitnessWorkers(function, batch, processes)
            stack.enter_context(workers.pool)

        sweep = _core.Sweep(
            json.dumps(plan.document),
            os.fsencode(plan.directory),
            plan.origin,
            plan.overrides,
            os.fsencode(path),
            cores,
            _shard_text(shard),
            allow_different_build,
            bool(extend),
            function is not None,
            bool(batch),
            own_parts.declaration(),
            watcher is not None,
        )
        handlers = {
            "fitness": function,
            "callback": watcher,
            "part": own_parts if own_parts.all else None,
        }
        try:
            answering = {kind: one for kind, one in handlers.items() if one}
            serve(sweep, answering, callers, workers, bar)
        except BaseException as error:
            sweep.request_stop()
            if is_new and function and function.has_been_asked and not function.has_answered:
                _clear_unless_used(parts_of(path))
            if isinstance(error, _core.InputError):
                error.args = (_in_python_terms(str(error)) + own_parts.advice(str(error)),)
            raise
        return load(path)


def _has_work(output: Path) -> bool:
    return parts_of(output).exists() or (output.is_file() and output.stat().st_size > 0)


def _require_whole_to_resume(found: Fingerprint, output: Path) -> None:
    if found.unhashed and _has_work(output):
        raise _core.InputError(
            f"{output}: exists, and may hold the results of another fitness function. This one "
            f"uses objects whose state cannot be hashed: {', '.join(found.unhashed)}.\n"
            f'  If they are the same as before, pass fitness_id="{found.text}" to resume. '
            "If not, choose another output."
        )


def _shard_text(shard: Any) -> str:
    try:
        index, count = shard or (0, 1)
    except (TypeError, ValueError):
        refuse("shard", "two integers, as in (0, 4)", shard)
    return f"{index}/{count}"


def _clear_unless_used(parts: Path) -> None:
    """A function that failed at once will be edited, and its output must not then be refused."""
    if not any(parts.glob("*.part")):
        shutil.rmtree(parts, ignore_errors=True)


def _in_python_terms(message: str) -> str:
    message = message.replace("Choose another -o", "Choose another output")
    message = message.replace("add --allow-different-build", "pass allow_different_build=True")
    message = message.replace("With --extend", "With extend=True")
    if stored := re.search(r'problem\.python is (".*?") there', message):
        message += (
            "\n  The fitness function, or data that it uses, has changed. If its scores are the "
            f"same, pass fitness_id={stored[1]}"
        )
    return message

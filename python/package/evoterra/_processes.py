"""Calls a function in forked processes. They inherit it, so any callable will do."""

import contextlib
import contextvars
import ctypes
import multiprocessing
import os
import queue
import signal
import sys
import threading
import time
import warnings
from collections.abc import Callable
from multiprocessing.connection import Connection
from typing import Any, NamedTuple

import numpy as np

from ._remote_errors import ErrorCarrier

# Quick calls travel together until they take this long. Each journey costs a twentieth of it.
_SECONDS_FOR_A_MESSAGE = 0.002
_PR_SET_PDEATHSIG = 1


class _Job(NamedTuple):
    argument: Any
    on_result: Callable[[Any], None]


class ProcessPool:
    """Within its `with` block, `count` processes call `function`. None outlives the block."""

    def __init__(self, function: Callable[[Any], Any], count: int) -> None:
        self.count = count
        self.errors: list[BaseException] = []
        """What `function` or an `on_result` has raised, and the deaths of processes."""
        self._function = function
        self._carrier = ErrorCarrier()
        self._jobs: queue.SimpleQueue[_Job | None] = queue.SimpleQueue()
        self._workers: list[_Worker] = []
        self._feeders: list[threading.Thread] = []
        self._started, self._closed = threading.Event(), threading.Event()
        # GNU OpenMP hangs in the child of a thread that has used it, so a new thread forks. It gets
        # the caller's context variables, among them NumPy's errstate.
        self._parent = threading.Thread(
            target=contextvars.copy_context().run, args=(self._keep_workers,), daemon=True
        )

    def __enter__(self) -> "ProcessPool":
        try:
            self._parent.start()
            self._started.wait()
            if self.errors:
                raise self.errors[0]
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *_: object) -> None:
        self._closed.set()
        if self._parent.is_alive():
            self._parent.join()

    def submit(self, argument: Any, on_result: Callable[[Any], None]) -> None:
        """Returns at once. Another thread calls `on_result`."""
        self._jobs.put(_Job(argument, on_result))

    def _keep_workers(self) -> None:
        """Linux kills the workers when this thread ends, even if its process is killed."""
        try:
            with warnings.catch_warnings():
                warnings.filterwarnings("ignore", ".*multi-threaded.*fork", DeprecationWarning)
                while len(self._workers) < self.count and not self._closed.is_set():
                    self._workers.append(_Worker(self._function, self._carrier))
            for worker in self._workers:
                feeder = threading.Thread(target=self._feed, args=(worker,), daemon=True)
                feeder.start()
                self._feeders.append(feeder)
        except BaseException as error:
            self.errors.append(error)
        self._started.set()
        self._closed.wait()
        for worker in self._workers:
            self._jobs.put(None)
            worker.kill()
        for feeder in self._feeders:
            feeder.join()
        for worker in self._workers:
            worker.close()

    def _feed(self, worker: "_Worker") -> None:
        calls, seconds = 0, _SECONDS_FOR_A_MESSAGE
        try:
            while jobs := self._take(most=int(_SECONDS_FOR_A_MESSAGE * calls / seconds)):
                began = time.perf_counter()
                results = worker.call([job.argument for job in jobs])
                calls, seconds = calls + len(jobs), seconds + time.perf_counter() - began
                for job, result in zip(jobs, results, strict=True):
                    job.on_result(result)
        except BaseException as error:
            self.errors.append(error)

    def _take(self, most: int) -> list[_Job]:
        """At least one job, and no more than a fair share. None once the pool is closed."""
        jobs = [self._jobs.get()]
        with contextlib.suppress(queue.Empty):
            for _ in range(min(most - 1, self._jobs.qsize() // self.count)):
                jobs.append(self._jobs.get_nowait())
        if self._closed.is_set():
            self._jobs.put(None)
            return []
        return [job for job in jobs if job]


class _Worker:
    def __init__(self, function: Callable[[Any], Any], carrier: ErrorCarrier) -> None:
        self._carrier = carrier
        self._lock = threading.Lock()
        self._pipe, other_end = multiprocessing.Pipe()
        with other_end:
            self._process = multiprocessing.get_context("fork").Process(
                target=_work, args=(function, carrier, other_end, os.getpid())
            )
            self._process.start()
        self._status: int | None = None

    def call(self, arguments: list[Any]) -> list[Any]:
        try:
            self._pipe.send(arguments)
            results, error, warned = self._pipe.recv()
        except (EOFError, OSError):
            raise RuntimeError(
                f"fitness: a worker process {_in_words(self.kill())}. Without processes=, the "
                "function runs in this process, where a debugger can find the cause"
            ) from None
        for packed in warned:
            self._carrier.warn(packed)
        if error:
            raise self._carrier.unpack(error)
        return list(results)

    def kill(self) -> int:
        """Ends the process and those that it has started. Returns its exit status."""
        with self._lock:
            if self._status is None:
                self._process.kill()
                with contextlib.suppress(ProcessLookupError, PermissionError):
                    os.killpg(self._process.pid, signal.SIGKILL)  # type: ignore[arg-type]
                self._process.join()
                self._status = self._process.exitcode or 0
            return self._status

    def close(self) -> None:
        self._pipe.close()


def _in_words(status: int) -> str:
    if status >= 0:
        return f"exited with status {status}"
    cause = "; perhaps memory ran out" if status == -signal.SIGKILL else ""
    return f"was ended by signal {-status} ({signal.strsignal(-status)}{cause})"


def _work(
    function: Callable[[Any], Any], carrier: ErrorCarrier, pipe: Connection, parent: int
) -> None:
    os.setsid()  # Ctrl-C then reaches only the parent, which can end all that a call has started.
    ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, ctypes.c_ulong(signal.SIGKILL))
    if os.getppid() != parent:
        return
    os.register_at_fork(after_in_child=pipe.close)  # Or a child would hide this one's death.
    np.random.seed()  # Or all workers would draw the same noise. `random` does this by itself.
    warned: list[bytes] = []
    warnings.showwarning = lambda *warning: warned.append(carrier.pack_warning(*warning[:4]))
    while True:
        arguments = pipe.recv()
        results, error = [], b""
        try:
            results = [function(argument) for argument in arguments]
        except BaseException as raised:
            error = carrier.pack(raised)
        for stream in (sys.stdout, sys.stderr):
            with contextlib.suppress(AttributeError, OSError, ValueError):
                stream.flush()
        pipe.send((results, error, warned))
        warned.clear()

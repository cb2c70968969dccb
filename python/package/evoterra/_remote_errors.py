"""Brings exceptions and warnings from a forked process to its parent."""

import contextlib
import io
import pickle
import traceback
import warnings
from collections.abc import Iterator
from typing import Any


class WorkerTraceback(Exception):
    """The cause of an exception from a worker process: the text of its traceback there."""


class ErrorCarrier:
    """Make it before the fork. Classes travel by their address, so local ones arrive too."""

    def __init__(self) -> None:
        self._classes = {id(kind): kind for kind in _with_subclasses(BaseException)}
        self._warned: dict[Any, Any] = {}  # So that the filters count the workers as one.

    def pack(self, error: BaseException) -> bytes:
        """An exception that pickle would change is sent in parts, or else as its text."""
        text = "\n" + "".join(traceback.format_exception(error)).rstrip()
        state = {name: value for name, value in vars(error).items() if self._travels(value)}
        arguments = error.args if self._travels(error.args) else (str(error),)
        for form in (error, (type(error), arguments, state)):
            with contextlib.suppress(Exception):
                packed = self._dumps((form, text))
                if str(self.unpack(packed)) == str(error):
                    return packed
        return self._dumps((RuntimeError(traceback.format_exception_only(error)[0].strip()), text))

    def unpack(self, packed: bytes) -> BaseException:
        form, text = self._loads(packed)
        error: BaseException = _assembled(*form) if isinstance(form, tuple) else form
        error.__cause__ = WorkerTraceback(text)
        return error

    def pack_warning(self, message: object, kind: type, file: str, line: int) -> bytes:
        known = next(base for base in kind.__mro__ if id(base) in self._classes)
        return self._dumps((str(message), known, file, line))

    def warn(self, packed: bytes) -> None:
        text, kind, file, line = self._loads(packed)
        warnings.warn_explicit(text, kind, file, line, registry=self._warned)

    def _travels(self, value: object) -> bool:
        try:
            self._loads(self._dumps(value))
        except Exception:
            return False
        return True

    def _dumps(self, value: object) -> bytes:
        classes, stream = self._classes, io.BytesIO()

        class Pickler(pickle.Pickler):
            def persistent_id(self, one: object) -> int | None:
                return id(one) if id(one) in classes else None

        Pickler(stream).dump(value)
        return stream.getvalue()

    def _loads(self, packed: bytes) -> Any:
        classes = self._classes

        class Unpickler(pickle.Unpickler):
            def persistent_load(self, address: int) -> type:
                return classes[address]

        return Unpickler(io.BytesIO(packed)).load()


def _assembled(kind: type[BaseException], arguments: Any, state: dict[str, Any]) -> BaseException:
    """Without a call of `__init__`, whose parameters need not be those of `args`."""
    error = kind.__new__(kind, *arguments)
    error.args = arguments
    vars(error).update(state)
    return error


def _with_subclasses(kind: type[BaseException]) -> Iterator[type]:
    yield kind
    for subclass in kind.__subclasses__():
        yield from _with_subclasses(subclass)

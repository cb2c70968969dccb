"""Tells fitness functions and parts apart, so that a sweep is not resumed with another one.

A fingerprint covers the user's code that a function reaches, and the data that this code names.
Installed libraries count by name alone. A fingerprint is part of each run's id, so the bytes that
are hashed must stay the same from release to release.
"""

import contextlib
import functools
import hashlib
import importlib.machinery
import inspect
import io
import re
import site
import struct
import sys
import sysconfig
from collections.abc import Iterable, Iterator
from types import CodeType, FunctionType, ModuleType
from typing import Any, NamedTuple

import numpy as np

_DEEPEST = 60
_LIBRARIES = (
    sysconfig.get_path("stdlib"),
    *site.getsitepackages(),
    site.getusersitepackages(),
)

# These types hide their state too, but it is no data of the function's. They serve threads or the
# language, count calls, or lead to the world outside, which a fingerprint never covers.
_WITHOUT_DATA = {
    *("_thread.lock", "_thread.RLock", "_thread._local", "_multiprocessing.SemLock"),
    *("_queue.SimpleQueue", "_contextvars.ContextVar", "weakref.ReferenceType", "weakref"),
    *("getset_descriptor", "types.UnionType", "itertools.count"),
    *("_io._IOBase", "_csv.writer", "_socket.socket"),
}


class Fingerprint(NamedTuple):
    text: str
    unhashed: list[str]
    """The types of the objects, and the compiled modules, whose state `text` does not cover."""


# From the fingerprint that a run left a function with, to the one that it found.
_earlier: dict[str, Fingerprint] = {}


@contextlib.contextmanager
def fingerprint(function: object) -> Iterator[Fingerprint]:
    """What the function changes within the block, such as a count of calls, will not count."""
    found = fingerprint_now(function)
    found = _earlier.get(found.text, found)
    try:
        yield found
    finally:
        _earlier.setdefault(fingerprint_now(function).text, found)


def fingerprint_now(function: object) -> Fingerprint:
    walk = _Walk()
    text = walk.digest(function).hex()[:16]
    return Fingerprint(text, sorted(set(walk.unhashed)))


def _is_library(module_name: object) -> bool:
    module = sys.modules.get(module_name) if isinstance(module_name, str) else None
    if module is None or module_name == "__main__":
        return False
    file = vars(module).get("__file__")
    if file is None:
        return vars(module).get("__spec__") is not None
    return str(file).startswith(_LIBRARIES) or module.__name__.partition(".")[0] == "evoterra"


def _is_library_function(value: Any) -> bool:
    """Whether a library exports it under its own name, which is then all that must be known."""
    if not inspect.isroutine(value) or not _is_library(getattr(value, "__module__", None)):
        return False
    return vars(sys.modules[value.__module__]).get(getattr(value, "__name__", "")) is value


def _own_extension(value: object) -> str | None:
    """The compiled module of the user's that `value` is or comes from. Only its name is hashed."""
    if isinstance(value, ModuleType):
        name = value.__name__
    else:
        owner = value if isinstance(value, type) or inspect.isroutine(value) else type(value)
        name = getattr(owner, "__module__", "")
    if not isinstance(name, str) or name not in sys.modules or _is_library(name):
        return None
    file = str(vars(sys.modules[name]).get("__file__"))
    return name if file.endswith(tuple(importlib.machinery.EXTENSION_SUFFIXES)) else None


def _type_name(kind: type) -> str:
    return f"{kind.__module__}.{kind.__name__}".removeprefix("builtins.")


def _is_numba(value: object) -> bool:
    return str(type(value).__module__).startswith("numba.")


def _has_state_outside_dict(kind: type) -> bool:
    """As an extension's object has: it is larger than a plain object with the same pointers."""
    pointers = (kind.__dictoffset__ > 0) + (kind.__weakrefoffset__ > 0)
    return kind.__basicsize__ > object.__basicsize__ + pointers * struct.calcsize("P")


def _numba_parts(function: Any) -> list[object]:
    """What the user wrote. Its pickle has a random id, and whatever has been compiled so far."""
    compiler = getattr(function, "_dispatcher", getattr(function, "gufunc_builder", function))
    signatures = getattr(function, "_sig", None)  # @cfunc
    if not getattr(function, "_can_compile", True):  # @jit with signatures
        signatures = function.nopython_signatures
    elif getattr(function, "_frozen", False):  # @vectorize and @guvectorize with signatures
        signatures = function.types
    options = getattr(compiler, "targetoptions", None)
    return [function.__wrapped__, options, str(signatures), str(getattr(compiler, "locals", None))]


def _names_in(code: CodeType) -> set[str]:
    inner = (_names_in(constant) for constant in code.co_consts if isinstance(constant, CodeType))
    return set(code.co_names).union(*inner)


class _Walk:
    def __init__(self) -> None:
        # The object is kept too, so that its id is not used again.
        self._seen: dict[int, tuple[object, bytes]] = {}
        self._depth = 0
        self._names: set[str] = set()  # That the code seen so far uses.
        self.unhashed: list[str] = []

    def digest(self, value: object) -> bytes:
        if type(value) in (type(None), bool, float, complex, str, type(...)):
            return repr(value).encode()
        if type(value) is int:
            return hex(value).encode()
        if type(value) is bytes:
            return hashlib.sha256(value).digest()
        if id(value) in self._seen:
            return self._seen[id(value)][1]
        self._seen[id(value)] = (value, b"cycle")
        digest = hashlib.sha256(type(value).__name__.encode())
        self._depth += 1
        unhashed_before = len(self.unhashed)
        try:
            if self._depth >= _DEEPEST:
                raise RecursionError
            for part in self._parts(value):
                data = part if isinstance(part, bytes) else self.digest(part)
                digest.update(b"%d:" % len(data))
                digest.update(data)
            if len(self.unhashed) > unhashed_before and _is_library_function(value):
                del self.unhashed[unhashed_before:]
            if extension := _own_extension(value):
                self.unhashed.append(extension)
        except Exception:
            self._note_unhashed(value)
        self._depth -= 1
        self._seen[id(value)] = (value, digest.digest())
        return digest.digest()

    def _note_unhashed(self, value: object) -> None:
        kind = type(value)
        is_buffer = issubclass(kind, io.BytesIO | io.StringIO)
        if is_buffer or _WITHOUT_DATA.isdisjoint(map(_type_name, kind.__mro__)):
            self.unhashed.append(_type_name(kind))

    def _is_known_by_name(self, value: object) -> bool:
        """Whether it is a ufunc of NumPy or SciPy, and the hash has its name."""
        if not isinstance(value, np.ufunc):
            return False
        name = value.__name__
        homes = (sys.modules.get(module) for module in ("numpy", "scipy.special"))
        is_hashed = name in self._names or "__qualname__" in getattr(value, "__dict__", ())
        return is_hashed and any(getattr(home, name, None) is value for home in homes)

    def _parts(self, value: Any) -> Iterable[object]:
        if type(value) in (list, tuple):
            return list(value)
        if type(value) is dict:
            return list(value.items())
        if isinstance(value, set | frozenset):
            return sorted(map(self.digest, value))
        if type(value) is np.ndarray:
            cells = value.tolist() if value.dtype.hasobject else value.tobytes()
            return [str(value.dtype), value.shape, cells]
        if isinstance(value, CodeType):
            return [value.co_code, value.co_consts, value.co_names]
        if isinstance(value, FunctionType):
            return self._function_parts(value)
        if isinstance(value, type):
            return self._class_parts(value)
        if isinstance(value, ModuleType):
            return [value.__name__]
        if inspect.ismethod(value):
            return [value.__func__, value.__self__]
        if isinstance(value, property):
            return [value.fget]
        if isinstance(value, functools.cached_property):
            return [value.func]
        if isinstance(value, re.Pattern):
            return [value.pattern, value.flags]
        if isinstance(value, Iterator):
            self._note_unhashed(value)
            return []
        if _is_numba(value) and hasattr(value, "__wrapped__"):
            return _numba_parts(value)
        return self._object_parts(value)

    def _function_parts(self, function: FunctionType) -> Iterator[object]:
        is_library = _is_library(function.__globals__.get("__name__"))
        yield (function.__module__, function.__qualname__) if is_library else function.__code__
        names = sorted(_names_in(function.__code__))
        self._names.update(names)
        reached = []
        for cell in function.__closure__ or ():
            with contextlib.suppress(ValueError):  # The cell is empty.
                reached.append(cell.cell_contents)
        if not is_library:
            reached += [function.__defaults__, function.__kwdefaults__, vars(function)]
            reached += [function.__globals__[key] for key in names if key in function.__globals__]
        modules = set()
        for value in reached:
            yield value
            if isinstance(value, ModuleType) and not _is_library(value.__name__):
                if value not in modules:
                    reached += [vars(value)[key] for key in names if key in vars(value)]
                modules.add(value)

    def _class_parts(self, kind: type) -> Iterator[object]:
        if _is_numba(kind) and hasattr(kind, "class_type"):  # A @jitclass derives from the user's.
            yield kind.__bases__, str(kind.class_type.struct)
            return
        if _is_library(kind.__module__):
            yield kind.__module__, kind.__qualname__
            return
        yield kind.__bases__
        for name, member in vars(kind).items():
            if not name.startswith(("__", "_abc_")) or isinstance(member, FunctionType):
                yield name, member

    def _object_parts(self, value: Any) -> Iterator[object]:
        yield type(value)
        yield inspect.getattr_static(value, "__wrapped__", None)
        if isinstance(value, staticmethod | classmethod):
            yield value.__func__
            return
        try:
            reduced = value.__reduce_ex__(4)  # What pickle would store.
        except Exception:
            if _has_state_outside_dict(type(value)) and not self._is_known_by_name(value):
                self._note_unhashed(value)
            yield getattr(value, "__dict__", None)
            return
        for part in [reduced] if isinstance(reduced, str) else reduced:
            yield list(part) if isinstance(part, Iterator) else part

"""Tells fitness functions apart, so that a sweep is not resumed with another one.

A fingerprint covers the user's code that a function reaches, and the data that this code names.
Installed libraries count by name alone.
"""

import contextlib
import functools
import hashlib
import inspect
import site
import sys
import sysconfig
from collections.abc import Iterable, Iterator
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numpy as np

_DEEPEST = 60
_LIBRARIES = (
    sysconfig.get_path("stdlib"),
    *site.getsitepackages(),
    site.getusersitepackages(),
)

# From the fingerprint that a run left a function with, to the one that it found.
_earlier: dict[str, str] = {}


@contextlib.contextmanager
def fingerprint(function: object) -> Iterator[str]:
    """What the function changes within the block, such as a count of calls, will not count."""
    found = _Walk().digest(function).hex()[:16]
    found = _earlier.get(found, found)
    try:
        yield found
    finally:
        _earlier.setdefault(_Walk().digest(function).hex()[:16], found)


def _is_library(module_name: object) -> bool:
    module = sys.modules.get(module_name) if isinstance(module_name, str) else None
    if module is None or module_name == "__main__":
        return False
    file = vars(module).get("__file__")
    if file is None:
        return vars(module).get("__spec__") is not None
    return str(file).startswith(_LIBRARIES) or module.__name__.partition(".")[0] == "evoterra"


def _names_in(code: CodeType) -> set[str]:
    inner = (_names_in(constant) for constant in code.co_consts if isinstance(constant, CodeType))
    return set(code.co_names).union(*inner)


class _Walk:
    def __init__(self) -> None:
        # The object is kept too, so that its id is not used again.
        self._seen: dict[int, tuple[object, bytes]] = {}
        self._depth = 0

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
        # Of what cannot be taken apart, such as a lock or an open file, the type has to do.
        with contextlib.suppress(Exception):
            for part in self._parts(value) if self._depth < _DEEPEST else ():
                data = part if isinstance(part, bytes) else self.digest(part)
                digest.update(b"%d:" % len(data))
                digest.update(data)
        self._depth -= 1
        self._seen[id(value)] = (value, digest.digest())
        return digest.digest()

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
        if isinstance(value, Iterator):
            return []
        return self._object_parts(value)

    def _function_parts(self, function: FunctionType) -> Iterator[object]:
        is_library = _is_library(function.__globals__.get("__name__"))
        yield (function.__module__, function.__qualname__) if is_library else function.__code__
        names = sorted(_names_in(function.__code__))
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
            recipe = value.__reduce_ex__(4)  # What pickle would store.
        except Exception:
            yield getattr(value, "__dict__", None)
            return
        for part in [recipe] if isinstance(recipe, str) else recipe:
            yield list(part) if isinstance(part, Iterator) else part

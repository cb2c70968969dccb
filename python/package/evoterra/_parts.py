"""The operators and algorithms that `parts=` adds."""

import contextlib
import inspect
import json
import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np

from . import _core
from ._algorithm_part import Instances
from ._arguments import one_of, refuse
from ._experiment import plain
from ._fingerprint import fingerprint
from ._genomes import Space, space_of

# By role and name.
GivenParts: TypeAlias = Mapping[str, Mapping[str, Callable[..., Any]]]

_SCORES = ("objectives", "errors", "descriptors", "constraints", "equalities", "violation", "sizes")


@dataclass(frozen=True)
class _Role:
    arguments: tuple[str, ...]
    """What every part in the role gets, by position."""
    offered: tuple[str, ...] = ()
    """What it gets if it has a parameter of that name."""
    taken: tuple[str, ...] = ()
    """The settings that the engine reads itself."""


_ROLES = {
    "mutation": _Role(("genome", "rng"), ("space",), ("probability", "weight")),
    "crossover": _Role(("genome", "mate", "rng"), ("space",), ("probability",)),
    "selection": _Role(("fitness", "rng"), _SCORES),
    "initialization": _Role(("space", "rng")),
    "algorithm": _Role(("space", "rng")),
}


class Part:
    """One function or class, and what its signature says."""

    def __init__(self, role: str, name: str, function: Callable[..., Any]) -> None:
        self.role, self.name, self.function = role, name, function
        self.label = f'parts: the {role} "{name}"'
        self.id = ""
        self.wanted: list[str] = []
        """The offered arguments that it takes; for an algorithm, those that `tell` takes."""
        self.settings: dict[str, str] = {}
        """The default of each as JSON, or "" if it has none."""

        taken = ("type", "python", *_ROLES[role].taken)
        if role == "algorithm":
            self._read_methods()
            taken += ("reference", "archive") if "objectives" in self.wanted else ()
        for one in self._further_parameters(function, _ROLES[role].arguments, "f"):
            if one.name in _ROLES[role].offered:
                self.wanted.append(one.name)
            elif one.name in taken:
                raise self._error(f'has a parameter "{one.name}", which evoterra sets; rename it')
            elif one.default is one.empty:
                self.settings[one.name] = ""
            else:
                with contextlib.suppress(_core.InputError):  # No experiment could hold it.
                    self.settings[one.name] = json.dumps(plain(one.default))

    def with_settings(self, settings: str, **offered: Any) -> Callable[..., Any]:
        """Only settings that differ from their defaults are passed, so those keep their types."""
        given = json.loads(settings) | offered
        return lambda *arguments: self.function(*arguments, **given)

    def rows(self, space: Space, genomes: list[Any]) -> Any:
        try:
            return space._rows(genomes)
        except _core.InputError as error:
            raise _core.InputError(f"{self.label} gave a bad genome: {error}") from None

    def _read_methods(self) -> None:
        kind = getattr(self.function, "func", self.function)  # Of a functools.partial.
        if not isinstance(kind, type) or not all(hasattr(kind, name) for name in ("ask", "tell")):
            raise self._error("must be a class with ask(self) and tell(self, genomes, fitness)")
        tell = inspect.getattr_static(kind, "tell")
        arguments = ("self", "genomes", "fitness")[isinstance(tell, staticmethod) :]
        for one in self._further_parameters(inspect.unwrap(tell), arguments, "tell"):
            if one.name in _SCORES:
                self.wanted.append(one.name)
            elif one.default is one.empty:
                raise self._error(f'has "{one.name}" in tell, but may take only {[*_SCORES]}')

    def _further_parameters(
        self, function: Any, arguments: tuple[str, ...], called: str
    ) -> list[inspect.Parameter]:
        called = "__init__" if called == "f" and self.role == "algorithm" else called
        expected = f"{called}({', '.join(arguments)}, ...)"
        try:
            signature = inspect.signature(function)
        except ValueError:  # A compiled function need not say.
            return []
        except TypeError:
            raise self._error(f"must be a function, as in {expected}") from None
        try:
            bound = signature.bind_partial(*arguments).arguments
        except TypeError:
            bound = {"rng": None}
        if bound.get("rng", "rng") != "rng" or ("rng" in signature.parameters.keys() - bound):
            raise self._error(f"takes ({', '.join(signature.parameters)}); write {expected}")
        return [
            one
            for one in signature.parameters.values()
            if one.name not in bound and one.kind in (one.POSITIONAL_OR_KEYWORD, one.KEYWORD_ONLY)
        ]

    def _error(self, reason: str) -> _core.InputError:
        return _core.InputError(f"{self.label} {reason}")


class Parts:
    """Answers the engine's calls by a user's parts."""

    def __init__(self, given: GivenParts | None, ids: Mapping[str, str] | None) -> None:
        example = 'a dict such as {"mutation": {"mine": f}}'
        if not isinstance(given, Mapping | None):
            refuse("parts", example, given)
        self.all: list[Part] = []
        for role, named in (given or {}).items():
            one_of("parts", role, [*_ROLES])
            if not isinstance(named, Mapping) or not all(isinstance(key, str) for key in named):
                refuse("parts", example, {role: named})
            self.all += [Part(role, name, function) for name, function in named.items()]
        names = {part.name for part in self.all}
        if not isinstance(ids, Mapping | None) or not names.issuperset(ids or ()):
            refuse("part_ids", f"a dict whose keys are among {sorted(names)}", ids)
        for part in self.all:
            part.id = str((ids or {}).get(part.name, ""))
        self._instances = Instances()

    @contextlib.contextmanager
    def identified(self, resumed: Path | None) -> Iterator[None]:
        """Gives each part that has no id its fingerprint, which must be whole to resume."""
        with contextlib.ExitStack() as stack:
            for part in (part for part in self.all if not part.id):
                found = stack.enter_context(fingerprint(part.function))
                if found.unhashed and resumed:
                    raise _core.InputError(
                        f"{resumed}: exists, and may hold the results of another {part.role} "
                        f'"{part.name}". This one uses objects whose state cannot be hashed: '
                        f"{', '.join(found.unhashed)}.\n  If they are the same as before, pass "
                        f'part_ids={{"{part.name}": "{found.text}"}} to resume. If not, choose '
                        "another output."
                    )
                part.id = found.text
            yield

    def declaration(self) -> str:
        """For python/src/parts.cpp."""
        keys = ("role", "name", "label", "id", "wanted", "settings")
        return json.dumps([{key: getattr(part, key) for key in keys} for part in self.all])

    def advice(self, refusal: str) -> str:
        """What to add to the refusal of an output that another version of a part began."""
        lines = ""
        for part in self.all:
            here = re.escape(json.dumps(part.id))
            if changed := re.search(rf'\.python is ("[^"]*") there and {here} here', refusal):
                lines += (
                    f'\n  The {part.role} "{part.name}", or data that it uses, has changed. If it '
                    "still makes the same genomes wherever it worked before, pass "
                    f'part_ids={{"{part.name}": {changed[1]}}}'
                )
        return lines

    def __call__(self, call: _core.Call) -> Any:
        index, settings, description, question = call.question()
        part = self.all[index]
        if part.role == "selection":
            return _select(part, settings, *question)
        space = space_of(description)
        if part.role == "algorithm":
            return self._instances.answer(part, settings, space, *question)
        seeds, *parents = question
        function = part.with_settings(settings, **dict.fromkeys(part.wanted, space))
        arguments = [list(map(space._genome, rows)) for rows in parents] or [[space] * len(seeds)]
        return part.rows(space, list(map(function, *arguments, map(np.random.default_rng, seeds))))


def _select(part: Part, settings: str, seed: int, scores: dict[str, Any]) -> int:
    fitness = scores.pop("fitness")
    index = part.with_settings(settings, **scores)(fitness, np.random.default_rng(seed))
    is_index = isinstance(index, int | np.integer) and not isinstance(index, bool)
    if not is_index or not 0 <= index < len(fitness):
        raise _core.InputError(
            f"{part.label} must return one index from 0 to {len(fitness) - 1}, but returned "
            f"{index!r:.80}"
        )
    return int(index)

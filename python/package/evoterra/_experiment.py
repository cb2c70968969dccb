"""Turns a dict or a path into what the runner reads."""

import json
import math
import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from . import _core

_DEEPEST = 64


@dataclass
class Experiment:
    document: dict[str, Any]
    directory: Path
    origin: str
    overrides: list[str] = field(default_factory=list)

    @staticmethod
    def read(source: Mapping[str, Any] | str | os.PathLike[str]) -> "Experiment":
        if isinstance(source, Mapping):
            return Experiment(plain(source), Path.cwd(), "experiment")
        if not isinstance(source, str | os.PathLike):
            raise TypeError(f"experiment: expected a dict or a path, not {type(source).__name__}")
        path = Path(source).expanduser()
        document = json.loads(_core.read_experiment(os.fsencode(path)))
        origin = os.fsencode(path).decode(errors="replace")
        if not isinstance(document, dict):
            raise _core.InputError(f'{origin}: expected an object: {{"problem": ...}}')
        return Experiment(document, path.absolute().parent, origin)

    def score_by(self, fitness_id: str, way: str = "fitness=") -> None:
        """Hands the scoring to a Python function. An override reaches swept problems too."""
        problem = self._problem()
        kind = problem.get("type")
        if kind is None:
            self.overrides.append("problem.type=python")
        elif kind == "terrain_program":
            problem.pop("fitness", None)
        elif kind != "python":
            raise _core.InputError(
                f'{self.origin}: problem.type: "{kind}" has a fitness of its own; with {way}, '
                'leave the type out, or use "terrain_program"'
            )
        self.overrides.append("problem.python=" + json.dumps(fitness_id))

    def require_own_fitness(self) -> None:
        problem = self._problem()
        if "python" in problem or ("genome" in problem and problem.get("type") in (None, "python")):
            raise _core.InputError(
                f"{self.origin}: problem: needs a function, as in evoterra.run(..., fitness=f), "
                'or a "type" that has a fitness of its own'
            )

    def _problem(self) -> dict[str, Any]:
        problem = self.document.get("problem")
        if isinstance(problem, str):
            problem = self.document["problem"] = {"type": problem}
        return problem if isinstance(problem, dict) else {}


def plain(value: object, keys: Sequence[str] = ()) -> Any:
    """A copy of `value` that holds only what JSON can."""
    if len(keys) > _DEEPEST:
        raise _core.InputError(f"experiment: {keys[0]}: is nested more than {_DEEPEST} deep")
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    if isinstance(value, np.floating):
        value = float(value)
    elif hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, Mapping):
        return {str(key): plain(item, [*keys, str(key)]) for key, item in value.items()}
    if isinstance(value, str | int | None) or (isinstance(value, float) and math.isfinite(value)):
        return value
    if isinstance(value, Sequence) and not isinstance(value, bytes):
        return [plain(item, [*keys, str(index)]) for index, item in enumerate(value)]
    found = value if isinstance(value, float) else f"a {type(value).__name__}"
    raise _core.InputError(
        f"experiment: {'.'.join(keys)}: expected a finite number, a text, a path, a list or a "
        f"dict, but found {found}"
    )

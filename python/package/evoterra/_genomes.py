"""Genomes as Python has them, and as the engine takes them: rows of numbers, or programs' texts."""

import contextlib
import copy
import functools
import json
import math
import numbers
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._answers import describe
from ._core import InputError
from ._program import Program, Tree, text_of


class Space:
    """What genomes a problem has. The attributes that do not apply to its `type` are empty."""

    __module__ = "evoterra"

    type: str
    """"real", "bits", "integer", "permutation", "mixed" or "program"."""
    length: int
    lower: NDArray[Any]
    """The lowest value of each gene; -inf if it has none."""
    upper: NDArray[Any]
    start: NDArray[Any]
    """The range in which each gene starts, as two rows: `low, high = space.start`."""
    variables: dict[str, dict[str, list[Any]]]
    """Of a mixed genome, as the experiment has them."""
    inputs: list[str]
    terminals: list[str]
    """The inputs that evolution may use, and "constant" if it may use those."""
    functions: dict[str, int]
    """Those that evolution may use, with their numbers of arguments."""
    max_depth: int
    max_size: int

    def __init__(self, description: Mapping[str, Any]) -> None:
        self.type = description["type"]
        self.length = description.get("length", 0)
        self.variables = description.get("variables", {})
        self.inputs = description.get("inputs", [])
        self.terminals = description.get("terminals", [])
        self.functions = description.get("functions", {})
        self.max_depth = description.get("max_depth", 0)
        self.max_size = description.get("max_size", 0)

        kind = np.float64 if self.type in ("real", "mixed") else np.int64
        bounds = [
            (-math.inf if low is None else low, math.inf if high is None else high)
            for low, high in description.get("bounds", [(0, 0)])
        ]
        shape = (2, self.length)
        self.lower, self.upper = np.broadcast_to(np.array(bounds, kind).T, shape)
        self.start = np.broadcast_to(np.array(description.get("start", bounds), kind).T, shape)

    def sample(self, rng: np.random.Generator) -> Any:
        """A random genome: uniform within `start`, or a program of depth 4 at most."""
        low, high = self.start
        if self.type == "real":
            return rng.uniform(low, high)
        if self.type == "permutation":
            return rng.permutation(self.length)
        if self.type == "mixed":
            return {name: _draw(variable, rng) for name, variable in self.variables.items()}
        if self.type == "program":
            tree, _ = self._grow(min(self.max_depth, 4), self.max_size, rng)
            return Program._unparsed(text_of(tree), self.inputs)
        return rng.integers(low, high, endpoint=True)

    def __repr__(self) -> str:
        size = f"inputs {self.inputs}" if self.type == "program" else f"length {self.length}"
        return f"<evoterra.Space {self.type!r} with {size}>"

    def _grow(self, depth: int, room: int, rng: np.random.Generator) -> tuple[Tree, int]:
        """A tree of at most `room` nodes, and the room that is left."""
        fitting = [name for name, arity in self.functions.items() if depth > 0 and arity < room]
        names = [*self.terminals, *fitting]
        name = names[rng.integers(len(names))]
        if name not in fitting:
            return rng.random() if name == "constant" else name, room - 1
        tree: list[Tree] = [name]
        room -= 1 + self.functions[name]
        for _ in range(self.functions[name]):
            argument, room = self._grow(depth - 1, room + 1, rng)
            tree.append(argument)
        return tuple(tree), room

    def _genome(self, row: Any) -> Any:
        """What a user gets for one of the engine's genomes."""
        if self.type == "program":
            return Program._of(row)
        if self.type != "mixed":
            return row
        genome = {}
        for (name, variable), gene in zip(self.variables.items(), row.tolist(), strict=True):
            if "choice" in variable:
                gene = _own(variable["choice"][int(gene)])
            genome[name] = int(gene) if "integer" in variable else gene
        return genome

    def _batch(self, rows: Any) -> Any:
        """The same for several, as `batch=True` has them."""
        if self.type == "program":
            return list(map(Program._of, rows))
        if self.type != "mixed":
            return rows
        columns = {
            name: _column(variable, genes)
            for (name, variable), genes in zip(self.variables.items(), rows.T, strict=True)
        }
        batch = np.empty(len(rows), [(name, column.dtype) for name, column in columns.items()])
        for name, column in columns.items():
            batch[name] = column
        return batch

    def _rows(self, genomes: Sequence[Any]) -> NDArray[np.float64] | list[str]:
        """What the engine takes for a user's genomes. A gene beyond a bound is moved to it."""
        if self.type == "program":
            return list(map(text_of, genomes))
        read = self._mixed_genes if self.type == "mixed" else self._vector
        rows = np.array(list(map(read, genomes)), np.float64).reshape(-1, self.length)
        self._require(np.isfinite(rows), rows, "a finite number")
        if self.type == "bits":
            self._require((rows == 0) | (rows == 1), rows, "0 or 1")
        elif self.type in ("integer", "permutation"):
            self._require(rows == np.rint(rows), rows, "a whole number")
        if self.type == "permutation":  # The engine checks the rest, and nothing is to be mended.
            return rows.clip(-(2**53), 2**53)
        return rows.clip(self.lower, self.upper)

    def _vector(self, genome: Any) -> NDArray[Any]:
        try:
            genes = np.asarray(genome)
        except ValueError:  # Its items differ in shape.
            genes = np.asarray(None)
        if genes.shape != (self.length,) or genes.dtype.kind not in "biuf":
            found = describe(genes if genes.ndim else genome)
            kind = "" if genes.dtype.kind in "biuf" or not genes.ndim else " that holds no numbers"
            raise InputError(f"expected a vector of {self.length} numbers, but found {found}{kind}")
        return genes

    def _mixed_genes(self, genome: Any) -> list[float]:
        if isinstance(genome, np.void) and genome.dtype.names:
            genome = dict(zip(genome.dtype.names, genome.item(), strict=True))
        if not isinstance(genome, Mapping) or genome.keys() != self.variables.keys():
            found = f"the keys {[*genome]}" if isinstance(genome, Mapping) else describe(genome)
            raise InputError(
                f"expected a dict with the keys {[*self.variables]}, but found {found}"
            )
        return [_gene(name, variable, genome[name]) for name, variable in self.variables.items()]

    @staticmethod
    def _require(is_right: NDArray[np.bool_], rows: NDArray[np.float64], expected: str) -> None:
        if not is_right.all():
            row, gene = np.argwhere(~is_right)[0]
            raise InputError(f"gene {gene}: expected {expected}, but found {rows[row, gene]:g}")


@functools.lru_cache(maxsize=64)
def space_of(description: str) -> Space:
    return Space(json.loads(description))


def genome_from_text(text: str, problem: Mapping[str, Any]) -> Any:
    """The genome as a fitness function gets it; else an array for a vector, or its text."""
    genome = problem.get("genome")
    kind = genome.get("type") if isinstance(genome, Mapping) else None
    if kind == "program" and "inputs" in problem["genome"]:
        return Program._unparsed(text, problem["genome"]["inputs"])
    if kind == "mixed" and text.startswith("{"):
        return json.loads(text)
    if text.startswith("["):
        with contextlib.suppress(TypeError, ValueError):  # A plug-in's genome may be any text.
            whole = kind in ("integer", "permutation")
            return np.array(json.loads(text), np.int64 if whole else np.float64)
    if "functions" not in problem and set(text) <= {"0", "1"}:
        return np.array(list(map(int, text)), np.int64)
    return text


def _own(choice: Any) -> Any:
    """A user may change a genome, and the space is shared."""
    return copy.deepcopy(choice) if isinstance(choice, list | dict) else choice


def _draw(variable: dict[str, list[Any]], rng: np.random.Generator) -> Any:
    ((kind, values),) = variable.items()
    if kind == "choice":
        return _own(values[rng.integers(len(values))])
    low, high = values
    if kind == "integer":
        return int(rng.integers(low, high, endpoint=True))
    if kind == "log_uniform":
        return min(low * (high / low) ** rng.random(), high)
    return rng.uniform(low, high)


def _column(variable: dict[str, list[Any]], genes: NDArray[np.float64]) -> NDArray[Any]:
    if "choice" not in variable:
        return genes.astype(np.int64) if "integer" in variable else genes
    choices = variable["choice"]
    kinds = set(map(type, choices))
    indexes = genes.astype(np.int64)
    if kinds <= {int, float} or kinds in ({str}, {bool}):
        return np.array(choices).take(indexes)
    return np.fromiter((_own(choices[index]) for index in indexes), object)


def _gene(name: str, variable: dict[str, list[Any]], value: Any) -> float:
    if isinstance(value, np.generic):
        value = value.item()
    if "choice" in variable:
        for index, choice in enumerate(variable["choice"]):
            if isinstance(value, bool) == isinstance(choice, bool) and np.array_equal(
                value, choice
            ):
                return index
        expected = f"one of {variable['choice']}"
    else:
        is_number = isinstance(value, numbers.Real) and math.isfinite(value)
        if is_number and ("integer" not in variable or value == int(value)):
            return float(value)
        expected = "a whole number" if "integer" in variable else "a finite number"
    raise InputError(f"{name}: expected {expected}, but found {value!r:.80}")

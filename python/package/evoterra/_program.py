"""Program genomes."""

import functools
import numbers
import re
from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from . import _core

# A constant, an input's name, or a function's name followed by its arguments.
Tree: TypeAlias = float | str | tuple[Any, ...]


class Program:
    """A program genome. Call it with an array, or a number, for each input, in order.

    `Program("plus(x,sin(y))", ["x", "y"])` reads one from its text.
    """

    __module__ = "evoterra"

    text: str
    inputs: tuple[str, ...]

    def __init__(self, text: str, inputs: Sequence[str]) -> None:
        self._adopt(_core.parse_program(text, list(inputs)))

    @classmethod
    def _of(cls, parsed: _core.Program) -> "Program":
        return cls.__new__(cls)._adopt(parsed)

    @classmethod
    def _unparsed(cls, text: str, inputs: Sequence[str]) -> "Program":
        program = cls.__new__(cls)
        program.text, program.inputs = text, tuple(inputs)
        return program

    def _adopt(self, parsed: _core.Program) -> "Program":
        self.text, self.inputs, self._parsed = parsed.text(), tuple(parsed.inputs()), parsed
        return self

    @functools.cached_property
    def _parsed(self) -> _core.Program:
        return _core.parse_program(self.text, list(self.inputs))

    def __call__(self, *inputs: ArrayLike) -> Any:
        """The inputs are broadcast against each other. Numbers alone give a number."""
        if len(inputs) != len(self.inputs):
            raise TypeError(
                f"the program takes {len(self.inputs)} inputs ({', '.join(self.inputs)}), but got "
                f"{len(inputs)}"
            )
        arrays = [np.asarray(one) for one in inputs]
        for name, array in zip(self.inputs, arrays, strict=True):
            if array.dtype.kind not in "biuf":
                raise TypeError(f'the input "{name}" must hold real numbers, not {array.dtype}')
        if len({array.shape for array in arrays}) > 1:
            arrays = list(np.broadcast_arrays(*arrays))
        values = self._parsed.evaluate(arrays)
        return values if values.ndim else float(values)

    @property
    def formula(self) -> str:
        """For reading, such as "x + sin(y)". It leaves out the functions' cases for zero."""
        return self._parsed.formula()

    @property
    def size(self) -> int:
        """The number of nodes."""
        return self._parsed.size()

    @property
    def depth(self) -> int:
        """A lone terminal has depth 0."""
        return self._parsed.depth()

    @property
    def tree(self) -> Tree:
        """As nested tuples, such as ("plus", "x", ("sin", 0.5))."""
        calls: list[list[Tree]] = [[]]
        for word in re.findall(r"[^(),]+\(?|\)", self.text):
            if word.endswith("("):
                calls.append([word[:-1]])
            elif word == ")":
                call = tuple(calls.pop())
                calls[-1].append(call)
            else:
                calls[-1].append(float(word) if word[0] in "-.0123456789" else word)
        return calls[0][0]

    def __getstate__(self) -> dict[str, Any]:
        return {"text": self.text, "inputs": self.inputs}

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Program) and self.__getstate__() == other.__getstate__()

    def __hash__(self) -> int:
        return hash(self.text)

    def __str__(self) -> str:
        return self.text

    def __repr__(self) -> str:
        return f"Program({self.text!r}, {list(self.inputs)!r})"


def text_of(program: object) -> str:
    """Of a Program, a text or a tree."""
    if isinstance(program, Program | str):
        return str(program)
    if isinstance(program, numbers.Real):
        return repr(float(program))
    if isinstance(program, tuple | list) and program and isinstance(program[0], str):
        return f"{program[0]}({','.join(map(text_of, program[1:]))})"
    raise _core.InputError(
        f'expected a program, its text, or a tree such as ("sin", "x"), but found {program!r:.80}'
    )

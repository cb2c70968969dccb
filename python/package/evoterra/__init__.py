"""Evolutionary computation that repeats to the bit: sweeps, their results, and terrain tools."""

from typing import TYPE_CHECKING

from . import _processor  # noqa: F401  (First, since the rest may not run on this processor.)

# isort: split
from ._callback import Generation
from ._core import InputError
from ._core import version as __version__
from ._exports import fill, masks, resample
from ._fitness import Context
from ._generators import landscape, mountains
from ._genomes import Space
from ._individual import Individual
from ._measure import measure
from ._optimizer import Optimizer
from ._program import Program
from ._results import Results, load
from ._run import run
from ._terrain import Accessibility, accessibility, erode, render, slope

if TYPE_CHECKING:
    from ._regressor import SymbolicRegressor as SymbolicRegressor
else:

    def __getattr__(name: str) -> type:
        """Only SymbolicRegressor needs scikit-learn, so it is imported when it is asked for."""
        if name != "SymbolicRegressor":
            raise AttributeError(f"module 'evoterra' has no attribute {name!r}")
        from ._regressor import SymbolicRegressor

        return SymbolicRegressor


__all__ = [
    "Accessibility",
    "Context",
    "Generation",
    "Individual",
    "InputError",
    "Optimizer",
    "Program",
    "Results",
    "Space",
    "__version__",
    "accessibility",
    "erode",
    "fill",
    "landscape",
    "load",
    "masks",
    "measure",
    "mountains",
    "render",
    "resample",
    "run",
    "slope",
]

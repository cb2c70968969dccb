"""Compares two samples by their ratio, and turns its interval into a verdict."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import stats

Sample = NDArray[np.float64]

HOLDS, FAILS, UNDECIDED = "holds", "does not hold", "undecided"
LEVEL = 0.05
MARGIN = 1.1  # A ratio within this factor of 1 is of no practical weight.


@dataclass(frozen=True)
class Ratio:
    estimate: float
    low: float
    high: float
    p: float

    @staticmethod
    def of(first: ArrayLike, second: ArrayLike) -> "Ratio":
        """Hodges and Lehmann's estimate for positive samples, with the Mann-Whitney interval."""
        a, b = np.asarray(first, dtype=float), np.asarray(second, dtype=float)
        ratios = np.sort(np.divide.outer(a, b), axis=None)
        spread = np.sqrt(ratios.size * (a.size + b.size + 1) / 12)
        outside = int(np.floor(ratios.size / 2 - stats.norm.isf(LEVEL / 2) * spread - 0.5))
        low, high = (ratios[outside], ratios[-1 - outside]) if outside >= 0 else (0, np.inf)
        p = stats.mannwhitneyu(a, b, method="asymptotic").pvalue
        return Ratio(float(np.exp(np.median(np.log(ratios)))), low, high, p)

    def __str__(self) -> str:
        return f"{self.estimate:.2f} ({self.low:.2f} to {self.high:.2f}; p = {self.p:.2g})"

    def is_below_one(self) -> str:
        if self.high < 1:
            return HOLDS
        return FAILS if self.low > 1 / MARGIN else UNDECIDED

    def is_about_one(self) -> str:
        if self.low > 1 / MARGIN and self.high < MARGIN:
            return HOLDS
        return FAILS if self.low > 1 or self.high < 1 else UNDECIDED


def holm(p_values: list[float]) -> list[float]:
    order = np.argsort(p_values)
    adjusted = np.empty(len(order))
    adjusted[order] = np.maximum.accumulate(np.sort(p_values) * np.arange(len(order), 0, -1))
    return [min(1.0, p) for p in adjusted]

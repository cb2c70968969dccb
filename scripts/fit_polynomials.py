#!/usr/bin/env python3
"""Prints the tables of gp/src/kernels/constants.hpp, computed in exact fractions.

Each polynomial is a long Taylor series, shortened by Chebyshev economisation.
"""

from fractions import Fraction
from math import factorial

TERMS = 40
Polynomial = list[Fraction]  # The constant term comes first.


def chebyshev(degree: int, low: Fraction, high: Fraction) -> Polynomial:
    """The Chebyshev polynomial that swings between -1 and 1 from `low` to `high`."""
    zero = Fraction(0)
    offset, slope = (low + high) / (low - high), 2 / (high - low)
    older, old = [Fraction(1)], [offset, slope]
    for _ in range(degree - 1):
        terms = zip([*old, zero], [zero, *old], [*older, zero, zero], strict=True)
        older, old = old, [2 * (offset * a + slope * b) - c for a, b, c in terms]
    return old


def economise(series: Polynomial, terms: int, low: Fraction, high: Fraction) -> Polynomial:
    while len(series) > terms:
        swing = chebyshev(len(series) - 1, low, high)
        share = series[-1] / swing[-1]
        series = [a - share * b for a, b in zip(series[:-1], swing[:-1], strict=True)]
    return series


def arctan_of_inverse(n: int) -> Fraction:
    return sum(
        (Fraction((-1) ** k, (2 * k + 1) * n ** (2 * k + 1)) for k in range(300)), Fraction()
    )


def main() -> None:
    ks = range(TERMS)
    # name: the series, its interval, and the terms kept for double and for float
    fits = {
        "sine": ([Fraction(-((-1) ** k), factorial(2 * k + 3)) for k in ks], "0", "0.63", 6, 3),
        "cosine": ([Fraction((-1) ** k, factorial(2 * k + 4)) for k in ks], "0", "0.63", 6, 3),
        "arctangent": ([Fraction(-((-1) ** k), 2 * k + 3) for k in ks], "0", "0.172", 11, 5),
        "exponential": ([Fraction(1, factorial(k + 2)) for k in ks], "-0.347", "0.347", 10, 5),
        "logarithm": ([Fraction(2, 2 * k + 3) for k in ks], "0", "0.0295", 8, 3),
    }
    for name, (series, low, high, *lengths) in fits.items():
        for kind, terms in zip(("double", "float"), lengths, strict=True):
            fit = economise(series, terms, Fraction(low), Fraction(high))
            digits = 17 if kind == "double" else 9
            values = ", ".join(f"{float(value):.{digits}g}" for value in fit)
            print(f"{kind} {name}[] = {{{values}}};")

    pi = 16 * arctan_of_inverse(5) - 4 * arctan_of_inverse(239)  # Machin's formula
    words = (int(2 / pi * 2 ** (64 * word)) % 2**64 for word in range(20))
    print(f"two_over_pi[] = {{{', '.join(f'{word:#018x}' for word in words)}}};")


if __name__ == "__main__":
    main()

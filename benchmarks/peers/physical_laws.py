"""Twenty laws of physics, in units that leave their constants far from round."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy import cos, exp, log, sin, sqrt
from numpy.typing import NDArray

Values = NDArray[np.float64]


@dataclass(frozen=True)
class Law:
    name: str
    formula: Callable[..., Values]
    ranges: list[tuple[float, float]]

    def sample(self, rows: int, random: np.random.Generator) -> tuple[Values, Values]:
        inputs = np.column_stack([random.uniform(low, high, rows) for low, high in self.ranges])
        return inputs, self.formula(*inputs.T)


LAWS = [
    Law("Gravitation", lambda m, n, r: 6.674 * m * n / r**2, [(1, 9), (1, 9), (1, 4)]),
    Law("Mechanical energy", lambda m, v, h: m * (v**2 / 2 + 9.81 * h), [(1, 9), (0, 20), (0, 30)]),
    Law("Kepler's third law", lambda a, m: 365.26 * sqrt(a**3 / m), [(0.4, 10), (0.5, 3)]),
    Law("Arrhenius", lambda a, e, t: a * exp(-120.27 * e / t), [(1, 9), (2, 12), (280, 600)]),
    Law("Barometric", lambda h, t: 101.325 * exp(-0.03416 * h / t), [(0, 12_000), (220, 310)]),
    Law(
        "Van der Waals",
        lambda t, v: 0.08206 * t / (v - 0.0427) - 3.592 / v**2,
        [(300, 600), (0.1, 1)],
    ),
    Law("Relativistic mass", lambda m, v: m / sqrt(1 - (v / 299.79) ** 2), [(1, 5), (0, 270)]),
    Law(
        "Doppler",
        lambda f, u, v: f * (343.2 + u) / (343.2 - v),
        [(200, 900), (0, 150), (0, 200)],
    ),
    Law("Planck", lambda w, t: 119.1 / (w**5 * (exp(14.388 / (w * t)) - 1)), [(1, 4), (2, 6)]),
    Law("Damped oscillator", lambda a, t: a * exp(-0.37 * t) * cos(2.41 * t), [(1, 5), (0, 5)]),
    Law("Range of a throw", lambda v, a: v**2 * sin(0.034907 * a) / 9.81, [(5, 30), (5, 85)]),
    Law("Malus", lambda i, a: i * (0.043 + 0.87 * cos(0.017453 * a) ** 2), [(1, 9), (0, 180)]),
    Law("Impedance", lambda r, f: sqrt(r**2 + (0.2953 * f - 723.4 / f) ** 2), [(5, 30), (15, 150)]),
    Law(
        "Lennard-Jones",
        lambda e, r: 4 * e * ((3.405 / r) ** 12 - (3.405 / r) ** 6),
        [(0.5, 2), (3.3, 7)],
    ),
    Law(
        "Fermi-Dirac",
        lambda e, m, t: 1 / (exp(11.605 * (e - m) / t) + 1),
        [(0, 100), (30, 70), (100, 400)],
    ),
    Law(
        "Charging a capacitor",
        lambda v, t, r: v * (1 - exp(-t / (0.47 * r))),
        [(1, 12), (0, 5), (2, 10)],
    ),
    Law(
        "Stefan-Boltzmann",
        lambda e, t, s: 5.67e-8 * e * (t**4 - s**4),
        [(0.1, 1), (300, 600), (250, 450)],
    ),
    Law(
        "Tsiolkovsky",
        lambda u, m, n, t: u * log(m / n) - 0.00981 * t,
        [(2, 4.5), (20, 90), (3, 15), (50, 300)],
    ),
    Law("Sutherland", lambda t, d: 1.458 * t**1.5 / ((t + 110.4) * d), [(100, 1500), (0.5, 2)]),
    Law(
        "Maxwell's speeds",
        lambda v, t: 4.931 * v**2 * exp(-1.684 * v**2 / t) / t**1.5,
        [(0, 4), (1, 6)],
    ),
]

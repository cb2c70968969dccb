"""Three constrained designs and a round trip, for both sides of the benchmark.

As a script it is evoterra's worker: `design_problems.py NAME`, or `design_problems.py CITIES`.
"""

import json
import math
import random
import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise

Answer = tuple[float, list[float]]  # The cost, and constraints that hold at 0 or less.


def pressure_vessel(shell: float, head: float, radius: float, length: float) -> Answer:
    """The two thicknesses are in sixteenths of an inch."""
    shell, head = shell / 16, head / 16
    cost = 0.6224 * shell * radius * length + 1.7781 * head * radius**2
    cost += shell**2 * (3.1661 * length + 19.84 * radius)
    volume = math.pi * radius**2 * (length + 4 / 3 * radius)
    return cost, [0.0193 * radius - shell, 0.00954 * radius - head, 1 - volume / 1_296_000]


def welded_beam(weld: float, seam: float, height: float, width: float) -> Answer:
    direct = 6000 / (math.sqrt(2) * weld * seam)
    arm = math.hypot(seam, weld + height) / 2
    inertia = math.sqrt(8) * weld * seam * (seam**2 / 12 + (weld + height) ** 2 / 4)
    torsion = 6000 * (14 + seam / 2) * arm / inertia
    shear = math.sqrt(direct**2 + direct * torsion * seam / arm + torsion**2)
    bending = 504_000 / (width * height**2)
    deflection = 2.1952 / (width * height**3)
    buckling = 4.013 * 30e6 * height * width**3 / (6 * 196) * (1 - height / 28 * math.sqrt(0.625))
    cost = 1.10471 * weld**2 * seam + 0.04811 * height * width * (14 + seam)
    stresses = [shear / 13_600 - 1, bending / 30_000 - 1, 1 - buckling / 6000]
    return cost, [*stresses, weld - width, 0.125 - weld, deflection - 0.25]


def speed_reducer(*x: float) -> Answer:
    face, module, teeth, span1, span2, shaft1, shaft2 = x
    pitch = module * teeth
    weight = 0.7854 * face * module**2 * (3.3333 * teeth**2 + 14.9334 * teeth - 43.0934)
    limits = [27 / (face * module * pitch), 397.5 / (face * pitch**2), pitch / 40]
    limits += [5 * module / face, face / (12 * module)]
    shafts = [(span1, shaft1, 16.9e6, 110, 1.5), (span2, shaft2, 157.5e6, 85, 1.1)]
    for span, shaft, torque, strength, clearance in shafts:
        weight += shaft**2 * (7.4777 * shaft + 0.7854 * span - 1.508 * face)
        stress = math.sqrt((745 * span / pitch) ** 2 + torque) / (strength * shaft**3)
        limits += [1.93 * span**3 / (pitch * shaft**4), stress, (clearance * shaft + 1.9) / span]
    return weight, [limit - 1 for limit in limits]


@dataclass(frozen=True)
class Design:
    function: Callable[..., Answer]
    bounds: list[tuple[float, float]]
    whole: set[int]  # The positions of the variables that are whole numbers.
    optimum: float


DESIGNS = {
    "pressure vessel": Design(
        pressure_vessel, [(1, 99), (1, 99), (10, 200), (10, 200)], {0, 1}, 6059.714335048
    ),
    "welded beam": Design(
        welded_beam, [(0.1, 2), (0.1, 10), (0.1, 10), (0.1, 2)], set(), 1.724852308597
    ),
    "speed reducer": Design(
        speed_reducer,
        [(2.6, 3.6), (0.7, 0.8), (17, 28), (7.3, 8.3), (7.3, 8.3), (2.9, 3.9), (5, 5.5)],
        {2},
        2994.471066147,
    ),
}


def tour_length(cities: int) -> Callable[[Sequence[int]], float]:
    """Of a round trip through random points of the unit square."""
    draw = random.Random(1000 + cities).random
    points = [(draw(), draw()) for _ in range(cities)]
    distances = [[math.dist(a, b) for b in points] for a in points]
    return lambda tour: math.fsum([distances[a][b] for a, b in pairwise([*tour, tour[0]])])


def serve(name: str) -> None:
    length = tour_length(int(name)) if name.isdigit() else None
    for genome in map(json.loads, sys.stdin):
        if length:
            print(length(genome), flush=True)
            continue
        values = genome.values() if isinstance(genome, dict) else genome
        cost, constraints = DESIGNS[name].function(*values)
        print(json.dumps({"fitness": cost, "constraints": constraints}), flush=True)


if __name__ == "__main__":
    serve(sys.argv[1])

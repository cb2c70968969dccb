"""Frade et al.'s experiment as a researcher would write it with DEAP, NumPy and SciPy.

It is the peer of terrain_programs.py. The noise is computed once, outside, and read from a file.
"""

import math
import operator
import random
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from deap import algorithms, base, creator, gp, tools
from numpy.typing import NDArray
from scipy import ndimage

Array = NDArray[np.float64]

SIDE = 128
SPACING = 10 / (SIDE - 1)
TERMINAL_SETS = {"T1": ["noise"], "T2": ["x", "y"], "T3": ["noise", "x", "y"]}
AREAS = [0.7, 0.8, 0.9]


def my_log(a: Array) -> Array:
    return np.where(a == 0, 0.0, np.log(np.abs(a)))


def my_power(a: Array, b: Array) -> Array:
    return np.where(b == 0, 1.0, np.where(a == 0, 0.0, np.power(np.abs(a), b)))


def my_divide(a: Array, b: Array) -> Array:
    return np.where(b == 0, a, np.divide(a, b))


def my_sqrt(a: Array) -> Array:
    return np.sqrt(np.abs(a))


FUNCTIONS: dict[str, tuple[Callable[..., Any], int]] = {
    "plus": (np.add, 2),
    "minus": (np.subtract, 2),
    "multiply": (np.multiply, 2),
    "sin": (np.sin, 1),
    "cos": (np.cos, 1),
    "tan": (np.tan, 1),
    "atan": (np.arctan, 1),
    "exp": (np.exp, 1),
    "myLog": (my_log, 1),
    "myPower": (my_power, 2),
    "myDivide": (my_divide, 2),
    "mySqrt": (my_sqrt, 1),
    "negative": (np.negative, 1),
}

creator.create("Fitness", base.Fitness, weights=(-1.0,))
creator.create("Individual", gp.PrimitiveTree, fitness=creator.Fitness)


class Scorer:
    """Scores programs whose inputs are `terminals`."""

    def __init__(self, terminals: list[str], noise: Array) -> None:
        axis = np.arange(SIDE) * 10 / (SIDE - 1)
        x, y = np.meshgrid(axis, axis)
        self.inputs = [{"noise": noise, "x": x, "y": y}[name] for name in terminals]
        self.primitives = gp.PrimitiveSet("terrain", len(terminals))
        self.primitives.renameArguments(**{f"ARG{i}": name for i, name in enumerate(terminals)})
        for name, (function, arity) in FUNCTIONS.items():
            self.primitives.addPrimitive(function, arity, name=name)
        self.primitives.addEphemeralConstant("constant", partial(random.random))

    def accessible_cells(self, program: object) -> int:
        """`program` is a DEAP tree, or its text."""
        with np.errstate(all="ignore"):
            heights = gp.compile(program, self.primitives)(*self.inputs)
            if not np.isfinite(heights).all():
                return 0
            heights = np.broadcast_to(heights, (SIDE, SIDE))
            dx = ndimage.sobel(heights, axis=1, mode="nearest") / (8 * SPACING)
            dy = ndimage.sobel(heights, axis=0, mode="nearest") / (8 * SPACING)
            labels, areas = ndimage.label(100 * np.sqrt(dx * dx + dy * dy) < 10)
        return int(np.bincount(labels.ravel())[1:].max()) if areas else 0

    def fitness(self, program: object, area: float) -> float:
        cells, accessible = SIDE * SIDE, self.accessible_cells(program)
        wanted = math.ceil(area * cells)
        return abs(cells / accessible - cells / wanted) if accessible else math.inf


@dataclass
class Run:
    best_fitness: float
    generations: int
    programs: list[str]  # Every program that was scored, in order, if they were asked for.


def evolve(terminals: str, area: float, seed: int, noise: Array, record: bool = False) -> Run:
    """One run with the settings of the paper's Table 2, and one elite."""
    random.seed(seed)
    scorer = Scorer(TERMINAL_SETS[terminals], noise)
    primitives = scorer.primitives
    toolbox = base.Toolbox()
    grow = partial(gp.genGrow, min_=1, max_=4)
    limited = gp.staticLimit(operator.attrgetter("height"), 17)
    toolbox.register("mate", limited(gp.cxOnePoint))
    toolbox.register("mutate", limited(partial(gp.mutUniform, expr=grow, pset=primitives)))
    toolbox.register("clone", clone)

    population = [creator.Individual(gp.genHalfAndHalf(primitives, 2, 6)) for _ in range(500)]
    programs = []
    for generation in range(51):
        for individual in population:
            if not individual.fitness.valid:
                individual.fitness.values = (scorer.fitness(individual, area),)
                if record:
                    programs.append(str(individual))
        best = tools.selBest(population, 1)[0]
        if best.fitness.values[0] == 0 or generation == 50:
            break
        parents = tools.selTournament(population, 499, tournsize=7)
        population = [best, *algorithms.varOr(parents, toolbox, 499, cxpb=0.7, mutpb=0.3)]
    return Run(best.fitness.values[0], generation, programs)


def clone(individual: Any) -> Any:
    """Nodes never change, so they need none of the slow deep copy that is DEAP's default."""
    return creator.Individual(individual)

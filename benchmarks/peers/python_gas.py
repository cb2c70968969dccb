"""One genetic algorithm in pymoo and in DEAP, each set up for speed, with a batched fitness."""

import random
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from deap import algorithms, base, creator, tools
from numpy.typing import NDArray
from pymoo.algorithms.soo.nonconvex.ga import GA
from pymoo.core.problem import Problem
from pymoo.operators.crossover.pntx import TwoPointCrossover
from pymoo.operators.mutation.pm import PM
from pymoo.optimize import minimize

BOUND = 5.12
CROSSOVER_RATE = 0.9
ETA = 20

Fitness = Callable[[NDArray[np.float64]], NDArray[np.float64]]

creator.create("LowerIsBetter", base.Fitness, weights=(-1.0,))
creator.create("Genes", list, fitness=creator.LowerIsBetter)


class Size(NamedTuple):
    genes: int
    population: int
    generations: int


def by_pymoo(fitness: Fitness, size: Size, seed: int) -> float:
    class Batched(Problem):  # type: ignore[misc]
        def _evaluate(self, x: NDArray[np.float64], out: dict[str, Any], **_: Any) -> None:
            out["F"] = fitness(x)

    algorithm = GA(
        pop_size=size.population,
        crossover=TwoPointCrossover(prob=CROSSOVER_RATE),
        mutation=PM(prob=1.0, prob_var=1 / size.genes, eta=ETA),
        eliminate_duplicates=False,
    )
    problem = Batched(n_var=size.genes, xl=-BOUND, xu=BOUND)
    stop = ("n_gen", size.generations + 1)
    return float(minimize(problem, algorithm, stop, seed=seed, copy_algorithm=False).F[0])


def by_deap(fitness: Fitness, size: Size, seed: int) -> float:
    random.seed(seed)
    toolbox = base.Toolbox()
    toolbox.register("clone", creator.Genes)  # Many times as fast as the default, deepcopy.
    toolbox.register("mate", tools.cxTwoPoint)
    rule = {"eta": ETA, "low": -BOUND, "up": BOUND, "indpb": 1 / size.genes}
    toolbox.register("mutate", tools.mutPolynomialBounded, **rule)

    first = np.random.default_rng(seed).uniform(-BOUND, BOUND, (size.population, size.genes))
    population = [creator.Genes(genes) for genes in first.tolist()]
    best = np.inf
    for generation in range(size.generations + 1):
        if generation > 0:
            parents = tools.selTournament(population, size.population, 2)
            population = algorithms.varAnd(parents, toolbox, CROSSOVER_RATE, 1.0)
        scores = fitness(np.array(population)).tolist()
        for one, score in zip(population, scores, strict=True):
            one.fitness.values = (score,)
        best = min(best, *scores)
    return best

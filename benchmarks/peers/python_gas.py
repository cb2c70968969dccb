"""Times one genetic algorithm in evoterra, pymoo and DEAP, each set up for speed.

Arguments: the sizes as JSON, and the number of seeds. Prints JSON.
"""

import json
import random
import sys
import time
from collections.abc import Callable
from importlib.metadata import version
from typing import Any, NamedTuple

import evoterra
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


def by_evoterra(fitness: Fitness, size: Size, seed: int) -> float:
    algorithm = {
        "population": size.population,
        "selection": {"type": "tournament", "size": 2},
        "crossover": {"type": "multipoint", "points": 2, "probability": CROSSOVER_RATE},
        "mutation": {"type": "polynomial", "eta": ETA, "gene_probability": 1 / size.genes},
    }
    experiment: dict[str, Any] = {
        "problem": {"genome": {"type": "real", "length": size.genes, "bounds": [-BOUND, BOUND]}},
        "algorithm": algorithm,
        "stop": {"generations": size.generations},
        "seed": seed,
    }
    results = evoterra.run(experiment, fitness, threads=1, batch=True)
    return float(results.runs["best_fitness"][0])


def trial(search: Callable[[Fitness, Size, int], float], size: Size, seed: int) -> dict[str, float]:
    """The times of an evaluation, and how many times better than a random genome the best is."""
    batches = []

    def sphere(x: NDArray[np.float64]) -> NDArray[np.float64]:
        batches.append(len(x))
        return np.einsum("ij,ij->i", x, x)  # type: ignore[no-any-return]

    clock, processor = time.perf_counter(), time.process_time()
    best = search(sphere, size, seed)
    return {
        "seconds": (time.perf_counter() - clock) / sum(batches),
        "processor_seconds": (time.process_time() - processor) / sum(batches),
        "gain": size.genes * BOUND**2 / 3 / max(best, 1e-300),
    }


def main() -> None:
    sides = {"evoterra": by_evoterra, "pymoo": by_pymoo, "DEAP": by_deap}
    for search in sides.values():
        trial(search, Size(10, 20, 2), 1)  # Imports and first calls are not timed.
    trials = []
    for size in json.loads(sys.argv[1]):
        trials.append({side: list[dict[str, float]]() for side in sides})
        for seed in range(1, int(sys.argv[2]) + 1):
            for side, search in sides.items():
                trials[-1][side].append(trial(search, Size(*size), seed))
    print(json.dumps({"trials": trials, "pymoo": version("pymoo"), "deap": version("deap")}))


if __name__ == "__main__":
    main()

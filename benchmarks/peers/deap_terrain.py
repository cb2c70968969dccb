"""Frade et al.'s experiment in DEAP, with a process for each core."""

import random
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import product
from multiprocessing import Pool
from typing import Any

from deap import algorithms, base, creator, gp, tools
from peers.numpy_terrain import Array, Plain, fitness

TERMINAL_SETS = [("noise",), ("x", "y"), ("noise", "x", "y")]
AREAS = [0.7, 0.8, 0.9]
CASES = list(product(TERMINAL_SETS, AREAS))

creator.create("Fitness", base.Fitness, weights=(-1.0,))
creator.create("Individual", gp.PrimitiveTree, fitness=creator.Fitness)


@dataclass(frozen=True)
class Setup:
    """The defaults, and the operators of `evolve`, are the paper's Table 2, with one elite."""

    scorer: type[Plain]
    noise: Array
    population: int = 500
    generations: int = 50
    keeps_programs: bool = False


@dataclass(frozen=True)
class Run:
    best: str
    accessible_cells: int
    best_fitness: float
    generations: int
    evaluations: int
    programs: Sequence[str] = ()  # All that were scored, in order, if they were asked for.
    processor_seconds: float = 0.0


def clone(individual: Any) -> Any:
    """Nodes never change, so they need none of the slow deep copy that is DEAP's default."""
    return creator.Individual(individual)


def limited(vary: Callable[..., Any]) -> Callable[..., Any]:
    """DEAP's staticLimit to a height of 17, without its deep copies."""

    def varied(*parents: Any) -> list[Any]:
        kept = list(map(clone, parents))
        return [one if one.height <= 17 else random.choice(kept) for one in vary(*parents)]

    return varied


def evolve(setup: Setup, seed: int) -> Run:
    began = time.process_time()
    random.seed(seed)
    terminals, area = CASES[seed % len(CASES)]
    scorer = setup.scorer(setup.noise, terminals)
    primitives = scorer.primitives
    toolbox = base.Toolbox()
    grow = partial(gp.genGrow, min_=1, max_=4)
    toolbox.register("mate", limited(gp.cxOnePoint))
    toolbox.register("mutate", limited(partial(gp.mutUniform, expr=grow, pset=primitives)))
    toolbox.register("clone", clone)

    size = setup.population
    population = [creator.Individual(gp.genHalfAndHalf(primitives, 2, 6)) for _ in range(size)]
    programs = []
    for generation in range(setup.generations + 1):
        for individual in population:
            if not individual.fitness.valid:
                programs.append(str(individual))
                individual.fitness.values = (fitness(scorer.accessible_cells(programs[-1]), area),)
        best = tools.selBest(population, 1)[0]
        if best.fitness.values[0] == 0 or generation == setup.generations:
            break
        parents = tools.selTournament(population, size - 1, tournsize=7)
        population = [best, *algorithms.varOr(parents, toolbox, size - 1, cxpb=0.7, mutpb=0.3)]
    cells = scorer.accessible_cells(str(best))
    kept = programs if setup.keeps_programs else []
    seconds = time.process_time() - began
    return Run(str(best), cells, best.fitness.values[0], generation, len(programs), kept, seconds)


def evolve_all(setup: Setup, repeats: int, processes: int) -> list[Run]:
    with Pool(processes) as pool:
        return pool.map(partial(evolve, setup), range(len(CASES) * repeats), chunksize=1)

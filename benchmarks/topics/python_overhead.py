"""The time for each evaluation of a batched NumPy fitness, beside pymoo and DEAP."""

import importlib
import sys
import time
from collections.abc import Callable
from importlib.metadata import version
from statistics import median
from typing import NamedTuple

import numpy as np
from bench import Bench
from findings import Findings, Race, duration, require, table, times
from numpy.typing import NDArray
from peers.python_gas import BOUND, CROSSOVER_RATE, ETA, Fitness, Size, by_deap, by_pymoo

SIZES = [Size(10, 100, 1000), Size(30, 100, 1000), Size(100, 1000, 200)]
SHORT = Size(10, 100, 100)
QUICK = Size(10, 50, 30)
TARGET = 20


class Cost(NamedTuple):
    """Of an evaluation."""

    seconds: float
    processor_seconds: float


def by_evoterra(fitness: Fitness, size: Size, seed: int) -> float:
    algorithm = {
        "population": size.population,
        "selection": {"type": "tournament", "size": 2},
        "crossover": {"type": "multipoint", "points": 2, "probability": CROSSOVER_RATE},
        "mutation": {"type": "polynomial", "eta": ETA, "gene_probability": 1 / size.genes},
    }
    experiment = {
        "problem": {"genome": {"type": "real", "length": size.genes, "bounds": [-BOUND, BOUND]}},
        "algorithm": algorithm,
        "stop": {"generations": size.generations},
        "seed": seed,
    }
    results = importlib.import_module("evoterra").run(experiment, fitness, threads=1, batch=True)
    return float(results.runs["best_fitness"][0])


def cost_of(search: Callable[[Fitness, Size, int], float], size: Size, seed: int) -> Cost:
    batches = []

    def sphere(x: NDArray[np.float64]) -> NDArray[np.float64]:
        batches.append(len(x))
        return np.einsum("ij,ij->i", x, x)  # type: ignore[no-any-return]

    began = Cost(time.perf_counter(), time.process_time())
    best = search(sphere, size, seed)
    spent = Cost(time.perf_counter() - began.seconds, time.process_time() - began.processor_seconds)
    random_genome = size.genes * BOUND**2 / 3
    require(best < random_genome / 20, f"{search.__name__} ended at {best}")
    return Cost(spent.seconds / sum(batches), spent.processor_seconds / sum(batches))


def measure(bench: Bench) -> Findings:
    sys.path.insert(0, str(bench.build / "python"))
    sides = {"evoterra": by_evoterra, "pymoo": by_pymoo, "DEAP": by_deap}
    for search in sides.values():
        cost_of(search, QUICK, 1)  # Imports and first calls are not timed.
    seeds = range(1, 2 if bench.quick else 4)

    races, rows = [], []
    for size in [QUICK] if bench.quick else [*SIZES, SHORT]:
        trials = [[cost_of(search, size, seed) for search in sides.values()] for seed in seeds]
        ours, *peers = (Cost(*map(median, zip(*side))) for side in zip(*trials))  # noqa: B905
        row = [*(f"{count:,}" for count in size), duration(ours.seconds)]
        for name, peer in zip(list(sides)[1:], peers, strict=True):
            by_processor = times(peer.processor_seconds / ours.processor_seconds)
            row += [
                f"{duration(peer.seconds)}: {times(peer.seconds / ours.seconds)} ({by_processor})"
            ]
            if size in SIZES[:2]:
                work = f"An evaluation of a batched NumPy fitness, {size.genes} genes"
                races.append(Race(work, name, peer.seconds, ours.seconds, TARGET))
        rows.append(row)

    text = f"""
A genetic algorithm minimises a sphere, which one NumPy call scores for a whole generation. All
sides have tournaments of two, two-point crossover at a rate of {CROSSOVER_RATE}, and polynomial
mutation of one gene on average. A side's time is that of its whole call, over the genomes that it
had scored; the median of {len(seeds)} seeds. The ratios in brackets are of processor time.

{table(["Genes", "Population", "Generations", *sides], rows)}

pymoo {version("pymoo")} has a vectorised problem, and does not look for duplicates. DEAP
{version("deap")} copies lists in place of its default `deepcopy`, and scores each generation in one
call. Neither keeps a history. `evoterra.run` has `threads=1`. It takes each generation's
statistics, writes its results file and reads that into data frames, which weighs on a short run. It
does not score an offspring that equals its parent, so fewer evaluations bear its cost.
"""
    return Findings("A fitness in Python", text, races)

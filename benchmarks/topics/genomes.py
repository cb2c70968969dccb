"""What our defaults find on constrained designs and tours, beside pymoo, at equal evaluations."""

import json
import sys
from collections.abc import Callable
from functools import partial
from statistics import median
from typing import Any

import h5py
from bench import Bench, run
from findings import Findings, require, table
from peers import design_problems, pymoo_designs
from peers.design_problems import DESIGNS, Design, tour_length
from scipy.stats import mannwhitneyu

SEED = 3000  # Neither side's settings were chosen on the seeds from here on.
LEVEL = 0.05
SOLVED = 1e-7  # Costs this near the optimum, relative to it, count as equal.
LARGEST_GENERATION = 30  # Of our defaults. A run ends with the one that passes its budget.
DE: dict[str, Any] = {"pop_size": 20, "variant": "DE/best/1/bin", "F": 0.7, "CR": 0.9}
DE_FOR = {"pressure vessel": DE | {"variant": "DE/rand/1/bin", "F": 0.6}}

METHOD = """
Medians over {seeds} seeds, of runs that call the same Python functions. We run with our defaults,
and get no more evaluations than pymoo. Each of pymoo's columns says in brackets how we compare, by
one-sided Mann-Whitney tests at the level {level}, in which costs within {solved:g} of the optimum,
relative to it, are equal. Both sides' settings were chosen with the three designs and with tours in
view, on other seeds and other cities.

The designs get {evaluations:,} evaluations. A cell has the cost, and its relative distance from the
optimum. pymoo's DE has the best of 7 settings for each design: a population of 20 and CR = 0.9,
with rand/1/bin and F = 0.6 for the vessel, and else best/1/bin and F = 0.7. It is rounded where a
variable is whole.

{designs}

The cities are random points of the unit square. pymoo's GA has order crossover and inversion, with
a population of 20; the best of 5 settings has 2 parents, 20 offspring and no crossover.

{tours}
"""


def our_bests(
    bench: Bench, name: str, problem: dict[str, object], evaluations: int, seeds: int
) -> list[tuple[float, list[float]]]:
    """Each run's best fitness and genome."""
    command = [sys.executable, "-S", design_problems.__file__, name]
    experiment = {
        "problem": {"type": "command", "command": command, **problem},
        "stop": {"evaluations": evaluations - LARGEST_GENERATION + 1},
        "seed": SEED,
        "repeats": seeds,
    }
    path = bench.scratch / f"{name}.json"
    path.write_text(json.dumps(experiment))
    run(bench.evoterra, "run", path, "-o", path.with_suffix(".h5"), "--quiet")
    with h5py.File(path.with_suffix(".h5")) as file:
        runs = file["runs"][()]
    require(runs["evaluations"].max() <= evaluations, f"{name}: we took more evaluations")
    genomes = [json.loads(text) for text in runs["best"]]
    genomes = [list(one.values()) if isinstance(one, dict) else one for one in genomes]
    return list(zip(runs["best_fitness"], genomes, strict=True))


def problem_of(design: Design) -> dict[str, object]:
    if not design.whole:
        genome = {"type": "real", "length": len(design.bounds), "bounds": design.bounds}
        return {"genome": genome, "constraints": True}
    variables = {
        f"x{i}": {"integer" if i in design.whole else "uniform": bounds}
        for i, bounds in enumerate(design.bounds)
    }
    return {"genome": {"type": "mixed", "variables": variables}}


def cells(
    ours: list[float], peers: list[Callable[[int], float]], floor: float, shown: Callable[..., str]
) -> list[str]:
    row = [shown(median(ours))]
    for peer in peers:
        theirs = [peer(SEED + repeat) for repeat in range(len(ours))]
        sides = [[max(cost, floor) for cost in side] for side in (ours, theirs)]
        worse = mannwhitneyu(*sides, alternative="greater").pvalue < LEVEL
        better = mannwhitneyu(*sides, alternative="less").pvalue < LEVEL
        verdict = "we are **worse**" if worse else "we are better" if better else "level"
        row.append(f"{shown(median(theirs))} ({verdict})")
    return row


def design_row(bench: Bench, name: str, evaluations: int, seeds: int) -> list[str]:
    design = DESIGNS[name]
    bests = our_bests(bench, name, problem_of(design), evaluations, seeds)
    for fitness, genome in bests:
        cost, constraints = design.function(*genome)
        expected = cost if max(constraints) <= 0 else float("inf")
        require(fitness == expected, f"{name}: we report {fitness} for {genome}, not {expected}")
        require(fitness > design.optimum * (1 - SOLVED), f"{name}: {fitness} is below the optimum")
    peers: list[Callable[[int], float]] = [
        partial(pymoo_designs.mixed_ga, design, evaluations),
        partial(
            pymoo_designs.differential_evolution,
            design,
            evaluations,
            prob_mut=0,
            **DE_FOR.get(name, DE),
        ),
    ]

    def shown(cost: float) -> str:
        return f"{cost:,.7g}; {abs(cost / design.optimum - 1):.0e}"

    ours = [fitness for fitness, _ in bests]
    floor = design.optimum * (1 + SOLVED)
    return [name.capitalize(), f"{design.optimum:,.7g}", *cells(ours, peers, floor, shown)]


def tour_row(bench: Bench, cities: int, evaluations: int, seeds: int) -> list[str]:
    problem: dict[str, object] = {"genome": {"type": "permutation", "length": cities}}
    bests = our_bests(bench, str(cities), problem, evaluations, seeds)
    length = tour_length(cities)
    for fitness, tour in bests:
        require(sorted(tour) == list(range(cities)), f"{tour} is no tour")
        require(fitness == length(list(map(int, tour))), f"{tour} is not {fitness} long")
    ga = partial(pymoo_designs.tour_ga, cities, evaluations)
    peers: list[Callable[[int], float]] = [
        partial(ga, crossed=0.9, pop_size=20),
        partial(ga, crossed=0, pop_size=2, n_offsprings=20),
    ]
    ours = [fitness for fitness, _ in bests]
    return [str(cities), f"{evaluations:,}", *cells(ours, peers, 0, "{:.3f}".format)]


def measure(bench: Bench) -> Findings:
    seeds, evaluations, for_each_city = (1, 200, 2) if bench.quick else (20, 5000, 200)
    designs = [design_row(bench, name, evaluations, seeds) for name in DESIGNS]
    tours = [tour_row(bench, cities, for_each_city * cities, seeds) for cities in (50, 100)]
    text = METHOD.format(
        seeds=seeds,
        level=LEVEL,
        solved=SOLVED,
        evaluations=evaluations,
        designs=table(["Design", "Optimum", "Ours", "`MixedVariableGA`", "pymoo's DE"], designs),
        tours=table(["Cities", "Evaluations", "Ours", "pymoo's GA", "At its best"], tours),
    )
    return Findings("Designs and tours beside pymoo's", text)

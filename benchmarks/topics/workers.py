"""How busy workers are when evaluation times vary, and the time to a target beside pymoo."""

import json
import sys
from concurrent.futures import ThreadPoolExecutor
from itertools import product
from statistics import median
from typing import Any, NamedTuple

from bench import ROOT, Bench, run
from cluster import GENES, UNEVEN, Sweep, sleeping
from findings import Findings, Race, duration, require, table

WORKERS = 16
LEAST_BUSY = 0.8
PEER = ROOT / "benchmarks" / "peers" / "pymoo_pool.py"

# Each is the quickest of 4 to 12 settings that were tried, on other seeds than these.
PYMOO = [{"pop_size": 32, "F": 0.4, "CR": 0.7}, {"pop_size": 64, "F": 0.5, "CR": 0.9}]
OURS = [
    {"population": 32, "weight": 0.4, "crossover_rate": 0.6},
    {"population": 128, "weight": 0.3, "crossover_rate": 0.85, "window": 64},
    {"population": 128, "weight": 0.3, "crossover_rate": 0.85, "window": 128},
]


class Attempt(NamedTuple):
    seconds: float
    evaluations: float
    busy: float


def times_of(bench: Bench) -> tuple[float, float]:
    return (0.0002, 0.01) if bench.quick else UNEVEN


def target_of(bench: Bench) -> float:
    return 15 if bench.quick else 0.01


def busy_row(
    bench: Bench, name: str, algorithm: dict[str, Any], repeats: int, budget: int
) -> list[str]:
    experiment = {
        "problem": sleeping(bench, times_of(bench), WORKERS),
        "algorithm": algorithm,
        "repeats": repeats,
        "stop": {"evaluations": budget // (40 if bench.quick else 1)},
    }
    sweep = Sweep(bench, experiment).run(threads=2)
    busy = sweep.busy_share(WORKERS)
    reported = sum(sweep.column("timing", "busy_seconds"))
    reported /= sum(sweep.column("timing", "offered_seconds"))
    target = f"{LEAST_BUSY:.0%}" + ("" if busy >= LEAST_BUSY else ", **missed**")
    has_target = repeats > 1 and algorithm["type"] == "generational" or "window" in algorithm
    evaluations = f"{sum(sweep.column('runs', 'evaluations')):,}"
    return [name, evaluations, f"{busy:.0%}", f"{reported:.0%}", target if has_target else ""]


def ours(bench: Bench, settings: dict[str, Any], seed: int) -> Attempt:
    variant = {"type": "differential_evolution", "base": "best", "recombination": "binomial"}
    experiment = {
        "problem": sleeping(bench, times_of(bench), WORKERS),
        "algorithm": variant | settings,
        "seed": seed,
        "stop": {"fitness": target_of(bench), "evaluations": 2500},
    }
    sweep = Sweep(bench, experiment).run(threads=2)
    reached = sweep.column("runs", "best_fitness")[0] <= target_of(bench)
    evaluations = sweep.column("runs", "evaluations")[0]
    return Attempt(
        sweep.seconds if reached else float("inf"), evaluations, sweep.busy_share(WORKERS)
    )


def pymoo(bench: Bench, attempts: list[tuple[dict[str, Any], int]]) -> list[Attempt]:
    arguments = [WORKERS, *times_of(bench), GENES, target_of(bench), attempts]
    lines = run(sys.executable, PEER, *map(json.dumps, arguments)).output.splitlines()
    return [Attempt(*json.loads(line)) for line in lines]


def medians(attempts: list[Attempt], seeds: int) -> list[Attempt]:
    groups = [attempts[first : first + seeds] for first in range(0, len(attempts), seeds)]
    return [Attempt(*map(median, zip(*group, strict=True))) for group in groups]


def measure(bench: Bench) -> Findings:
    generational = {"type": "generational", "population": 32}
    steady = {"type": "steady_state", "population": 32}
    sweeps = [
        ("`generational`, one run", generational, 1, 1000),
        ("`generational`, 8 repeats", generational, 8, 800),
        ("`steady_state`, one run", steady, 1, 400),
        ("`steady_state`, 8 repeats", steady, 8, 400),
        ("`steady_state`, one run, window 128", steady | {"window": 128}, 1, 6400),
    ]
    seeds = range(1, 2 if bench.quick else 8)
    with ThreadPoolExecutor(len(OURS) * len(seeds)) as pool:  # Side by side, since workers sleep.
        rows = list(pool.map(lambda sweep: busy_row(bench, *sweep), sweeps))
        own = medians(
            list(pool.map(lambda one: ours(bench, *one), product(OURS, seeds))), len(seeds)
        )
    peers = medians(pymoo(bench, list(product(PYMOO, seeds))), len(seeds))
    require(own[-1].seconds < float("inf"), "the runs with a window did not reach the target")
    names = [f"pymoo, population {one['pop_size']}" for one in PYMOO]
    names += [
        f"Ours, population {one['population']}, window {one.get('window', 'none')}" for one in OURS
    ]
    races = [
        [name, duration(one.seconds), f"{one.evaluations:,.0f}", f"{one.busy:.0%}"]
        for name, one in zip(names, peers + own, strict=True)
    ]
    text = f"""
{WORKERS} workers score the sphere in {GENES} genes, and sleep for min(1, 0.02 × Pareto(1)) seconds,
which lets {bench.cores} cores stand for many. `evoterra run` has two threads and populations of 32.
"Busy" is the sleep in the workers' own log, over the time from the program's start to its exit.
Without a window, `steady_state` has one evaluation in flight for each run.

{table(["Sweep", "Evaluations", "Busy", "As evoterra reports", "Target"], rows)}

A window keeps the workers busy, but its offspring come from older parents, so it needs more
evaluations. These are the medians of 7 seeds for differential evolution (best/1/bin) to reach
{target_of(bench)}. pymoo has a pool of {WORKERS} processes with the same times, whose start is not
counted. Each row has the quickest of 4 to 12 settings, chosen on other seeds.

{table(["Optimiser", "Time", "Evaluations", "Busy"], races)}
"""
    best_peer = min(one.seconds for one in peers)
    race = Race("Reaching a target on 16 uneven workers", "pymoo", best_peer, own[-1].seconds)
    return Findings("Workers with uneven times", text, [race])

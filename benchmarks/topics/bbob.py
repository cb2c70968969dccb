"""The share of BBOB's targets that our algorithms and pycma reach, and the time they take."""

import json
from itertools import product
from typing import Any

import h5py
import numpy as np
from bench import Bench, run
from findings import Findings, Race, duration, require, table, times
from numpy.typing import NDArray
from peers import bbob_runs as peers
from peers.bbob_runs import TARGETS, Task
from threadpoolctl import threadpool_limits

PEER = "pycma's BIPOP"
BIPOP = {"type": "cma_es", "restarts": "bipop"}
ALGORITHMS = {"BIPOP": BIPOP, "`auto`": "auto", "`lshade`": "lshade", "`cma_es`": "cma_es"}
GROUPS = {
    "f1–5": range(1, 6),
    "f6–9": range(6, 10),
    "f10–14": range(10, 15),
    "f15–19": range(15, 20),
    "f20–24": range(20, 25),
    "f6–24": range(6, 25),
    "All": range(1, 25),
}

METHOD = """
The share of 51 targets, from 100 down to 10⁻⁸, that a run reaches within {budget:,} evaluations, in
percent. Each function has one run on each of the instances {first} to {last}; our settings were
chosen on 1 to 5. pycma runs as in Hansen's benchmark, without bounds, and ours within ±5. BIPOP is
`cma_es` with `"restarts": "bipop"`. The last column has the standard error over the instances.

{shares}

{verdicts}

Times are processor time for one evaluation, the function's included, on one thread. Ours run from
the program's start to its exit. The first three rows are over all functions with 10 genes. `modcma`
runs its active BIPOP in C++ on f8, by eigenvectors or by the Cholesky factor, whichever is faster.
The time of its calls to the function is taken off; ours is not. The diagonal covariance runs on a
sphere, ours within bounds and pycma's without.

{times}
"""

Shares = NDArray[np.float64]  # By function and instance, in percent.


def our_runs(
    bench: Bench, algorithm: object, tasks: list[Task], threads: int
) -> tuple[list[float], float]:
    """The best fitness of each task within its budget, and the time of one evaluation."""
    problems = {
        str(number): {"type": "bbob", "function": one.function, "instance": one.instance}
        | {"length": one.length}
        for number, one in enumerate(tasks)
    }
    budget = tasks[0].evaluations
    stop = {"evaluations": budget, "fitness": TARGETS[-1]}
    sweep = {"grid": {"problem": problems}}
    tables, seconds = sweep_of(
        bench, {"algorithm": algorithm, "stop": stop, "sweep": sweep}, threads
    )
    steps = tables["improvements"][tables["improvements"]["evaluation"] <= budget]
    best = np.full(len(tasks), np.inf)
    np.minimum.at(best, steps["run"], steps["fitness"])
    return list(best), seconds


def sweep_of(
    bench: Bench, experiment: dict[str, Any], threads: int
) -> tuple[dict[str, Any], float]:
    path, results = bench.scratch / "experiment.json", bench.scratch / "results.h5"
    path.write_text(json.dumps(experiment | {"record": {"every": 1_000_000}}))
    cost = run(bench.evoterra, "run", path, "-o", results, "--quiet", "--threads", threads)
    with h5py.File(results) as file:
        tables = {name: file[name][:] for name in ("runs", "improvements")}
    results.unlink()
    return tables, cost.processor_seconds / tables["runs"]["evaluations"].sum()


def shares_of(bench: Bench, length: int, instances: range, budget: int) -> dict[str, Shares]:
    tasks = [Task(*pair, length, budget) for pair in product(range(1, 25), instances)]
    reached = {PEER: [len(hits) for hits in peers.pycma_hits(tasks, bench.kept)]}
    for name, algorithm in ALGORITHMS.items():
        best = our_runs(bench, algorithm, tasks, bench.cores)[0]
        reached[name] = [int((fitness <= TARGETS).sum()) for fitness in best]
    return {
        name: np.reshape(counts, (24, len(instances))) * (100 / len(TARGETS))
        for name, counts in reached.items()
    }


def mean_of(shares: Shares, group: str) -> float:
    return float(shares[[function - 1 for function in GROUPS[group]]].mean())


def row_of(length: int, name: str, shares: Shares) -> list[object]:
    cells = [f"{mean_of(shares, group):.1f}" for group in GROUPS]
    error = shares.mean(axis=0).std() / np.sqrt(max(shares.shape[1] - 1, 1))
    return [length, name, *cells[:-1], f"{cells[-1]} ± {error:.1f}"]


def verdicts(by_length: dict[int, dict[str, Shares]]) -> str:
    def lead(name: str, other: str, group: str, least: int | None = None) -> list[str]:
        gaps = [
            mean_of(one[name], group) - mean_of(one[other], group) for one in by_length.values()
        ]
        cells = [
            f"{gap:+.1f}" + ("" if least is None or gap >= least else ", **missed**")
            for gap in gaps
        ]
        return [
            f"{name} over {other}, {group.lower()}",
            *cells,
            "" if least is None else f"{least:+}",
        ]

    rows = [
        lead("BIPOP", PEER, "All", -2),
        lead("`auto`", PEER, "All", 3),
        lead("`auto`", PEER, "f1–5"),
        lead("`auto`", PEER, "f6–24", -2),
        lead("`auto`", "BIPOP", "f6–24", -2),
    ]
    text = table(["Lead, in points", *(f"{length} genes" for length in by_length), "Target"], rows)
    separable = [
        str(length)
        for length, one in by_length.items()
        if mean_of(one["`auto`"], "f6–24") < mean_of(one[PEER], "f6–24") + 2
    ]
    remark = "With {} genes, `auto` gains on the separable functions alone."
    return f"{text}\n\n{remark.format(' and '.join(separable))}" if separable else text


def races(bench: Bench) -> list[Race]:
    functions, budget = (range(1, 3), 300) if bench.quick else (range(1, 25), 5000)
    tasks = [Task(function, 6, 10, budget) for function in functions]
    found = []
    for solver, peer, names in [
        (peers.pycma_bipop, "pycma", ["BIPOP", "`auto`"]),
        (peers.pymoo_differences, "pymoo's DE", ["`lshade`"]),
    ]:
        runs = [peers.watch(solver, task) for task in tasks]
        theirs = sum(seconds for _, seconds in runs) / sum(one.evaluations for one, _ in runs)
        for name in names:
            ours = our_runs(bench, ALGORITHMS[name], tasks, 1)[1]
            found.append(Race(f"{name} on BBOB, an evaluation", peer, theirs, ours, 20))

    budget = 1000 if bench.quick else 200_000
    for length in [5] if bench.quick else [5, 10, 20, 40]:
        problem = {"type": "bbob", "function": 8, "instance": 6, "length": length}
        experiment = {"problem": problem, "algorithm": BIPOP, "stop": {"evaluations": budget}}
        theirs = peers.modcma_seconds(Task(8, 6, length, budget))
        work = f"BIPOP with {length} genes, an evaluation"
        found.append(Race(work, "modcma", theirs, sweep_of(bench, experiment, 1)[1], 1))

    length, budget = (1000, 100) if bench.quick else (1000, 10_000)
    experiment = {
        "problem": {"type": "sphere", "length": length},
        "algorithm": {"type": "cma_es", "covariance": "diagonal"},
        "stop": {"evaluations": budget},
    }
    theirs = peers.pycma_diagonal_seconds(length, budget)
    work = f"Diagonal CMA-ES with {length:,} genes, an evaluation"
    return [*found, Race(work, "pycma", theirs, sweep_of(bench, experiment, 1)[1], 20)]


def measure(bench: Bench) -> Findings:
    lengths, instances, budget = [5, 10, 20], range(6, 21), 20_000
    if bench.quick:
        lengths, instances, budget = [2], range(6, 7), 300
    with threadpool_limits(1):
        by_length = {length: shares_of(bench, length, instances, budget) for length in lengths}
        timed = races(bench)
    for name in (PEER, "BIPOP", "`auto`"):
        sphere = by_length[lengths[0]][name][0].min()
        require(sphere >= 75, f"{name} reached {sphere:.0f}% of the sphere's targets")

    rows = [row_of(length, *one) for length, all_of in by_length.items() for one in all_of.items()]
    spent = [
        [
            one.work,
            one.peer,
            duration(one.peer_seconds),
            duration(one.our_seconds),
            times(one.ratio),
        ]
        for one in timed
    ]
    text = METHOD.format(
        budget=budget,
        first=instances[0],
        last=instances[-1],
        shares=table(["Genes", "Algorithm", *GROUPS], rows),
        verdicts=verdicts(by_length),
        times=table(["Work", "Peer", "Peer's time", "Ours", "Faster by"], spent),
    )
    # The headline has the length at which we lead modcma least.
    least = min((one for one in timed if one.peer == "modcma"), key=lambda one: one.ratio)
    headline = [one for one in timed if one.peer != "modcma" or one is least]
    return Findings("BBOB beside pycma", text, headline)

"""NSGA-III and MOEA/D beside pymoo's, and CMA-MAE beside pyribs's, at equal evaluations."""

import json
from dataclasses import dataclass
from pathlib import Path
from statistics import mean, median

import h5py
import numpy as np
from bench import Bench, run
from findings import Findings, Race, duration, require, table, times
from numpy.typing import NDArray
from peers import pymoo_fronts
from peers.linear_projection import projection
from pymoo.indicators.igd_plus import IGDPlus
from scipy.stats import mannwhitneyu
from threadpoolctl import threadpool_limits

SEED = 1000  # The defaults were settled with seeds below 100.
OUR_RUNS = 15
LEVEL = 0.05
TARGET = 20
NAMES = {"nsga3": "NSGA-III", "moead": "MOEA/D"}
HEADER = ["Work", "Evaluations", "Peer's runs", "Ours", "Peer's", "Verdict", "Our time", "Faster"]

METHOD = """
Medians of {runs} runs of ours, with our defaults. A verdict is that of a two-sided Mann-Whitney
test at the level {level}, with no correction. Our defaults for real genomes were settled on these
problems, with other seeds. Times are processor times of one run on one thread; ours includes its
share of the program's start and the results file, and for fronts the history of every generation.

pymoo runs with its own defaults, on Das and Dennis's directions where the population fits them, and
else on its directions of least energy, whose making is not timed. The figure is IGD+ of the last
population, by pymoo's indicator on both sides; lower is better.

{fronts}

pyribs runs CMA-MAE with the paper's settings, after its functions have been compiled. The problem
is `linear_projection` with 100 genes; higher is better. pyribs keeps no history, and our history
reads every elite, so here ours is of the first and last generation alone. With every generation, a
run takes {with_history}.

{archives}
"""


@dataclass(frozen=True)
class FrontWork:
    algorithm: str
    problem: str
    objectives: int
    genes: int
    population: int
    generations: int
    peer_runs: int


FRONTS = [
    FrontWork("nsga3", "dtlz1", 5, 9, 126, 300, 7),
    FrontWork("nsga3", "dtlz2", 5, 14, 100, 200, 7),
    FrontWork("nsga3", "dtlz2", 3, 12, 91, 200, 7),
    FrontWork("nsga3", "dtlz4", 3, 12, 91, 200, 7),
    FrontWork("nsga3", "zdt1", 2, 30, 100, 150, 7),
    FrontWork("moead", "dtlz1", 3, 7, 91, 200, 5),
    FrontWork("moead", "dtlz2", 5, 14, 126, 100, 5),
    FrontWork("moead", "zdt1", 2, 30, 100, 100, 5),
]


def run_ours(bench: Bench, experiment: dict[str, object]) -> tuple[Path, float]:
    """The results, and the processor time of one run."""
    repeats = 1 if bench.quick else OUR_RUNS
    file, results = bench.scratch / "work.json", bench.scratch / "work.h5"
    results.unlink(missing_ok=True)
    file.write_text(json.dumps({**experiment, "seed": SEED, "repeats": repeats}))
    cost = run(bench.evoterra, "run", file, "-o", results, "--quiet", "--threads=1")
    return results, cost.processor_seconds / repeats


def verdict(ours: list[float], theirs: list[float]) -> str:
    """Lower is better."""
    p = mannwhitneyu(ours, theirs).pvalue
    if p >= LEVEL:
        return "level"
    return f"{'better' if median(ours) < median(theirs) else '**worse**'} (p = {p:.1g})"


def true_front(work: FrontWork) -> NDArray[np.float64]:
    if work.problem == "zdt1":
        first = np.linspace(0, 1, 1000)
        return np.column_stack([first, 1 - np.sqrt(first)])
    points = pymoo_fronts.lattice(work.objectives, 2000)
    if work.problem == "dtlz1":
        return points / 2
    return np.array(points / np.linalg.norm(points, axis=1, keepdims=True))


def front_row(bench: Bench, work: FrontWork) -> tuple[list[object], Race]:
    evaluations = work.population * (2 if bench.quick else work.generations)
    shape = {"objectives": work.objectives} if work.problem.startswith("dtlz") else {}
    results, seconds = run_ours(
        bench,
        {
            "problem": {"type": work.problem, "length": work.genes, **shape},
            "algorithm": {"type": work.algorithm, "population": work.population},
            # A last generation may begin just short of the limit, so this stays within theirs.
            "stop": {"evaluations": evaluations - work.population + 1},
        },
    )
    indicator = IGDPlus(true_front(work))
    with h5py.File(results) as file:
        runs, front = file["runs"][()], file["front"][()]
    points = np.column_stack([front[f"objective_{i}"] for i in range(work.objectives)])
    ours = [float(indicator(points[front["run"] == number])) for number in runs["run"]]
    require(np.allclose(ours, runs["igd_plus"]), f"pymoo finds another IGD+ on {work.problem}")

    along = pymoo_fronts.directions(work.objectives, work.population)
    solved = [
        pymoo_fronts.solve(work.algorithm, work.problem, work.genes, along, evaluations, SEED + i)
        for i in range(1 if bench.quick else work.peer_runs)
    ]
    theirs = [float(indicator(last)) for last, _ in solved]
    name = f"{NAMES[work.algorithm]}, {work.problem.upper()}, {work.objectives} objectives"
    race = Race(name, "pymoo", mean(cost for _, cost in solved), seconds, TARGET)
    figures = [f"{median(ours):.4f}", f"{median(theirs):.4f}", verdict(ours, theirs)]
    counts = [f"{evaluations:,}", len(theirs)]
    return [name, *counts, *figures, duration(seconds), times(race.ratio)], race


def archive_rows(bench: Bench) -> tuple[list[list[object]], list[Race], float]:
    """The last is the time of one of our runs with the history of every generation."""
    evaluations = 1080 if bench.quick else 108_000
    experiment: dict[str, object] = {
        "problem": "linear_projection",
        "algorithm": {"emitter": "cma_mae"},
        "stop": {"evaluations": evaluations},
    }
    with_history = run_ours(bench, experiment)[1]
    results, seconds = run_ours(bench, experiment | {"record": {"every": 1_000_000}})
    with h5py.File(results) as file:
        runs, archive = file["runs"][()], file["archive"][()]
    genomes = [json.loads(text) for text in archive["genome"][archive["run"] == 0]]
    quality, descriptors = projection(np.array(genomes))
    cells = np.unique((descriptors + 256) // 5.12, axis=0)
    require(len(cells) == runs["archive_size"][0], "NumPy finds other cells")
    require(np.isclose(quality.clip(0).sum(), runs["qd_score"][0]), "NumPy finds another QD score")
    if bench.quick:  # pyribs alone takes seconds to load and to compile.
        return [], [], with_history

    from peers.pyribs_archive import illuminate

    with threadpool_limits(1):
        illuminate(100, 1080, 0)
        coverage, score, cost = zip(
            *(illuminate(100, evaluations, SEED + i) for i in range(7)), strict=True
        )
    race = Race("CMA-MAE, 100 genes", "pyribs", mean(cost), seconds, TARGET)
    rows: list[list[object]] = []
    for name, ours, theirs, form in [
        ("coverage", runs["coverage"], coverage, ".1%"),
        ("QD score", runs["qd_score"], score, ",.0f"),
    ]:
        counts = [f"CMA-MAE, {name}", f"{evaluations:,}", len(theirs)]
        figures = [format(median(ours), form), format(median(theirs), form)]
        word = verdict([-value for value in ours], [-value for value in theirs])
        rows.append([*counts, *figures, word, duration(seconds), times(race.ratio)])
    return rows, [race], with_history


def measure(bench: Bench) -> Findings:
    with threadpool_limits(1):
        fronts = [
            front_row(bench, work) for work in ([FRONTS[2], FRONTS[7]] if bench.quick else FRONTS)
        ]
    archives, races, with_history = archive_rows(bench)
    # The headline has the least ratio of each algorithm.
    for name in NAMES.values():
        own = [race for _, race in fronts if race.work.startswith(name)]
        races.append(min(own, key=lambda race: race.ratio))
    text = METHOD.format(
        runs=OUR_RUNS,
        level=LEVEL,
        with_history=duration(with_history),
        fronts=table(HEADER, [row for row, _ in fronts]),
        archives=table(HEADER, archives),
    )
    return Findings("Fronts and archives beside pymoo's and pyribs's", text, races)

"""The whole experiment of Frade et al. on all cores, beside DEAP with a process pool."""

import statistics
from collections.abc import Sequence

import h5py
from bench import Bench, run
from findings import Findings, Race, duration, require, table
from peers import evolved
from peers.deap_terrain import Run, Setup, evolve_all
from peers.numpy_terrain import Tuned

FOR_EACH_INSTRUCTION_SET = True
REPEATS, PEER_REPEATS = 20, 5  # All of DEAP's would take up to eight minutes.
LEAST_AGREED, LEAST_AGREED_IN_FLOAT32, LEAST_SOLVED = 0.95, 0.8, 0.9
SCREENING, FLOAT32 = "problem.screening.size=32", "problem.precision=float32"
# The settings of each of our sides, and its target.
VARIANTS: dict[str, tuple[list[str], float | None]] = {
    "": ([], 15),
    ", screened": ([SCREENING], None),
    ", screened, float32": ([SCREENING, FLOAT32], 30),
}

METHOD = """
DEAP has the paper's settings, no deep copies, and [the tuned scorer](#terrain_programs), which also
remembers the programs that it has scored. It takes only {repeats} repeats of each case. Its time in
the headline is its processor time for each evaluation, times the evaluations of our runs with the
paper's settings, over the cores: as if it had runs of the same length, and no core were ever idle.
Ours is by the clock, and includes writing the results file. The
[screened](terrain-programs.md#screening) runs have `{screening}`, which makes them other
runs; DEAP has no such setting. Each side scores the other's best programs in float64, and must
confirm the accessible cells of {agreed:.0%} of them, or of {rounded:.0%} of those found in float32;
and {solved:.0%} of its runs must reach 0.

{table}
"""


def our_runs(bench: Bench, setup: Setup, settings: Sequence[str]) -> tuple[list[Run], float]:
    results = bench.scratch / f"{len(settings)}.h5"
    command = [bench.evoterra, "run", evolved.EXPERIMENT, "-o", results, "--quiet"]
    sizes = [f"repeats={1 if bench.quick else REPEATS}", f"algorithm.population={setup.population}"]
    for setting in [*sizes, f"stop.generations={setup.generations}", *settings]:
        command += ["--set", setting]
    seconds = run(*command, "--threads", bench.cores).seconds
    columns = ["accessible_cells", "best_fitness", "generations", "evaluations"]
    with h5py.File(results) as file:
        rows = file["runs"][:]
    texts = [row["best"].decode().replace("myNoise(x,y)", "noise") for row in rows]
    numbers = rows[columns].tolist()
    return [Run(text, *one) for text, one in zip(texts, numbers, strict=True)], seconds


def checked_row(
    bench: Bench, side: str, runs: Sequence[Run], rescored: Sequence[int], seconds: float
) -> list[object]:
    agreed = evolved.share_equal([one.accessible_cells for one in runs], rescored)
    require(
        agreed >= (LEAST_AGREED_IN_FLOAT32 if "float32" in side else LEAST_AGREED),
        f"the other side confirms {agreed:.0%} of the best programs of {side}",
    )
    solved = sum(one.best_fitness == 0 for one in runs)
    require(
        solved >= LEAST_SOLVED * len(runs) or bench.quick,
        f"{solved} of the {len(runs)} runs of {side} reach 0",
    )
    return [
        side,
        f"{solved} of {len(runs)}",
        f"{agreed:.0%}",
        f"{statistics.mean(one.generations for one in runs):.1f}",
        f"{evaluations(runs):,}",
        duration(seconds),
        duration(seconds / evaluations(runs)),
    ]


def evaluations(runs: Sequence[Run]) -> int:
    return sum(one.evaluations for one in runs)


def measure(bench: Bench) -> Findings:
    setup = evolved.setup(bench, Tuned)
    ours = {name: our_runs(bench, setup, settings) for name, (settings, _) in VARIANTS.items()}
    theirs = evolve_all(setup, 1 if bench.quick else PEER_REPEATS, bench.cores)
    their_seconds = sum(one.processor_seconds for one in theirs) / bench.cores
    peer = f"DEAP on {Tuned.name}"
    by_us = evolved.accessible_cells(evolved.score(bench, [one.best for one in theirs]))
    rows = [checked_row(bench, peer, theirs, by_us, their_seconds)]

    races = []
    scaled = their_seconds / evaluations(theirs) * evaluations(ours[""][0])
    for name, (runs, seconds) in ours.items():
        by_them = list(map(Tuned(setup.noise).accessible_cells, (one.best for one in runs)))
        rows.append(checked_row(bench, f"evoterra{name}", runs, by_them, seconds))
        work = f"{len(runs)} runs of Frade et al., {bench.cores} cores{name}"
        races.append(Race(work, f"{peer}; scaled up", scaled, seconds, VARIANTS[name][1]))
    header = ["Side", "Reach 0", "Confirmed", "Mean generations", "Evaluations", "Time", "For each"]
    method = METHOD.format(
        repeats=PEER_REPEATS,
        screening=SCREENING,
        agreed=LEAST_AGREED,
        rounded=LEAST_AGREED_IN_FLOAT32,
        solved=LEAST_SOLVED,
        table=table(header, rows),
    )
    return Findings("The experiment of Frade et al.", method, races)

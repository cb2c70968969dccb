"""The time for each evaluation of a batched NumPy fitness, beside pymoo and DEAP."""

import json
from statistics import median

from bench import ROOT, Bench, run
from findings import Findings, Race, duration, require, table, times

# Genes, population and generations.
SIZES = [(10, 100, 1000), (30, 100, 1000), (100, 1000, 200)]
SHORT = (10, 100, 100)
QUICK = (10, 50, 30)
TARGET = 20
PEERS = ["pymoo", "DEAP"]


def measure(bench: Bench) -> Findings:
    sizes, seeds = ([QUICK], 1) if bench.quick else ([*SIZES, SHORT], 3)
    # All sides run in the Python for which our package was built.
    python = ["env", f"PYTHONPATH={bench.build / 'python'}", ROOT / ".venv" / "bin" / "python"]
    script = ROOT / "benchmarks" / "peers" / "python_gas.py"
    found = json.loads(run(*python, script, json.dumps(sizes), seeds).output)

    races, rows = [], []
    for size, trials in zip(sizes, found["trials"], strict=True):
        clock, processor = (
            {side: median(one[measure] for one in trials[side]) for side in trials}
            for measure in ("seconds", "processor_seconds")
        )
        for side, ones in trials.items():
            require(all(one["gain"] > 20 for one in ones), f"{side} did not near the optimum")
        row = [*(f"{count:,}" for count in size), duration(clock["evoterra"])]
        for peer in PEERS:
            ratios = [times(spent[peer] / spent["evoterra"]) for spent in (clock, processor)]
            row.append(f"{duration(clock[peer])}: {ratios[0]} ({ratios[1]})")
            if size in SIZES[:2]:
                work = f"An evaluation of a batched NumPy fitness, {size[0]} genes"
                races.append(Race(work, peer, clock[peer], clock["evoterra"], TARGET))
        rows.append(row)

    text = f"""
A genetic algorithm minimises a sphere, which one NumPy call scores for a whole generation. All
sides have tournaments of two, two-point crossover at a rate of 0.9, and polynomial
mutation of one gene on average. A side's time is that of its whole call, over the genomes that it
had scored; the median of {seeds} seeds. The ratios in brackets are of processor time.

{table(["Genes", "Population", "Generations", "evoterra", *PEERS], rows)}

pymoo {found["pymoo"]} has a vectorised problem, and does not look for duplicates. DEAP
{found["deap"]} copies lists in place of its default `deepcopy`, and scores each generation in one
call. Neither keeps a history. `evoterra.run` has `threads=1`. It takes each generation's
statistics, writes its results file and reads that into data frames, which weighs on a short run. It
does not score an offspring that equals its parent, so fewer evaluations bear its cost.
"""
    return Findings("A fitness in Python", text, races)

"""One run on several MPI ranks: its speed, the rate of dealing, and the files that ranks make."""

import contextlib
import os
import time
from concurrent.futures import ThreadPoolExecutor
from typing import Any

from bench import Bench
from cluster import UNEVEN, Sweep, has_mpi, sleeping
from findings import Findings, duration, require, table, times

LEAST_SPEEDUP = 3.2
LEAST_RATE = 20_000


def verdict(value: float, target: float) -> str:
    return "" if value >= target else ", **missed**"


def on_one_and_more(bench: Bench, experiment: dict[str, Any], ranks: int) -> tuple[float, float]:
    one, more = (Sweep(bench, experiment).run(count) for count in (1, ranks))
    require(one.bits() == more.bits(), f"{ranks} ranks changed a result")
    return one.seconds, more.seconds


def row(work: str, ranks: int, seconds: tuple[float, float], target: float = 0) -> list[object]:
    ratio = seconds[0] / seconds[1]
    aim = f"{target}×{verdict(ratio, target)}" if target else ""
    return [work, duration(seconds[0]), ranks, duration(seconds[1]), times(ratio), aim]


def speedups(bench: Bench) -> list[list[object]]:
    even = {
        "problem": sleeping(bench, (0.02, 0.02), 4),
        "algorithm": {"population": 16 if bench.quick else 160},
        "stop": {"evaluations": 32 if bench.quick else 6400},
    }
    if bench.quick:
        return [row("", 4, on_one_and_more(bench, even, 4))]
    uneven = {
        "problem": sleeping(bench, UNEVEN, 4),
        "algorithm": {"type": "steady_state", "window": 256},
        "stop": {"evaluations": 2000},
    }
    terrain = {"problem": "terrain_program", "stop": {"generations": 20}}
    sphere = {"problem": "sphere", "stop": {"generations": 20_000}, "record": {"every": 100}}
    with ThreadPoolExecutor(2) as pool:  # Side by side, since workers sleep.
        first, second = pool.map(lambda one: on_one_and_more(bench, one, 4), [even, uneven])
    return [
        row("4 workers a rank, 20 ms each", 4, first, LEAST_SPEEDUP),
        row("The same, uneven times, window 256", 4, second, LEAST_SPEEDUP),
        row("`terrain_program`, a thread a rank", 2, on_one_and_more(bench, terrain, 2)),
        row("`sphere`, which stays at home", 2, on_one_and_more(bench, sphere, 2)),
    ]


def dealing_rate(bench: Bench, algorithm: dict[str, Any]) -> float:
    """Evaluations a second that the other ranks got, from their first to their last."""
    problem = sleeping(bench, (0, 0), 4)
    experiment = {"problem": problem, "algorithm": algorithm, "stop": {"evaluations": 200_000}}
    # With more ranks than cores, Open MPI gives up the core at every look for a message.
    sweep = Sweep(bench, experiment).run(4, OMPI_MCA_mpi_yield_when_idle="0")
    starts = [one.start for one in sweep.requests() if one.rank > 0]
    return len(starts) / (max(starts) - min(starts)) if starts else 0


def files_a_second(bench: Bench, ranks: int) -> float:
    """While each rank finishes about 20 runs a second, and saves each once or twice."""
    experiment = {
        "problem": sleeping(bench, (0.025, 0.025), 1),
        "algorithm": {"type": "random_search", "population": 2},
        "stop": {"generations": 0},
        "repeats": 100 * ranks,
        "checkpoint": 0.02,
    }
    sweep = Sweep(bench, experiment)
    process = sweep.start(ranks)
    seen: set[str] = set()
    while process.poll() is None:
        with contextlib.suppress(FileNotFoundError):
            seen.update(name for name in os.listdir(sweep.parts) if not name.endswith(".tmp"))
        time.sleep(0.01)
    starts = [one.start for one in sweep.finish(process).requests()]
    return len(seen) / (max(starts) - min(starts))


def measure(bench: Bench) -> Findings:
    title = "One run on many ranks"
    if not has_mpi(bench):
        return Findings(title, "This build has no MPI.")
    rows = speedups(bench)
    if bench.quick:
        return Findings(title, "")
    batches = dealing_rate(bench, {"population": 2000})
    singles = dealing_rate(bench, {"type": "steady_state", "window": 1024, "population": 1000})
    files = [f"{files_a_second(bench, ranks):.1f}" for ranks in (1, 2, 4, 8)]
    text = f"""
One run under `mpirun`, from its start to its exit, beside the same run in one process. All ranks
share this machine and talk through memory, so a real network adds its delay. The workers sleep;
uneven times are those [above](#workers). The results were the same to the bit.

{table(["Run", "One rank", "Ranks", "Time", "Faster by", "Target"], rows)}

With workers that answer at once, the first of 4 ranks dealt {batches:,.0f} evaluations a second to
the others in generations of 2,000 (target {LEAST_RATE:,}{verdict(batches, LEAST_RATE)}), and
{singles:,.0f} one by one, through a window of 1,024. It bred them too, and the 16 workers shared
the {bench.cores} cores with it.

With 1, 2, 4 and 8 ranks that each finish 20 runs a second and checkpoint every one of them, the
sweep's folder got {", ".join(files[:-1])} and {files[-1]} new names a second.
"""
    return Findings(title, text)

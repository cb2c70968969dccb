"""1,000 kills at random moments, over all the ways of running a sweep."""

import os
import random
import signal
import subprocess
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from bench import Bench
from cluster import Sweep, children, has_mpi, sleeping
from findings import Findings, require, table

RUN = ["run", "sweep.json", "--quiet", "-o"]


@dataclass(frozen=True)
class Way:
    name: str
    kills: int
    experiment: dict[str, Any]
    commands: tuple[list[str], ...] = ([*RUN, "out.h5"],)  # Together they write out.h5.
    ranks: int = 1


def case(problem: object, algorithm: object, evaluations: int) -> dict[str, object]:
    return {"problem": problem, "algorithm": algorithm, "stop": {"evaluations": evaluations}}


def ways(bench: Bench) -> list[Way]:
    terrain = {
        "problem": "terrain_program",
        "algorithm": {"population": 60},
        "islands": {"count": 2},
        "repeats": 3,
        "stop": {"generations": 12},
    }
    short_runs = {"problem": "rastrigin", "repeats": 12, "stop": {"generations": 150}}
    bbob = {"type": "bbob", "function": 15, "length": 5}
    baselines = [
        case(bbob, {"type": "cma_es", "restarts": "bipop"}, 12_000),
        case(bbob, "auto", 12_000),
        case(bbob, "lshade", 12_000),
        case("dtlz2", "nsga3", 6000),
        case("dtlz2", "moead", 6000),
        case("linear_projection", {"type": "map_elites", "emitter": "cma_mae"}, 2000),
    ]
    whole_numbers = {"genome": {"type": "integer", "length": 4, "bounds": [0, 5]}, "cache": True}
    costly = {
        "problem": sleeping(bench, (0.001, 0.01), 4) | whole_numbers,
        "algorithm": {"type": "steady_state", "population": 16, "window": 16},
        "stop": {"evaluations": 600},
        "record": {"evaluations": True},
    }
    shards = tuple([*RUN, f"{i}.h5", "--shard", f"{i}/2"] for i in (0, 1))
    merge = ["merge", "0.h5", "1.h5", "-o", "out.h5"]
    shorter = [*RUN, "out.h5", "--set", "stop.generations=75"]
    with_states = short_runs | {"record": {"state": True}}
    return [
        Way("Threads, islands", 200, terrain),
        Way("Shards, then `merge`", 150, short_runs, (*shards, merge)),
        Way("Three MPI ranks", 50, terrain, ranks=3 if has_mpi(bench) else 1),
        Way("Optimisers, fronts and archives", 200, {"sweep": {"cases": baselines}}),
        Way("Workers with a window, a cache and a log", 200, costly),
        Way("`--extend`", 200, with_states, (shorter, [*RUN, "out.h5", "--extend"])),
    ]


def was_killed(sweep: Sweep, process: subprocess.Popen[str], ranks: int, delay: float) -> bool:
    """Kills the process, or one of its ranks, unless it has ended well by then."""
    with suppress(subprocess.TimeoutExpired):
        process.wait(delay)
    victims = children(process.pid)[:1] if ranks > 1 else [process.pid]
    if process.poll() is not None or not victims:
        sweep.finish(process)
        return False
    with suppress(ProcessLookupError):
        os.kill(victims[0], signal.SIGKILL)
    return process.wait() != 0


def sweeps_until(bench: Bench, way: Way, wanted: int, chance: random.Random) -> int:
    """Each command is killed within the time that it takes undisturbed, and repeated."""
    experiment = way.experiment | {"checkpoint": 0.02}
    expected = Sweep(bench, experiment).run().bits()
    undisturbed = Sweep(bench, experiment)
    seconds = [
        undisturbed.finish(undisturbed.launch(words, way.ranks)).seconds for words in way.commands
    ]
    kills = sweeps = 0
    while kills < wanted:
        sweep, before = Sweep(bench, experiment), kills
        for words, longest in zip(way.commands, seconds, strict=True):
            while kills < wanted and was_killed(
                sweep, sweep.launch(words, way.ranks), way.ranks, chance.uniform(0, longest)
            ):
                kills += 1
            if kills == wanted:
                sweep.finish(sweep.launch(words, way.ranks))
        require(sweep.bits() == expected, f"a kill changed a result: {way.name}")
        sweeps += kills > before
    return sweeps


def measure(bench: Bench) -> Findings:
    chance = random.Random(1)
    rows = [
        (way.name, kills, sweeps_until(bench, way, kills, chance))
        for way in (ways(bench)[1::3] if bench.quick else ways(bench))
        for kills in [1 if bench.quick else way.kills]
    ]
    text = f"""
Small sweeps met {sum(row[1] for row in rows):,} kills by SIGKILL, at random moments from the start
of a command to its end, and the command was given again. Every sweep ended with the bits of one
undisturbed process, in all its tables of runs, generations, individuals and evaluations.

{table(["Way of running", "Kills", "Sweeps that met them"], rows)}
"""
    return Findings("A thousand kills", text)

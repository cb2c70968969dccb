"""The same bits for any workers and ranks, and after kills at random moments."""

import contextlib
import os
import random
import signal
import struct
import subprocess
import time
from collections import Counter
from dataclasses import dataclass, field
from typing import Any

from bench import Bench
from cluster import Sweep, children, has_mpi, sleeping
from findings import Findings, require

VICTIMS = ["a worker", "one rank", "all ranks"]


def experiment(bench: Bench, workers: int) -> dict[str, Any]:
    """The cases' genomes differ in length, so that no two evaluations have the same answer."""
    cases = [
        {"problem.genome.length": 4, "islands.count": 2, "algorithm.population": 16},
        {
            "problem.genome.length": 5,
            "algorithm": {"type": "steady_state", "population": 16, "window": 32},
        },
    ]
    return {
        "problem": {**sleeping(bench, (0.001, 0.05), workers), "retries": 100},
        "sweep": {"cases": cases},
        "stop": {"evaluations": 100 if bench.quick else 1000},
        "record": {"population": True},
        "checkpoint": 0.02,
    }


@dataclass
class Trial:
    """Kills sweeps, and watches what their workers are asked for afterwards."""

    bench: Bench
    most_ranks: int
    chance: random.Random = field(default_factory=lambda: random.Random(1))
    kills: Counter[str] = field(default_factory=Counter)
    held: int = 0

    def kill(self, launcher: subprocess.Popen[str], ranks: int, victim: str) -> bool:
        processes = children(launcher.pid) if ranks > 1 else [launcher.pid]
        if victim == "a worker":
            processes = [worker for rank in processes for worker in children(rank)]
        if launcher.poll() is not None or not processes:
            return False
        for process in processes if victim == "all ranks" else [self.chance.choice(processes)]:
            with contextlib.suppress(ProcessLookupError):
                os.kill(process, signal.SIGKILL)
        self.kills[victim] += 1
        return True

    def attempt(self, sweep: Sweep, count: int) -> bool:
        """Starts the sweep, and kills until it has ended. Returns whether it is finished."""
        ranks = self.chance.randint(min(2, self.most_ranks), self.most_ranks)
        asked = len(sweep.requests())
        launcher = sweep.start(ranks)
        while launcher.poll() is None and len(sweep.requests()) == asked:
            time.sleep(0.01)
        while launcher.poll() is None and self.kills.total() < count:
            time.sleep(self.chance.uniform(0, 0.03 if self.bench.quick else 0.2))
            victim = VICTIMS[-1 if self.bench.quick else self.kills.total() % len(VICTIMS)]
            if self.kill(launcher, ranks, victim) and victim != "a worker":
                return launcher.wait() == 0
        sweep.finish(launcher)
        return True

    def complete(self, sweep: Sweep, count: int) -> None:
        held: set[float] = set()
        checked = 0
        finished = False
        while not finished:
            finished = self.attempt(sweep, count)
            answers = [one.answer for one in sweep.requests()]
            require(held.isdisjoint(answers[checked:]), "a saved answer was asked for again")
            checked = len(answers)
            saved = b"".join(path.read_bytes() for path in sweep.parts.glob("*.checkpoint*"))
            held.update(answer for answer in answers if struct.pack("<d", answer) in saved)
        self.held += len(held)


def measure(bench: Bench) -> Findings:
    most_ranks = 1 if not has_mpi(bench) or bench.quick else 8
    counts = [4, 64] if bench.quick else [1, 2, 4, 8, 16, 32, 64]
    expected = Sweep(bench, experiment(bench, counts[0])).run().bits()
    shapes = [(1, count) for count in counts[1:]]
    for ranks, workers in shapes + [(ranks, 4) for ranks in range(2, most_ranks + 1)]:
        same = Sweep(bench, experiment(bench, workers)).run(ranks).bits() == expected
        require(same, f"{ranks} ranks of {workers} workers changed a result")

    trial = Trial(bench, min(most_ranks, 4))
    count = 1 if bench.quick else 100
    sweeps = 0
    while trial.kills.total() < count:
        sweep = Sweep(bench, experiment(bench, 2))
        trial.complete(sweep, count)
        require(sweep.bits() == expected, "a kill changed a result")
        sweeps += 1
    require(bench.quick or trial.held > 0, "no checkpoint was seen to hold an answer")

    text = f"""
A sweep of two runs, one with two islands and one with a window, on workers that sleep 1 to 50 ms.
Its runs, histories and last populations were the same to the bit with
{", ".join(map(str, counts))} workers, and on 1 to {most_ranks} ranks.

The same held for {sweeps} such sweeps that met {count} kills by SIGKILL at random moments:
{", ".join(f"{trial.kills[victim]} of {victim}" for victim in VICTIMS)}. Each went on with a random
number of up to {trial.most_ranks} ranks. Only `failures` and `recovered_failures` differed, which
count the killed workers. After the kills, the checkpoints' bytes held {trial.held:,} of the
workers' answers, and by the workers' log none of those was asked for again.
"""
    return Findings("Workers, ranks and kills change no bit", text)

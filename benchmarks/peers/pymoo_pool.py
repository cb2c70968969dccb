"""pymoo's differential evolution on a pool of processes that sleep as bench_worker does.

Arguments, as JSON: workers, shortest and longest time, genes, target, and a list of pairs of DE's
settings and a seed. These attempts run at once. For each, it prints a line with the seconds to
reach the target, the evaluations, and the workers' busy share.
"""

import json
import multiprocessing
import sys
import time
from typing import Any

import numpy as np
from pymoo.algorithms.soo.nonconvex.de import DE
from pymoo.core.problem import Problem

FORK = multiprocessing.get_context("fork")


def evaluate(genome: Any, seconds: float) -> float:
    time.sleep(seconds)
    return float(genome @ genome)


def attempt(settings: dict[str, Any], seed: int, ready: Any, outcomes: Any) -> None:
    workers, shortest, longest, genes, target = map(json.loads, sys.argv[1:6])
    chance = np.random.default_rng(seed)
    problem = Problem(n_var=genes, n_obj=1, xl=-5, xu=5)
    algorithm = DE(**settings).setup(problem, seed=seed, termination=("n_eval", 10**9))
    slept, evaluations, best = 0.0, 0, np.inf
    with FORK.Pool(workers) as pool:
        ready.wait()  # No attempt is slowed by the start of another.
        began = time.perf_counter()
        while best > target and evaluations < 2500:
            offspring = algorithm.ask()
            times = np.minimum(longest, shortest / (1 - chance.random(len(offspring))))
            tasks = zip(offspring.get("X"), times, strict=True)
            scores = pool.starmap(evaluate, tasks, chunksize=1)
            offspring.set("F", np.array(scores)[:, None])
            algorithm.tell(infills=offspring)
            slept += times.sum()
            evaluations += len(scores)
            best = min(best, *scores)
        seconds = time.perf_counter() - began if best <= target else np.inf
    outcomes.put([seconds, evaluations, slept / (workers * seconds)])


def main() -> None:
    attempts = json.loads(sys.argv[6])
    ready = FORK.Barrier(len(attempts))
    queues = [FORK.SimpleQueue() for _ in attempts]
    processes = [
        FORK.Process(target=attempt, args=(*one, ready, queue))
        for one, queue in zip(attempts, queues, strict=True)
    ]
    for process in processes:
        process.start()
    for process, queue in zip(processes, queues, strict=True):
        process.join()
        if process.exitcode != 0:
            sys.exit(1)
        print(json.dumps(queue.get()))


if __name__ == "__main__":
    main()

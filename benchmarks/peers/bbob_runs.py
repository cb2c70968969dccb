"""The peers' runs on BBOB, scored by COCO's own code."""

import hashlib
import json
import time
import timeit
from collections.abc import Callable
from dataclasses import asdict, dataclass
from importlib.metadata import version
from pathlib import Path
from typing import Any

import cma
import cocoex
import numpy as np
from modcma import c_maes
from pymoo.algorithms.soo.nonconvex.de import DE
from pymoo.core.problem import Problem
from pymoo.optimize import minimize

TARGETS = np.logspace(2, -8, 51)

# As in Hansen, Benchmarking a BI-Population CMA-ES on the BBOB-2009 Function Testbed: no bounds,
# and each start within ±4. pycma's active update is on by default.
BIPOP = {"start": 4, "sigma": 2, "restarts": 100}


@dataclass(frozen=True)
class Task:
    function: int
    instance: int
    length: int
    evaluations: int


class Finished(Exception):
    """The budget is spent, or the last target reached."""


class Watched:
    """A function less its optimum, which notes the evaluation that first reached each target."""

    def __init__(self, task: Task) -> None:
        self.problem = cocoex.BareProblem("bbob", task.function, task.length, task.instance)
        self.optimum = self.problem.best_value()
        self.budget = task.evaluations
        self.evaluations = 0
        self.hits: list[int] = []
        self.ahead = TARGETS.tolist()[::-1]

    def __call__(self, genome: Any) -> float:
        fitness = float(self.problem(genome) - self.optimum)
        self.evaluations += 1
        while self.ahead and fitness <= self.ahead[-1]:
            self.ahead.pop()
            self.hits.append(self.evaluations)
        if not self.ahead or self.evaluations == self.budget:
            raise Finished
        return fitness


def watch(solver: Callable[[Task, Watched], None], task: Task) -> tuple[Watched, float]:
    """Also gives the processor time."""
    function = Watched(task)
    began = time.process_time()
    try:
        while True:
            solver(task, function)
    except Finished:
        return function, time.process_time() - began


def seed_of(task: Task, function: Watched) -> int:
    return 1000 * (100 * task.function + task.instance) + function.evaluations


def pycma_bipop(task: Task, function: Watched) -> None:
    seed = seed_of(task, function)
    random = np.random.default_rng(seed)
    cma.fmin2(
        function,
        lambda: random.uniform(-BIPOP["start"], BIPOP["start"], task.length),
        BIPOP["sigma"],
        {"seed": seed, "verbose": -9, "eval_final_mean": False},
        restarts=BIPOP["restarts"],
        bipop=True,
    )


def pycma_hits(tasks: list[Task], kept: Path) -> list[list[int]]:
    """They take long, so they are kept under the versions and the settings that made them."""
    made_by = json.dumps([version("cma"), version("coco-experiment"), BIPOP])
    path = kept / f"pycma-{hashlib.sha256(made_by.encode()).hexdigest()[:12]}.jsonl"
    rows = map(json.loads, path.read_text().splitlines() if path.exists() else [])
    known = {Task(**task): hits for task, hits in rows}
    for task in tasks:
        if task not in known:
            known[task] = watch(pycma_bipop, task)[0].hits
            with path.open("a") as file:
                print(json.dumps([asdict(task), known[task]]), file=file)
    return [known[task] for task in tasks]


def pymoo_differences(task: Task, function: Watched) -> None:
    """pymoo has no L-SHADE. This is its differential evolution, with as large a population."""

    class Bbob(Problem):  # type: ignore[misc]
        def _evaluate(self, genomes: Any, out: dict[str, Any], *_: Any, **__: Any) -> None:
            out["F"] = np.array([function(genome) for genome in genomes])

    problem = Bbob(n_var=task.length, xl=-5.0, xu=5.0)
    algorithm = DE(pop_size=18 * task.length)
    minimize(problem, algorithm, ("n_eval", task.evaluations), seed=seed_of(task, function))


def pycma_diagonal_seconds(length: int, evaluations: int) -> float:
    """For one evaluation of the sphere."""
    options = {"CMA_diagonal": True, "maxfevals": evaluations, "seed": 1, "verbose": -9}
    began = time.process_time()
    search = cma.CMAEvolutionStrategy(np.full(length, 3.0), 2, options)
    search.optimize(lambda genome: genome @ genome)
    return (time.process_time() - began) / int(search.countevals)


def modcma_seconds(task: Task) -> float:
    """For one evaluation of its active BIPOP, with the faster root of the covariance."""
    kinds = c_maes.options.MatrixAdaptationType
    return min(modcma_seconds_with(kind, task) for kind in (kinds.COVARIANCE, kinds.CHOLESKY))


def modcma_seconds_with(adaptation: object, task: Task) -> float:
    """Less the time of the function that it calls."""
    problem = cocoex.BareProblem("bbob", task.function, task.length, task.instance)
    modules = c_maes.parameters.Modules()
    modules.active = True
    modules.matrix_adaptation = adaptation
    modules.restart_strategy = c_maes.options.RestartStrategy.BIPOP
    c_maes.utils.set_seed(task.instance)
    settings = c_maes.parameters.Settings(task.length, modules, budget=task.evaluations, sigma0=2)
    search = c_maes.ModularCMAES(c_maes.Parameters(settings))
    began = time.process_time()
    search.run(problem)
    whole = (time.process_time() - began) / int(search.p.stats.evaluations)

    genome = np.ones(task.length)
    calls = timeit.timeit(lambda: problem(genome), timer=time.process_time, number=10_000)
    return whole - calls / 10_000

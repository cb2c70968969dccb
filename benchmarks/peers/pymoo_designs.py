"""pymoo on the problems of design_problems.py. Each function gives the best cost that it found."""

import math
from typing import Any

import numpy as np
from peers.design_problems import Design, tour_length
from pymoo.algorithms.soo.nonconvex.de import DE
from pymoo.algorithms.soo.nonconvex.ga import GA
from pymoo.core.mixed import MixedVariableGA
from pymoo.core.problem import Problem
from pymoo.core.variable import Integer, Real
from pymoo.operators.crossover.ox import OrderCrossover
from pymoo.operators.mutation.inversion import InversionMutation
from pymoo.operators.sampling.rnd import PermutationRandomSampling
from pymoo.optimize import minimize


def best_of(
    algorithm: Any, answer: Any, constraints: int, evaluations: int, seed: int, **space: Any
) -> float:
    """Infinite if nothing was feasible."""

    def evaluate(genomes: Any, out: dict[str, Any], *_: Any, **__: Any) -> None:
        costs, limits = zip(*map(answer, genomes.tolist()), strict=True)
        out["F"], out["G"] = np.array(costs), np.array(limits)

    problem = Problem(n_obj=1, n_ieq_constr=constraints, **space)
    problem._evaluate = evaluate
    result = minimize(problem, algorithm, ("n_eval", evaluations), seed=seed)
    return math.inf if result.F is None else float(result.F[0])


def constraint_count(design: Design) -> int:
    return len(design.function(*(lowest for lowest, _ in design.bounds))[1])


def mixed_ga(design: Design, evaluations: int, seed: int) -> float:
    variables = {
        f"x{i}": (Integer if i in design.whole else Real)(bounds=bounds)
        for i, bounds in enumerate(design.bounds)
    }

    def answer(x: dict[str, float]) -> Any:
        return design.function(*(x[name] for name in variables))

    count = constraint_count(design)
    return best_of(MixedVariableGA(), answer, count, evaluations, seed, vars=variables)


def differential_evolution(design: Design, evaluations: int, seed: int, **settings: Any) -> float:
    """It searches real numbers, and those that must be whole are rounded to be scored."""

    def answer(x: list[float]) -> Any:
        return design.function(*(round(v) if i in design.whole else v for i, v in enumerate(x)))

    lowest, highest = np.array(design.bounds).T
    space = {"n_var": len(lowest), "xl": lowest, "xu": highest}
    return best_of(DE(**settings), answer, constraint_count(design), evaluations, seed, **space)


def tour_ga(cities: int, evaluations: int, seed: int, crossed: float, **settings: Any) -> float:
    length = tour_length(cities)
    algorithm = GA(
        sampling=PermutationRandomSampling(),
        crossover=OrderCrossover(prob=crossed),
        mutation=InversionMutation(),
        **settings,
    )
    space = {"n_var": cities, "xl": 0, "xu": cities - 1, "vtype": int}
    return best_of(algorithm, lambda tour: (length(tour), []), 0, evaluations, seed, **space)

"""pymoo's NSGA-III and MOEA/D on the standard problems, with the settings of their papers."""

import time

import numpy as np
from numpy.typing import NDArray
from pymoo.algorithms.moo.moead import MOEAD
from pymoo.algorithms.moo.nsga3 import NSGA3
from pymoo.optimize import minimize
from pymoo.problems import get_problem
from pymoo.util.ref_dirs import get_reference_directions
from pymoo.util.reference_direction import get_partition_closest_to_points


def lattice(objectives: int, most: int) -> NDArray[np.float64]:
    """Das and Dennis's largest lattice of at most so many directions."""
    parts = get_partition_closest_to_points(most, objectives)
    return np.array(get_reference_directions("das-dennis", objectives, n_partitions=parts))


def directions(objectives: int, count: int) -> NDArray[np.float64]:
    """A lattice if one has this size, and else directions of least energy, as pymoo advises."""
    regular = lattice(objectives, count)
    if len(regular) == count:
        return regular
    return np.array(get_reference_directions("energy", objectives, count, seed=1))


def solve(
    algorithm: str, name: str, genes: int, along: NDArray[np.float64], evaluations: int, seed: int
) -> tuple[NDArray[np.float64], float]:
    """The objectives of the whole last population, and the processor time."""
    shape = {"n_obj": along.shape[1]} if name.startswith("dtlz") else {}
    problem = get_problem(name, n_var=genes, **shape)
    method = NSGA3(along) if algorithm == "nsga3" else MOEAD(along)
    began = time.process_time()
    result = minimize(problem, method, ("n_eval", evaluations), seed=seed)
    return result.pop.get("F"), time.process_time() - began

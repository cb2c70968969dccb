"""A small genome of each type, and a fitness for all of them."""

import evoterra
import numpy as np

VARIABLES = {
    "rate": {"log_uniform": [1e-5, 1]},
    "width": {"uniform": [0, 2]},
    "layers": {"integer": [1, 8]},
    "kind": {"choice": ["a", "bb"]},
    "size": {"choice": [16, 4, 64]},
    "extra": {"choice": [None, True, 1, [1, 2]]},
}
GENOMES = {
    "real": {"type": "real", "length": 4},
    "open": {"type": "real", "length": 4, "bounds": [0, None], "start": [1, 2]},
    "bits": {"type": "bits", "length": 8},
    "integer": {"type": "integer", "length": 4, "bounds": [-3, 9]},
    "permutation": {"type": "permutation", "length": 6},
    "mixed": {"type": "mixed", "variables": VARIABLES},
    "program": {"type": "program", "inputs": ["angle", "speed"], "max_depth": 6},
}


def value_of(genome):
    if isinstance(genome, evoterra.Program):
        return float(np.tanh(np.nan_to_num(genome([0.5, 2], 3))).sum())
    if isinstance(genome, dict | np.void):
        sizes = genome["layers"] + len(genome["kind"]) + genome["size"]
        return float(genome["rate"] + genome["width"] + sizes + len(str(genome["extra"])))
    return float(sum(place * gene for place, gene in enumerate(genome.tolist(), 1)))


def same(first, second):
    if isinstance(first, np.ndarray):
        return first.dtype == second.dtype and np.array_equal(first, second)
    return first == second

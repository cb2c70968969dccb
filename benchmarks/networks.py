"""Times the scoring of a population of networks beside NumPy, on one core and in float32.

Needs build/benchmarks/bench_networks. The networks and the number of patterns are those of the
erosion_network problem's defaults.
"""

import subprocess
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from threadpoolctl import threadpool_limits

Array = NDArray[np.float32]
BUILD = Path(__file__).resolve().parent.parent / "build"
POPULATION, PATTERNS, INPUTS, HIDDEN, OUTPUTS = 100, 3500, 15, 10, 3
ROUNDS = 3  # The sides take turns, so that a busy spell of the machine does not hit one alone.


def layers_of(population: Array) -> tuple[Array, Array]:
    """For each network, a row for each neuron, with the bias last."""
    first, second = np.split(population, [HIDDEN * (INPUTS + 1)], axis=1)
    return first.reshape(-1, HIDDEN, INPUTS + 1), second.reshape(-1, OUTPUTS, HIDDEN + 1)


def score_plainly(population: Array, inputs: Array, targets: Array) -> Array:
    """As one would first write it."""
    scores = []
    for first, second in zip(*layers_of(population), strict=True):
        hidden = 1 / (1 + np.exp(-(first[:, :-1] @ inputs + first[:, -1:])))
        scores.append(np.mean((second[:, :-1] @ hidden + second[:, -1:] - targets) ** 2))
    return np.array(scores)


def score_tuned(population: Array, inputs: Array, targets: Array, group: int) -> Array:
    """In place, with the biases inside the products, and a group of networks in each call.

    The sigmoid is (1 + tanh(x / 2)) / 2, and all of that but the tanh goes into the weights.
    """
    first, second = layers_of(population)
    first, second = first * np.float32(0.5), second.copy()
    second[:, :, :-1] /= 2
    second[:, :, -1] += second[:, :, :-1].sum(axis=2)
    padded = np.vstack([inputs, np.ones(PATTERNS, np.float32)])
    hidden = np.ones((group, HIDDEN + 1, PATTERNS), np.float32)
    errors = np.empty((group, OUTPUTS, PATTERNS), np.float32)
    sums, flat = hidden[:, :-1], errors.reshape(group, -1)
    scores = np.empty(len(population), np.float32)
    for start in range(0, len(population), group):
        some = slice(start, start + group)
        np.tanh(np.matmul(first[some], padded, out=sums), out=sums)
        np.subtract(np.matmul(second[some], hidden, out=errors), targets, out=errors)
        scores[some] = np.vecdot(flat, flat)
    scores /= targets.size
    return scores


def time_numpy(score: Callable[[], Array], expected: Array) -> float:
    seconds = []
    for _ in range(10):
        start = time.process_time()
        scores = score()
        seconds.append(time.process_time() - start)
    np.testing.assert_allclose(scores, expected, rtol=1e-5)
    return min(seconds) / POPULATION


def compare(population: Array, inputs: Array, targets: Array) -> list[float]:
    """The seconds for one network: our kernel, Eigen, plain NumPy and tuned NumPy."""
    data = {"population": population, "inputs": inputs, "targets": targets}
    with tempfile.TemporaryDirectory() as folder:
        for name, array in data.items():
            np.save(Path(folder, f"{name}.npy"), array)
        printed = subprocess.check_output([BUILD / "benchmarks" / "bench_networks", folder])
        scores = np.load(Path(folder, "kernel.npy"))[0]
        np.testing.assert_allclose(np.load(Path(folder, "eigen.npy"))[0], scores, rtol=1e-5)
    plain = time_numpy(partial(score_plainly, *data.values()), scores)
    tuned = min(
        time_numpy(partial(score_tuned, population, inputs, targets, group), scores)
        for group in (1, 2, 5, 25)
    )
    return [*map(float, printed.split()), plain, tuned]


def main() -> None:
    random = np.random.default_rng(1)
    weights = HIDDEN * (INPUTS + 1) + OUTPUTS * (HIDDEN + 1)
    dense = random.uniform(-1, 1, (POPULATION, weights)).astype(np.float32)
    inputs = random.standard_normal((INPUTS, PATTERNS), np.float32)
    targets = random.standard_normal((OUTPUTS, PATTERNS), np.float32)
    pruned = np.where(np.abs(dense) < 0.64, np.float32(0), dense)

    print(f"Scoring {POPULATION} networks of 15-10-3 on {PATTERNS} patterns; microseconds for one")
    for name, population in (("dense", dense), ("64% pruned", pruned)):
        with threadpool_limits(1):
            rounds = [compare(population, inputs, targets) for _ in range(ROUNDS)]
        ours, eigen, plain, tuned = np.min(rounds, axis=0) * 1e6
        print(
            f"{name:<10}  evoterra {ours:4.1f}  plain NumPy {plain:5.1f} ({plain / ours:.1f}x)"
            f"  tuned NumPy {tuned:4.1f} ({tuned / ours:.1f}x)  Eigen in float64 {eigen:.0f}"
        )


if __name__ == "__main__":
    main()

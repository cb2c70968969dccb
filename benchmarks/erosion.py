"""Times a step of the water automaton beside NumPy. Needs build/benchmarks/bench_erosion."""

import subprocess
import tempfile
import time
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
BUILD = Path(__file__).resolve().parent.parent / "build"
STEPS = 10
REPEATS = 5  # As in erosion.cpp.
ROUNDS = 3  # The sides take turns, so that a busy spell of the machine does not hit one alone.


class NumpyAutomaton:
    """The same rules with closed borders: contiguous slices, in place, and one division."""

    def __init__(self, heights: Array) -> None:
        self.columns = heights.shape[1]
        self.h = heights.flatten()
        size = self.h.size
        self.w, self.m, self.level, self.share, self.total, self.spare = np.full((6, size), 0.0)
        self.drops = np.full((4, size), 0.0)
        self.lower = np.full((4, size), False)
        # For each direction, the cells that have a neighbour there, and those neighbours.
        self.sides: list[tuple[slice, slice]] = []
        for step in (1, self.columns):
            before, after = slice(None, -step), slice(step, None)
            self.sides += [(before, after), (after, before)]

    def find_drops(self) -> None:
        level = np.add(self.h, self.w, out=self.level)
        for drop, (cells, neighbours) in zip(self.drops, self.sides, strict=True):
            np.subtract(level[cells], level[neighbours], out=drop[cells])
        self.drops[0, self.columns - 1 :: self.columns] = 0
        self.drops[1, :: self.columns] = 0
        self.drops.clip(0, np.inf, out=self.drops)  # Faster than np.maximum with a scalar.

    def step(self) -> None:
        h, w, m, share, total, spare = self.h, self.w, self.m, self.share, self.total, self.spare
        w += 0.01
        np.multiply(w, 0.01, out=spare)
        h -= spare
        m += spare

        self.find_drops()
        np.sum(self.drops, axis=0, out=total)
        lower = np.greater(self.drops, 0, out=self.lower).view(np.uint8)
        np.multiply(w, lower.sum(axis=0, dtype=np.uint8, initial=1), out=share)
        np.reciprocal(np.maximum(total, share, out=share), out=share)
        for carried in (w, m):
            flow = np.multiply(carried, share, out=self.level)
            carried -= np.multiply(flow, total, out=spare)
            for drop, (cells, neighbours) in zip(self.drops, self.sides, strict=True):
                carried[neighbours] += np.multiply(flow, drop, out=spare)[cells]

        w *= 0.5
        np.subtract(m, np.multiply(w, 0.01, out=spare), out=spare)
        spare.clip(0, np.inf, out=spare)
        m -= spare
        h += spare


def time_numpy(heights: Array) -> tuple[float, Array]:
    seconds = []
    for _ in range(REPEATS):
        automaton = NumpyAutomaton(heights)
        start = time.perf_counter()
        for _ in range(STEPS):
            automaton.step()
        seconds.append((time.perf_counter() - start) / STEPS)
    return min(seconds), automaton.h.reshape(heights.shape)


def time_ours(heights: Array, threads: int) -> tuple[float, Array]:
    with tempfile.TemporaryDirectory() as folder:
        source, result = Path(folder, "in.npy"), Path(folder, "out.npy")
        np.save(source, heights)
        program = BUILD / "benchmarks" / "bench_erosion"
        seconds = subprocess.check_output([program, source, result, str(STEPS), str(threads)])
        return float(seconds), np.load(result)


def hills(size: int) -> Array:
    """Noise whose amplitude falls with the square of its frequency, from 0 to 1."""
    frequency = np.hypot(*np.meshgrid(np.fft.rfftfreq(size), np.fft.fftfreq(size)))
    spectrum = np.fft.rfft2(np.random.default_rng(1).normal(size=(size, size)))
    heights: Array = np.fft.irfft2(spectrum / np.maximum(frequency, 1 / size) ** 2)
    heights -= heights.min()
    heights /= heights.max()
    return heights


def compare(heights: Array) -> tuple[float, float, float]:
    """The seconds of a step for NumPy, for one of our threads, and for two."""
    peer, expected = time_numpy(heights)
    one, result = time_ours(heights, threads=1)
    two, shared = time_ours(heights, threads=2)
    np.testing.assert_allclose(result, expected, rtol=0, atol=1e-9)
    np.testing.assert_array_equal(shared, result)
    return peer, one, two


def main() -> None:
    print(f"A step of the water automaton, the best of {ROUNDS * REPEATS} runs of {STEPS} steps")
    for size in (128, 256, 512, 1024):
        heights = hills(size)
        peer, one, two = np.min([compare(heights) for _ in range(ROUNDS)], axis=0)
        print(
            f"{size:>4} x {size:<4}  NumPy {peer * 1e3:7.3f} ms  evoterra {one * 1e3:6.3f} ms"
            f"  {peer / one:4.1f}x on one core  (two threads: {two * 1e3:.3f} ms)"
        )


if __name__ == "__main__":
    main()

"""A step of the water automaton beside NumPy, as grids grow, and beside a network's step."""

import time
from pathlib import Path
from typing import NamedTuple

import numpy as np
from bench import Bench, run
from findings import Findings, Race, digits, duration, require, table, times
from peers.numpy_erosion import Array, Banded, Whole

FOR_EACH_INSTRUCTION_SET = True
STEPS = 10
TARGET = 20
TOLERANCE = 1e-9
BANDS = [(32, 2), (64, 2), (128, 2)]  # Rows, and steps at a time.
# For each cell, by the rules in terrain/src/kernels/water.cpp with nothing computed twice.
# Subtractions, comparisons and maxima count as additions.
ADDITIONS, MULTIPLICATIONS = 34, 17
PRUNED_WEIGHTS = 70


class Seconds(NamedTuple):
    """Of a step, but for `peak`, which is of one operation on one cell."""

    ours: float
    peak: float
    two_threads: float
    whole: float
    banded: float


def hills(side: int) -> Array:
    """Noise whose amplitude falls with the square of its frequency, from 0 to 1."""
    frequency = np.hypot(*np.meshgrid(np.fft.rfftfreq(side), np.fft.fftfreq(side)))
    spectrum = np.fft.rfft2(np.random.default_rng(1).normal(size=(side, side)))
    heights: Array = np.fft.irfft2(spectrum / np.maximum(frequency, 1 / side) ** 2, (side, side))
    heights -= heights.min()
    heights /= heights.max()
    return heights


def saved(bench: Bench, heights: Array) -> Path:
    path = bench.scratch / f"hills{len(heights)}.npy"
    np.save(path, heights)
    return path


def time_ours(bench: Bench, source: Path, threads: int, repeats: int) -> tuple[float, float, Array]:
    """The seconds of a step and of an operation at the peak, and the eroded heights."""
    result = bench.scratch / "eroded.npy"
    printed = run(bench.program("erosion"), source, result, STEPS, threads, repeats).output
    step, peak = map(float, printed.split())
    return step, peak, np.load(result)


def time_numpy(automaton: Whole | Banded, ours: Array) -> float:
    start = time.process_time()
    heights = automaton.advance(STEPS)
    seconds = time.process_time() - start
    require(np.allclose(heights, ours, rtol=0, atol=TOLERANCE), "NumPy gives other heights")
    return seconds / STEPS


def take_turns(bench: Bench, side: int) -> Seconds:
    """In several rounds, so that a busy spell of the machine does not hit one side alone."""
    heights = hills(side)
    source = saved(bench, heights)
    rounds, repeats = (1, 1) if bench.quick else (5, 1)
    seconds = []
    for _ in range(rounds):
        one, peak, ours = time_ours(bench, source, 1, repeats * len(BANDS))
        two, _, shared = time_ours(bench, source, 2, repeats * len(BANDS))
        require(np.array_equal(shared, ours), "two threads give other heights than one")
        for _ in range(repeats):
            whole = time_numpy(Whole(heights), ours)
            banded = min(time_numpy(Banded(heights, *band), ours) for band in BANDS)
            seconds.append([one, peak, two, whole, banded])
    return Seconds(*np.min(seconds, axis=0))


def beside_numpy(found: dict[int, Seconds]) -> list[str]:
    rows = [
        [
            f"{side}²",
            duration(own.ours),
            *(f"{duration(peer)}: {times(peer / own.ours)}" for peer in (own.banded, own.whole)),
            duration(own.two_threads),
        ]
        for side, own in found.items()
    ]
    return [
        f"""A step of the water automaton in float64, from runs of {STEPS} steps whose heights must
        agree to {TOLERANCE:g}. NumPy works in place, on contiguous slices, with one division. In
        bands, it also takes a few steps on some rows at a time, which then stay in the cache; the
        fastest of {len(BANDS)} sizes of band counts.""",
        table(["Cells", "Ours", "NumPy in bands", "NumPy, whole grid", "Ours, two threads"], rows),
    ]


def limit(found: dict[int, Seconds]) -> list[str]:
    cell = (ADDITIONS + MULTIPLICATIONS) * min(own.peak for own in found.values())
    if cell == 0:
        return []
    small, large = min(found), max(found)
    floor, own = cell * large**2, found[large]
    return [
        f"""**The distance from the processor's peak.** A cell needs {ADDITIONS} additions or
        comparisons, {MULTIPLICATIONS} multiplications and a division; to fuse any would change the
        bits. A loop of just so many additions and multiplications, with no loads and no waiting,
        takes {duration(floor)} for {large}² cells: {times(own.banded / floor)} NumPy in bands. Ours
        runs at {floor / own.ours:.0%} of that peak, and at
        {cell * small**2 / found[small].ours:.0%} on {small}² cells, which stay in the cache. The
        rest goes to loads, stores, moves between lanes and the wait for the division."""
    ]


def growth(bench: Bench, side: int) -> list[str]:
    sides = [side, round(side * 10**0.5)]
    sources = [saved(bench, hills(own)) for own in sides]
    rounds = 1 if bench.quick else 3
    turns = [[time_ours(bench, source, 1, rounds)[0] for source in sources] for _ in range(rounds)]
    before, after = np.min(turns, axis=0)
    options = ["-o", bench.scratch / "eroded.npy", "--steps", STEPS, "--threads", 1]
    less, more = (run(bench.evoterra, "erode", source, *options).megabytes for source in sources)
    cell_bytes = 1e6 * (more - less) / (sides[1] ** 2 - side**2)
    return [
        f"""**With ten times the cells** ({sides[1]}² against {side}²), a step takes
        {times(after / before)} as long: {duration(after)}. The peak memory of `evoterra erode` goes
        from {digits(less)} to {digits(more)} MB, or by {digits(cell_bytes)} bytes a cell."""
    ]


def beside_networks(bench: Bench, sides: list[int]) -> list[str]:
    rows = []
    for side in sides:
        repeats = 1 if bench.quick else 10
        printed = run(bench.program("erosion_step"), side, PRUNED_WEIGHTS, repeats).output
        automaton, *networks = map(float, printed.split())
        steps = (f"{duration(own)}: {times(own / automaton)} as long" for own in networks)
        rows.append([f"{side}²", duration(automaton), *steps])
    return [
        "**A step of a 15-10-3 network, beside one of the automaton** that it imitates:",
        table(["Cells", "Automaton", "Dense network", f"With {PRUNED_WEIGHTS} weights left"], rows),
    ]


def measure(bench: Bench) -> Findings:
    sides = [128, 200] if bench.quick else [128, 256, 512, 1024]
    found = {side: take_turns(bench, side) for side in sides}
    blocks = [
        *beside_numpy(found),
        *limit(found),
        *growth(bench, sides[-1]),
        *beside_networks(bench, sides[1::2]),
    ]
    own, work = found[sides[-1]], f"An erosion step, {sides[-1]}²"
    races = [
        Race(work, "NumPy, tuned and in bands", own.banded, own.ours, TARGET),
        Race(work, "NumPy, tuned, on the whole grid", own.whole, own.ours),
    ]
    return Findings("Erosion", "\n\n".join(blocks), races)

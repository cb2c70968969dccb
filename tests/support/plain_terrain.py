"""The noise and the water automaton in NumPy, written from docs/terrain.md."""

import numpy as np

QUARTER = [1, 0.9238795325112867, 0.7071067811865476, 0.3826834323650898]
HALF = [*QUARTER, 0, *(-value for value in QUARTER[:0:-1])]
COSINES = np.array([*HALF, *(-value for value in HALF)])


def points(rows=128, columns=128, extent=(10, 10), zoom=1, origin=(0, 0)):
    """The x and the y of each point of a view."""
    x = origin[0] + np.arange(columns) * extent[0] / (columns - 1) / zoom
    y = origin[1] + np.arange(rows) * extent[1] / (rows - 1) / zoom
    return np.meshgrid(x, y)


def _hash(v):
    v = (v ^ v >> 16) * np.uint32(0x7FEB352D)
    v = (v ^ v >> 15) * np.uint32(0x846CA68B)
    return v ^ v >> 16


def noise(x, y, seed=0):
    i, j = (np.mod(np.floor(z), 2**32).astype(np.uint32) for z in (x, y))
    u, v = x - np.floor(x), y - np.floor(y)
    key = _hash(np.array([(seed + 0x9E3779B9) % 2**32], np.uint32))

    def corner(a, b):
        k = _hash(_hash(key ^ (j + b)) ^ (i + a)) >> 28
        return COSINES[k] * (u - a) + COSINES[(k + 12) % 16] * (v - b)

    def mix(p, q, t):
        return p + t * t * t * (t * (t * 6 - 15) + 10) * (q - p)

    low, high = mix(corner(0, 0), corner(1, 0), u), mix(corner(0, 1), corner(1, 1), u)
    return np.sqrt(2) * mix(low, high, v)


def erode(
    heights, steps, border="closed", rain=0.01, solubility=0.01, evaporation=0.5, capacity=0.01
):
    """The rock and the sediment after `steps`, in the unit of `heights`."""
    lowest, span = heights.min(), np.ptp(heights)
    h = (heights - lowest) / span
    w, m = np.zeros_like(h), np.zeros_like(h)
    sides = [(1, 0), (-1, 0), (1, 1), (-1, 1)]
    for _ in range(steps):
        w = w + rain
        h, m = h - solubility * w, m + solubility * w
        padded = np.pad(h + w, 1, "wrap" if border == "wrap" else "edge")
        drops = np.array([h + w - np.roll(padded, -by, axis)[1:-1, 1:-1] for by, axis in sides])
        drops = drops.clip(min=0)
        total = drops.sum(axis=0)
        leaving = np.minimum(w, total / ((drops > 0).sum(axis=0) + 1))
        flows = leaving * drops / np.where(total > 0, total, 1)
        for flow, load, side in zip(flows, flows * m / w, sides, strict=True):
            w, m = w - flow + np.roll(flow, *side), m - load + np.roll(load, *side)
        w = w * (1 - evaporation)
        settled = np.maximum(0, m - capacity * w)
        h, m = h + settled, m - settled
    return lowest + h * span, m * span

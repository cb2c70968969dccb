"""Times the largest connected area beside OpenCV, on the flat cells of evolved programs.

areas.py PROGRAMS.txt   such as `terrain_programs.py score --programs PROGRAMS.txt` saves

Needs build/benchmarks/bench_areas, and OpenCV (the package opencv-python-headless).
"""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

import cv2
import numpy as np
from numpy.typing import NDArray
from scipy import ndimage

BUILD = Path(__file__).resolve().parent.parent / "build"


def flat_cells(heights: NDArray[np.float64]) -> NDArray[np.uint8]:
    spacing = 10 / (len(heights) - 1)
    x, y = (ndimage.sobel(heights, axis, mode="nearest") / (8 * spacing) for axis in (1, 0))
    return np.asarray(100 * np.hypot(x, y) < 10, dtype=np.uint8)


def time_opencv(masks: list[NDArray[np.uint8]]) -> tuple[float, list[int]]:
    best = np.inf
    for _ in range(5):
        start = time.perf_counter()
        found = [cv2.connectedComponentsWithStats(mask, connectivity=4)[2] for mask in masks]
        best = min(best, time.perf_counter() - start)
    return best / len(masks), [int(stats[1:, cv2.CC_STAT_AREA].max(initial=0)) for stats in found]


def compare(programs: list[str], size: int, folder: Path) -> None:
    files, masks = [], []
    for number, program in enumerate(programs):
        file = folder / f"{number}.npy"
        render = ["render", "--program", program, "--size", str(size), "-o", str(file)]
        subprocess.run([BUILD / "evoterra", *render], check=True, capture_output=True)
        heights = np.load(file)
        if np.isfinite(heights).all():
            files.append(file)
            masks.append(flat_cells(heights))
    peer, expected = time_opencv(masks)
    *cells, marking, labelling = subprocess.check_output(
        [BUILD / "benchmarks" / "bench_areas", *files]
    ).split()
    np.testing.assert_array_equal([int(count) for count in cells], expected)
    print(
        f"{len(masks):3} masks of {size:4} x {size:<4}  OpenCV {peer * 1e6:8.1f} us"
        f"  evoterra {float(labelling) * 1e6:6.1f} us  {peer / float(labelling):.1f}x"
        f"  (our slope test: {float(marking) * 1e6:.1f} us)"
    )


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    cv2.setNumThreads(1)
    programs = Path(sys.argv[1]).read_text().splitlines()
    for size, count in ((128, 300), (4096, 4)):
        sample = np.random.default_rng(1).choice(len(programs), count)
        with tempfile.TemporaryDirectory() as folder, np.errstate(over="ignore"):
            compare([programs[index] for index in sample], size, Path(folder))


if __name__ == "__main__":
    main()

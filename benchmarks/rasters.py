"""Measures the memory of `render`, and times `measure` beside `gdaldem slope`.

rasters.py [EXTENSION...]   the formats that are measured; by default tif and asc

Needs build/evoterra, and GDAL's programs (the package gdal-bin).
"""

import json
import math
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

PROGRAM = Path(__file__).resolve().parent.parent / "build" / "evoterra"
HILLS = "multiply(myPower(myNoise(x,y),x),cos(atan(plus(x,y))))"


class Cost(NamedTuple):
    seconds: float
    cpu_seconds: float
    megabytes: float
    output: bytes


def run(*command: object) -> Cost:
    start = time.perf_counter()
    with subprocess.Popen([str(word) for word in command], stdout=subprocess.PIPE) as process:
        output = process.stdout.read() if process.stdout else b""
        _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        sys.exit(f"{command[0]} failed")
    cpu_seconds = usage.ru_utime + usage.ru_stime
    return Cost(time.perf_counter() - start, cpu_seconds, usage.ru_maxrss * 1024e-6, output)


def render(file: Path) -> None:
    cost = run(PROGRAM, "render", "--program", HILLS, "--size", 4097, "-o", file)
    size = file.stat().st_size / 1e6
    print(
        f"render 4097 x 4097 {file.suffix}  {cost.seconds:.2f} s  {cost.megabytes:.0f} MB of memory"
        f" for a file of {size:.0f} MB  {cost.megabytes / size:.2f}x"
    )
    file.unlink()


def measure(file: Path) -> None:
    slopes = file.with_name(f"slopes-{file.suffix[1:]}.tif")
    ours = min(run(PROGRAM, "measure", file, "--json") for _ in range(3))
    peer = min(run("gdaldem", "slope", "-q", "-p", file, slopes) for _ in range(3))
    band = json.loads(run("gdalinfo", "-json", "-stats", slopes).output)["bands"][0]
    expected = float(band["metadata"][""]["STATISTICS_MEAN"])
    if not math.isclose(json.loads(ours.output)["mean_slope_percent"], expected, rel_tol=1e-4):
        sys.exit(f"the mean slope differs from gdaldem's {expected}: {ours.output!r}")
    print(
        f"measure 4096 x 4096 {file.suffix}  gdaldem {peer.seconds:.2f} s"
        f"  evoterra {ours.seconds:.2f} s  {peer.seconds / ours.seconds:.1f}x"
        f"  (in CPU time {peer.cpu_seconds / ours.cpu_seconds:.1f}x)"
    )


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for extension in ("npy", "tif", "r16"):
            render(folder / f"render.{extension}")
        # Float32 metres on cells of 10 m, as most elevation files are, written by GDAL.
        fractal = folder / "fractal.tif"
        run(PROGRAM, "generate", "fractal", "--size", 4096, "-o", fractal)
        options = "-q -ot Float32 -scale 0 1 0 3000 -a_ullr 0 40960 40960 0"
        for extension in sys.argv[1:] or ["tif", "asc"]:
            file = folder / f"heights.{extension}"
            digits = ["-co", "DECIMAL_PRECISION=2"] if extension == "asc" else []
            run("gdal_translate", *options.split(), *digits, fractal, file)
            measure(file)


if __name__ == "__main__":
    main()

#!/usr/bin/env python3
"""Measures the runner.

sweeps.py threads       two threads against one, on the experiment of Frade et al.
sweeps.py memory        that experiment's peak memory, with ten times the runs
sweeps.py tiny          100,000 tiny runs, and a tenth as many
sweeps.py checkpoints   what a checkpoint costs, against the default interval
"""

import argparse
import json
import os
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

import h5py

ROOT = Path(__file__).resolve().parent.parent
PAPER = ROOT / "experiments/papers/accessibility.json"
DEFAULT_INTERVAL = 60


@dataclass
class Sweep:
    seconds: float
    processor_seconds: float
    megabytes: float
    most_files: int
    checkpoints: int
    best: list[bytes]


def peak_megabytes(process: int) -> float:
    """From /proc, since the peak that wait4 reports includes this script's from before exec."""
    lines = Path(f"/proc/{process}/status").read_text().splitlines()
    return sum(int(line.split()[1]) for line in lines if line.startswith("VmHWM")) * 1024 / 1e6


def sweep(program: Path, experiment: Path, threads: int, *settings: str) -> Sweep:
    with tempfile.TemporaryDirectory() as folder:
        output, parts = Path(folder, "out.h5"), Path(folder, "out.h5.parts")
        command = [program, "run", experiment, "-o", output, "--quiet", "--threads", threads]
        command += [word for setting in settings for word in ("--set", setting)]
        began = time.perf_counter()
        process = subprocess.Popen([str(word) for word in command])
        megabytes, most_files, checkpoints = 0.0, 0, set()
        while (ended := os.wait4(process.pid, os.WNOHANG))[0] == 0:
            megabytes = max(megabytes, peak_megabytes(process.pid))
            try:
                files = list(parts.iterdir())
                checkpoints |= {f.stat().st_mtime_ns for f in files if f.suffix == ".checkpoint"}
                most_files = max(most_files, len(files))
            except FileNotFoundError:
                pass
            time.sleep(0.01)
        seconds = time.perf_counter() - began
        process.returncode = os.waitstatus_to_exitcode(ended[1])
        if process.returncode != 0:
            raise SystemExit(f"the sweep ended with {process.returncode}")
        with h5py.File(output) as file:
            best = list(file["runs"]["best"])
    used = ended[2].ru_utime + ended[2].ru_stime
    return Sweep(seconds, used, megabytes, most_files, len(checkpoints), best)


def threads(program: Path, repeats: int | None) -> None:
    one, two = (sweep(program, PAPER, count, f"repeats={repeats or 20}") for count in (1, 2))
    assert one.best == two.best
    print(f"{len(one.best)} runs: {one.seconds:.2f} s on one thread, {two.seconds:.2f} s on two")
    print(f"two threads are {one.seconds / two.seconds:.2f} times as fast")
    print(f"peak memory: {one.megabytes:.0f} MB on one, {two.megabytes / 2:.0f} MB each on two")


def memory(program: Path, repeats: int | None) -> None:
    few, many = (sweep(program, PAPER, 1, f"repeats={(repeats or 2) * k}") for k in (1, 10))
    for one in few, many:
        print(f"{len(one.best)} runs on one thread: {one.megabytes:.0f} MB")
    print(f"ten times the runs take {many.megabytes / few.megabytes:.2f} times the memory")


def tiny(program: Path, repeats: int | None) -> None:
    """A run is two generations of four individuals, and all its time counts as overhead."""
    count = repeats or 100_000
    with tempfile.TemporaryDirectory() as folder:
        experiment = Path(folder, "tiny.json")
        problem = {"type": "sphere", "length": 2}
        content = {"problem": problem, "algorithm": {"population": 4}, "stop": {"generations": 1}}
        experiment.write_text(json.dumps(content))
        draw = 'sweep.random.keys={"algorithm.mutation.probability": {"uniform": [0, 1]}}'
        for kind, key, more in (
            ("repeats", "repeats", []),
            ("cases", "sweep.random.samples", [draw]),
        ):
            few, many = (
                sweep(program, experiment, 1, f"{key}={runs}", *more)
                for runs in (count // 10, count)
            )
            assert many.best[: count // 10] == few.best and len(many.best) == count
            print(
                f"{count} {kind}: {many.seconds / count * 1e3:.3f} ms a run, "
                f"{many.megabytes:.0f} MB, at most {many.most_files} files; "
                f"{many.seconds / few.seconds:.1f} times as long as a tenth as many "
                f"({few.megabytes:.0f} MB)"
            )


def checkpoints(program: Path, repeats: int | None) -> None:
    """One checkpoint a minute is lost in the noise, so many are taken, and their cost is scaled."""
    settings = [f"repeats={repeats or 1}", 'stop={"generations": 50}', "problem.fitness.area=0.8"]
    settings += ['problem.terminals=["noise", "x", "y", "constant"]']
    none, many = (sweep(program, PAPER, 1, *settings, f"checkpoint={s}") for s in (1e9, 0.03))
    assert none.best == many.best
    extra = max(many.seconds - none.seconds, many.processor_seconds - none.processor_seconds)
    each = extra / many.checkpoints
    print(f"{none.seconds:.2f} s without checkpoints, {many.seconds:.2f} s with {many.checkpoints}")
    print(f"{each * 1e3:.2f} ms each: {each / DEFAULT_INTERVAL:.4%} at the default interval")


def main() -> None:
    measures = {measure.__name__: measure for measure in (threads, memory, tiny, checkpoints)}
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("measure", choices=measures)
    parser.add_argument("--repeats", type=int, help="instead of the measure's own number")
    parser.add_argument("--program", type=Path, default=ROOT / "build/evoterra")
    options = parser.parse_args()
    measures[options.measure](options.program, options.repeats)


if __name__ == "__main__":
    main()

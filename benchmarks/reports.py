#!/usr/bin/env python3
"""Measures `evoterra report`, against the time that h5py needs just to read the same results.

reports.py paper     the 180 runs of Frade et al.
reports.py repeats   100,000 tiny runs, in 10 cases
reports.py cases     100,000 tiny runs, each a case of its own

The results are kept in --folder, and so computed only once. Chromium, if it is installed, opens
each page.
"""

import argparse
import json
import re
import resource
import shutil
import subprocess
import tempfile
import time
from pathlib import Path

import h5py

ROOT = Path(__file__).resolve().parent.parent
KEY = "algorithm.mutation.probability"
TINY = {
    "problem": {"type": "sphere", "length": 2},
    "algorithm": {"population": 4},
    "stop": {"generations": 1},
}
SWEEPS: dict[str, dict[str, object]] = {
    "repeats": {"repeats": 10_000, "sweep": {"grid": {KEY: [i / 10 for i in range(10)]}}},
    "cases": {"sweep": {"random": {"samples": 100_000, "keys": {KEY: {"uniform": [0, 1]}}}}},
}


def results_of(program: Path, folder: Path, name: str) -> Path:
    experiment = ROOT / "experiments/papers/accessibility.json"
    if name in SWEEPS:
        experiment = folder / f"{name}.json"
        experiment.write_text(json.dumps({**TINY, **SWEEPS[name]}))
    results = folder / f"{experiment.stem}.h5"
    if not results.exists():
        subprocess.run([program, "run", experiment, "-o", results, "--quiet"], check=True)
    return results


def processor_seconds(*command: str | Path) -> float:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run(command, check=True, stderr=subprocess.DEVNULL)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def read_whole(results: Path) -> tuple[int, float]:
    """The number of runs, and the processor seconds that reading every dataset took."""

    def read(_name: str, item: object) -> None:
        if isinstance(item, h5py.Dataset):
            item[()]

    began = time.process_time()
    with h5py.File(results, "r") as file:
        file.visititems(read)
        return len(file["runs"]), time.process_time() - began


def opened(page: Path, runs: int) -> str:
    if shutil.which("chromium") is None:
        return "no Chromium to open it"
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as profile:
        flags = ["--headless=new", "--no-sandbox", "--disable-gpu", f"--user-data-dir={profile}"]
        offline = ["--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND"]
        began = time.perf_counter()
        command = ["chromium", *flags, *offline, "--dump-dom", page.resolve().as_uri()]
        text = subprocess.check_output(command, stderr=subprocess.DEVNULL, encoding="utf-8")
        seconds = time.perf_counter() - began
    assert f"{runs:,} runs done" in text
    return f"Chromium starts and draws its {len(re.findall('<svg', text))} plots in {seconds:.1f} s"


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("sweep", choices=["paper", *SWEEPS])
    parser.add_argument("--program", type=Path, default=ROOT / "build" / "evoterra")
    parser.add_argument("--folder", type=Path, default=ROOT / "build" / "results")
    arguments = parser.parse_args()

    arguments.folder.mkdir(parents=True, exist_ok=True)
    results = results_of(arguments.program, arguments.folder, arguments.sweep)
    page = results.with_suffix(".html")
    seconds = processor_seconds(arguments.program, "report", results, "-o", page)
    runs, reading = read_whole(results)
    print(
        f"{runs} runs: {seconds:.2f} s of processor time, {seconds / reading:.1f} times h5py's; "
        f"{page.stat().st_size / 1e6:.2f} MB; {opened(page, runs)}"
    )


if __name__ == "__main__":
    main()

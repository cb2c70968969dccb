"""Runs experiments and reads their results."""

import argparse
import io
import json
import resource
import subprocess
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

ROOT = Path(__file__).resolve().parents[2]


@dataclass(frozen=True)
class Lab:
    program: Path
    folder: Path

    def results(self, experiment: str, seed: int | None = None) -> Path:
        """The results of experiments/EXPERIMENT.json. Runs that are missing are run first."""
        name = Path(experiment).name + ("" if seed is None else f"_seed{seed}")
        results = self.folder / f"{name}.h5"
        settings = [] if seed is None else ["--set", f"seed={seed}"]
        self.call("run", ROOT / "experiments" / f"{experiment}.json", "-o", results, *settings)
        return results

    def runs(self, experiment: str, seed: int | None = None) -> pd.DataFrame:
        return self.table(self.results(experiment, seed), "--runs")

    def table(self, results: Path, *options: str) -> pd.DataFrame:
        text = self.output("table", results, "--format", "csv", *options)
        return pd.read_csv(io.StringIO(text), keep_default_na=False, na_values=[""])

    def pairs(self, results: Path, *options: str) -> pd.DataFrame:
        return pd.DataFrame(
            json.loads(self.output("compare", results, "--json", *options))["pairs"]
        )

    def output(self, *arguments: str | Path) -> str:
        return subprocess.check_output([self.program, *arguments], encoding="utf-8")

    def call(self, *arguments: str | Path) -> float:
        """Runs the program, and returns the processor seconds that it took."""
        before = resource.getrusage(resource.RUSAGE_CHILDREN)
        subprocess.run([self.program, *arguments], stdout=subprocess.DEVNULL, check=True)
        after = resource.getrusage(resource.RUSAGE_CHILDREN)
        return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def open_lab(parser: argparse.ArgumentParser) -> tuple[Lab, argparse.Namespace]:
    """Parses the command line, with the options that all studies share."""
    parser.add_argument("--program", type=Path, default=ROOT / "build" / "evoterra")
    parser.add_argument(
        "--runs", type=Path, default=ROOT / "build" / "results", help="the folder of HDF5 files"
    )
    parser.add_argument("--output", type=Path, default=ROOT / "results", help="that of the pages")
    arguments = parser.parse_args()
    if not arguments.program.is_file():
        parser.error(f"there is no {arguments.program}; run scripts/build first")

    arguments.runs.mkdir(parents=True, exist_ok=True)
    arguments.output.mkdir(parents=True, exist_ok=True)
    return Lab(arguments.program.resolve(), arguments.runs), arguments

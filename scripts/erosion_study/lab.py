"""Runs experiments and reads their results."""

import resource
import subprocess
from dataclasses import dataclass
from pathlib import Path

import h5py
import pandas as pd

ROOT = Path(__file__).resolve().parents[2]


@dataclass(frozen=True)
class Lab:
    program: Path
    folder: Path

    def runs(self, experiment: str, seed: int | None = None) -> pd.DataFrame:
        """The runs of experiments/EXPERIMENT.json. Those that are missing are run first."""
        name = Path(experiment).name + ("" if seed is None else f"_seed{seed}")
        results = self.folder / f"{name}.h5"
        settings = [] if seed is None else ["--set", f"seed={seed}"]
        self.call("run", ROOT / "experiments" / f"{experiment}.json", "-o", results, *settings)
        with h5py.File(results, "r") as file:
            runs = pd.DataFrame(file["runs"][()])
        return runs.map(lambda value: value.decode() if isinstance(value, bytes) else value)

    def call(self, *arguments: str | Path) -> float:
        """Runs the program, and returns the processor seconds that it took."""
        before = resource.getrusage(resource.RUSAGE_CHILDREN)
        subprocess.run([self.program, *arguments], stdout=subprocess.DEVNULL, check=True)
        after = resource.getrusage(resource.RUSAGE_CHILDREN)
        return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime

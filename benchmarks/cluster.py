"""Sweeps on sleeping workers, in one process or on MPI ranks of this machine."""

import contextlib
import json
import os
import shutil
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

import h5py
from bench import Bench

UNEVEN = (0.02, 1.0)  # min(1, 0.02 x Pareto(1)) seconds
GENES = 8
TABLES = ("runs", "generations", "improvements", "population", "front", "archive", "evaluations")

# The ranks talk through memory and the loopback address.
LOCAL_MPI = {
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    "OMPI_MCA_pml": "ob1",
    "OMPI_MCA_btl": "self,vader",
    "OMPI_MCA_oob_tcp_if_include": "lo",
    "OMPI_MCA_plm_rsh_agent": "false",
    "OMPI_MCA_odls_base_sigkill_timeout": "0",  # When a rank dies, the others get no grace.
}


class Request(NamedTuple):
    """A line of the workers' log."""

    process: int
    rank: int
    seed: int
    answer: float
    start: float  # By time.monotonic.
    seconds: float


def has_mpi(bench: Bench) -> bool:
    linked = subprocess.run(["ldd", bench.evoterra], capture_output=True, text=True, check=False)
    return shutil.which("mpirun") is not None and "libmpi" in linked.stdout


def children(process: int) -> list[int]:
    found = []
    for path in Path(f"/proc/{process}/task").glob("*/children"):
        with contextlib.suppress(OSError):
            found += [int(word) for word in path.read_text().split()]
    return found


def sleeping(bench: Bench, times: tuple[float, float], workers: int) -> dict[str, Any]:
    """The problem. Its workers log to the experiment's folder."""
    return {
        "type": "command",
        "command": [str(bench.program("worker")), *map(str, times), "log"],
        "request": "object",
        "genome": {"type": "real", "length": GENES, "bounds": [-5, 5]},
        "workers": workers,
    }


@dataclass
class Sweep:
    """An experiment in a folder of its own."""

    bench: Bench
    experiment: dict[str, Any]
    began: float = 0
    ended: float = 0

    def __post_init__(self) -> None:
        self.folder = Path(tempfile.mkdtemp(dir=self.bench.scratch))
        self.parts = self.folder / "out.h5.parts"
        (self.folder / "sweep.json").write_text(json.dumps(self.experiment))

    def start(self, ranks: int = 1, threads: int = 1, **settings: str) -> subprocess.Popen[str]:
        arguments = ["run", "sweep.json", "-o", "out.h5", "--quiet", "--threads", str(threads)]
        return self.launch(arguments, ranks, **settings)

    def launch(self, arguments: list[str], ranks: int, **settings: str) -> subprocess.Popen[str]:
        words = [str(self.bench.evoterra), *arguments]
        if ranks > 1:
            script = 'BENCH_RANK=$OMPI_COMM_WORLD_RANK exec "$@"'
            launcher = ["mpirun", "--oversubscribe", "--bind-to", "none", "-n", str(ranks)]
            words = [*launcher, "sh", "-c", script, "sh", *words]
        variables = {**os.environ, **LOCAL_MPI, **settings}
        self.began = time.monotonic()
        with (self.folder / "errors").open("w") as errors:
            return subprocess.Popen(
                words,
                cwd=self.folder,
                env=variables,
                stdin=subprocess.DEVNULL,
                stdout=errors,
                stderr=errors,
                text=True,
            )

    def finish(self, process: subprocess.Popen[str]) -> "Sweep":
        code = process.wait()
        self.ended = time.monotonic()
        if code != 0:
            print((self.folder / "errors").read_text())
            raise subprocess.CalledProcessError(code, process.args)
        return self

    def run(self, ranks: int = 1, threads: int = 1, **settings: str) -> "Sweep":
        return self.finish(self.start(ranks, threads, **settings))

    @property
    def seconds(self) -> float:
        """From the start of the program, or of mpirun, to its exit."""
        return self.ended - self.began

    def requests(self) -> list[Request]:
        log = self.folder / "log"
        lines = log.read_text().split("\n")[:-1] if log.exists() else []
        return [
            Request(int(process), int(rank), int(seed), float(answer), float(start), float(seconds))
            for process, rank, seed, answer, start, seconds in map(str.split, lines)
        ]

    def busy_share(self, workers: int) -> float:
        """By the workers' own log."""
        slept = sum(min(one.seconds, self.ended - one.start) for one in self.requests())
        return slept / (workers * self.seconds)

    def column(self, table: str, name: str) -> list[Any]:
        with h5py.File(self.folder / "out.h5") as file:
            return list(file[table][name])

    def bits(self) -> dict[str, list[object]]:
        """The tables of what the runs did and found, but for times and the counts of failures."""
        with h5py.File(self.folder / "out.h5") as file:
            return {
                f"{name}/{column}": [
                    v if isinstance(v, bytes) else v.tobytes() for v in rows[column]
                ]
                for name in TABLES
                if name in file
                for rows in [file[name][()]]
                for column in rows.dtype.names
                if column not in ("seconds", "failures", "recovered_failures")
            }

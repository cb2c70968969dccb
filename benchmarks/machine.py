"""Describes the machine and the peers' versions, without which a figure says little."""

import importlib.metadata
import platform
import re
import sys
from pathlib import Path

from bench import Bench, run

PEERS = {"numpy": "NumPy", "scipy": "SciPy", "deap": "DEAP"}


def describe(bench: Bench) -> str:
    processor = Path("/proc/cpuinfo").read_text()
    model = re.search(r"model name\s*: (.*)", processor)
    build, kernels = run(bench.evoterra, "version").output.splitlines()
    traits = ["AVX-512" if kernels.endswith("avx512") else "no AVX-512"]
    traits += ["virtual"] if " hypervisor" in processor else []
    system = platform.freedesktop_os_release()["PRETTY_NAME"]
    installed = {found.name.lower(): found.version for found in importlib.metadata.distributions()}
    peers = [f"{name} {installed[key]}" for key, name in PEERS.items() if key in installed]
    compiler = build.rpartition(", ")[2].strip(")")
    source = "conda-forge's builds" if Path(sys.prefix, "conda-meta").is_dir() else "PyPI's wheels"
    return (
        f"{bench.cores} cores of {model[1] if model else platform.machine()} "
        f"({', '.join(traits)}) with {system}; evoterra was compiled by {compiler}. The peers "
        f"in Python {platform.python_version()} are {source} ({', '.join(peers)}), and its makers' "
        f"wheel of pyoperon {installed['pyoperon']}. pagmo and GDAL are the system's."
    )

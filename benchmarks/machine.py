"""Describes the machine and the peers' versions, without which a figure says little."""

import importlib.metadata
import platform
import re
from pathlib import Path

from bench import Bench, run

PEERS = {"numpy": "NumPy", "scipy": "SciPy", "deap": "DEAP", "pyoperon": "pyoperon"}


def describe(bench: Bench) -> str:
    processor = Path("/proc/cpuinfo").read_text()
    model = re.search(r"model name\s*: (.*)", processor)
    traits = ["AVX-512" if " avx512f" in processor else "no AVX-512"]
    traits += ["virtual"] if " hypervisor" in processor else []
    system = platform.freedesktop_os_release()["PRETTY_NAME"]
    installed = {found.name.lower(): found.version for found in importlib.metadata.distributions()}
    peers = [f"{name} {installed[key]}" for key, name in PEERS.items() if key in installed]
    return (
        f"The machine has {bench.cores} cores of {model[1] if model else platform.machine()} "
        f"({', '.join(traits)}) and runs {system}, with Python {platform.python_version()}, "
        f"{', '.join(peers)}. {run(bench.evoterra, 'version').output}"
    )

"""Measures a topic once for each instruction set, with both sides held to it.

NumPy chooses its loops when it is imported, so each set gets a process: this file, as a script.
"""

import dataclasses
import importlib
import os
import pickle
import re
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from bench import Bench
from findings import AnswersDiffer, Findings, require

NAMES = {"avx2": "AVX2", "avx512": "AVX-512"}


def forcing(kernels: str) -> list[str]:
    return ["env", f"EVOTERRA_KERNELS={kernels}"]


def can_run(bench: Bench, kernels: str) -> bool:
    command = [*forcing(kernels), str(bench.evoterra), "version"]
    return subprocess.run(command, capture_output=True, check=False).returncode == 0


def numpy_features_beyond(kernels: str) -> list[str]:
    """Those that NumPy uses in this process, and that the set lacks."""
    found = np.show_config(mode="dicts")["SIMD Extensions"].get("found", [])
    return [name for name in found if kernels == "avx2" and re.match("AVX512|X86_V4", name)]


def held_to(kernels: str, topic: str, bench: Bench) -> Findings:
    disabled = " ".join(numpy_features_beyond(kernels))
    with tempfile.TemporaryDirectory(dir=bench.scratch) as scratch:
        letter = Path(scratch, "letter.pickle")
        letter.write_bytes(pickle.dumps(dataclasses.replace(bench, scratch=Path(scratch))))
        command = [*forcing(kernels), f"NPY_DISABLE_CPU_FEATURES={disabled}", sys.executable]
        subprocess.run([*command, __file__, topic, letter], check=True)
        answer: Findings | AnswersDiffer = pickle.loads(letter.read_bytes())
    if isinstance(answer, AnswersDiffer):
        raise answer
    return answer


def joined(found: dict[str, Findings]) -> Findings:
    """From the findings under each set's name. A paragraph that all share stands once."""
    lacking = [name for name in NAMES.values() if name not in found]
    note = f"Both sides are held to {' and then to '.join(found)}."
    blocks = [note + "".join(f" This machine lacks {name}." for name in lacking)]
    texts = [re.split(r"\n\n+", one.text.strip()) for one in found.values()]
    for versions in zip(*texts, strict=True):
        if len(set(versions)) == 1:
            blocks.append(versions[0])
        else:
            for name, version in zip(found, versions, strict=True):
                blocks += [f"With {name}:", version]
    races = [
        dataclasses.replace(race, work=f"{race.work}, {name}")
        for name, one in found.items()
        for race in one.races
    ]
    return Findings(next(iter(found.values())).title, "\n\n".join(blocks), races, lacking)


def measure_each(topic: str, bench: Bench) -> Findings | None:
    """None for a portable build. A quick check takes only the first set."""
    sets = [kernels for kernels in NAMES if can_run(bench, kernels)][: 1 if bench.quick else None]
    return joined({NAMES[one]: held_to(one, topic, bench) for one in sets}) if sets else None


def answer(topic: str, letter: Path) -> None:
    try:
        beyond = numpy_features_beyond(os.environ["EVOTERRA_KERNELS"])
        require(not beyond, f"NumPy still uses {', '.join(beyond)}")
        bench = pickle.loads(letter.read_bytes())
        letter.write_bytes(pickle.dumps(importlib.import_module(f"topics.{topic}").measure(bench)))
    except AnswersDiffer as difference:
        letter.write_bytes(pickle.dumps(difference))


if __name__ == "__main__":
    answer(sys.argv[1], Path(sys.argv[2]))

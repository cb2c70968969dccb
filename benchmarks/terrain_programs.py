#!/usr/bin/env python3
"""Times evoterra beside DEAP, NumPy and SciPy on the experiment of Frade et al.

terrain_programs.py score        one core, on the programs that DEAP scores in its runs
terrain_programs.py experiment   the whole experiment, on all cores
"""

import argparse
import json
import os
import resource
import subprocess
import sys
import tempfile
import time
from itertools import product
from multiprocessing import Pool
from pathlib import Path

import deap_terrain as peer
import h5py
import numpy as np

ROOT = Path(__file__).resolve().parent.parent
EXPERIMENT = ROOT / "experiments/papers/accessibility.json"
CASES = list(product(peer.TERMINAL_SETS, peer.AREAS))


def call(*command: object) -> tuple[str, float]:
    """A command's output, and the processor time that it took from start to exit."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    output = subprocess.check_output([str(word) for word in command], text=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return output, after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def evolve_all(noise: peer.Array, repeats: int, processes: int, record: bool) -> list[peer.Run]:
    jobs = [(*case, seed, noise, record) for seed, case in enumerate(CASES * repeats)]
    with Pool(processes) as pool:
        return pool.starmap(peer.evolve, jobs, chunksize=1)


def evolved_programs(options: argparse.Namespace, noise: peer.Array) -> list[str]:
    if options.programs and options.programs.exists():
        return str(options.programs.read_text()).splitlines()
    runs = evolve_all(noise, options.repeats or 1, options.threads, record=True)
    programs = [text for run in runs for text in run.programs]
    if options.programs:
        options.programs.write_text("\n".join(programs) + "\n")
    return programs


def compare_scoring(options: argparse.Namespace, noise: peer.Array, folder: Path) -> bool:
    # The peer has no cache of scores, so it is spared the programs that come twice.
    programs = list(dict.fromkeys(evolved_programs(options, noise)))[:: options.every]
    genomes = folder / "programs.txt"
    genomes.write_text("\n".join(programs) + "\n")

    scorer = peer.Scorer(peer.TERMINAL_SETS["T3"], noise)
    start = time.process_time()
    expected = np.array([scorer.accessible_cells(text) for text in programs])
    peer_seconds = time.process_time() - start
    print(f"{len(programs)} distinct evolved programs, one core")
    print(f"NumPy + SciPy     {peer_seconds / len(programs) * 1e6:7.1f} us a program")

    agreement = {}
    for precision in ("float64", "float32"):
        command = [options.evoterra, "score", EXPERIMENT, "--genomes", genomes, "--threads", 1]
        command += ["--set", f"problem.precision={precision}"]
        command += ["--set", 'problem.terminals=["noise","x","y","constant"]']
        output, seconds = call(*command, "--set", "problem.fitness.area=0.8")
        cells = np.array([json.loads(line)["accessible_cells"] for line in output.splitlines()])
        agreement[precision] = float(np.mean(cells == expected))
        print(
            f"evoterra {precision}  {seconds / len(programs) * 1e6:7.1f} us a program,"
            f" {peer_seconds / seconds:.1f} times as fast;"
            f" the same accessible_cells for {agreement[precision]:.2%}"
        )
    return agreement["float64"] >= 0.99


def compare_experiment(options: argparse.Namespace, noise: peer.Array, folder: Path) -> bool:
    repeats, results = options.repeats or 20, folder / "results.h5"
    start = time.perf_counter()
    runs = evolve_all(noise, repeats, options.threads, record=False)
    middle = time.perf_counter()
    command = [options.evoterra, "run", EXPERIMENT, "-o", results, "--quiet"]
    call(*command, "--threads", options.threads, "--set", f"repeats={repeats}")
    seconds = {"DEAP": middle - start, "evoterra": time.perf_counter() - middle}

    with h5py.File(results) as file:
        ours = [(row["best_fitness"], row["generations"]) for row in file["runs"][:]]
    ends = {"DEAP": [(run.best_fitness, run.generations) for run in runs], "evoterra": ours}
    for name, rows in ends.items():
        fitness, generations = np.array(rows).T
        print(
            f"{name:9} {seconds[name]:7.2f} s; {np.sum(fitness == 0)} of {len(rows)} runs reach 0,"
            f" in {generations.mean():.1f} generations on average"
        )
    print(f"{seconds['DEAP'] / seconds['evoterra']:.1f} times as fast on {options.threads} cores")
    return all(fitness == 0 for fitness, _ in ours)


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("work", choices=["score", "experiment"])
    parser.add_argument("--evoterra", type=Path, default=ROOT / "build/evoterra")
    parser.add_argument("--repeats", type=int, help="runs of each case (score: 1, experiment: 20)")
    parser.add_argument("--threads", type=int, default=len(os.sched_getaffinity(0)))
    parser.add_argument("--programs", type=Path, help="score: read them here, or save them here")
    parser.add_argument("--every", type=int, default=1, help="score: take every Nth program only")
    options = parser.parse_args()

    # glibc otherwise hands NumPy's 128 KB arrays back to the kernel, and faults them in again.
    np.ones(1 << 21)

    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        noise = folder / "noise.npy"
        call(options.evoterra, "render", "--program", "noise", "--size", peer.SIDE, "-o", noise)
        compare = compare_scoring if options.work == "score" else compare_experiment
        if compare(options, np.load(noise), folder):
            return 0
    print("The answers differ.", file=sys.stderr)
    return 1


if __name__ == "__main__":
    sys.exit(main())

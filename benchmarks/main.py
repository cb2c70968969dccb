"""Runs evoterra beside its peers, checks the answers, and writes docs/performance.md."""

import argparse
import importlib
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import instruction_sets
import machine
import page
from bench import ROOT, Bench
from findings import AnswersDiffer, Findings, table

PAGE = ROOT / "docs" / "performance.md"

# Each is a module in topics/ with `measure(bench: Bench) -> Findings`, and marks in the page.
TOPICS = [
    "terrain_programs",
    "terrain_experiment",
    "growth",
    "algorithm_growth",
    "symbolic_regression",
    "formulas",
    "areas",
    "networks",
    "erosion",
    "fast_erosion",
    "stream_power",
    "engine",
    "python_overhead",
    "bbob",
    "algorithms",
    "genomes",
    "fronts_and_archives",
    "sweeps",
    "workers",
    "ranks",
    "kills",
    "many_kills",
    "rasters",
    "generators",
    "worlds",
]


def options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="scripts/benchmark", description=__doc__)
    parser.add_argument("topics", nargs="*", metavar="TOPIC", help=f"of {', '.join(TOPICS)}")
    parser.add_argument("--print", action="store_true", help="leave the page as it is")
    parser.add_argument("--quick", action="store_true", help="only check the answers, in seconds")
    parser.add_argument("--build", type=Path, default=ROOT / "build", help="the build to measure")
    chosen = parser.parse_args()
    for topic in set(chosen.topics) - set(TOPICS):
        parser.error(f"no topic {topic!r}; there are {', '.join(TOPICS)}")
    return chosen


def measure(topic: str, bench: Bench) -> Findings:
    module = importlib.import_module(f"topics.{topic}")
    for_each_set = getattr(module, "FOR_EACH_INSTRUCTION_SET", False)
    findings = instruction_sets.measure_each(topic, bench) if for_each_set else None
    return findings or module.measure(bench)


def show(topic: str, findings: Findings) -> None:
    print(f"{findings.title}\n\n{page.wrapped(findings.text)}\n")
    if findings.races:
        print(table(page.HEADER, [page.row(race, topic) for race in findings.races]), end="\n\n")
    sys.stdout.flush()


def record(bench: Bench, topic: str, findings: Findings) -> None:
    text = page.with_findings(PAGE.read_text("utf-8"), TOPICS, topic, findings)
    PAGE.write_text(page.with_machine(text, topic, machine.describe(bench)), "utf-8")


def main() -> int:
    chosen = options()
    failed = False
    for topic in chosen.topics or TOPICS:
        began = time.perf_counter()
        with tempfile.TemporaryDirectory() as scratch:
            bench = Bench(chosen.build.resolve(), Path(scratch), chosen.quick)
            try:
                findings = measure(topic, bench)
            except (AnswersDiffer, subprocess.CalledProcessError) as error:
                print(f"{topic}: not recorded: {error}", file=sys.stderr)
                failed = True
                continue
            if not chosen.quick:
                show(topic, findings)
            if not chosen.quick and not chosen.print:
                record(bench, topic, findings)
        print(f"{topic}: done ({time.perf_counter() - began:.0f} s)", file=sys.stderr)
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())

"""Sets our algorithms beside pagmo's: results at equal evaluations, and time for each evaluation.

Usage: pagmo.py [results|time]. It needs build/benchmarks/bench_pagmo, which is built where CMake
finds pagmo (Debian: libpagmo-dev). Ours run with pagmo's default settings and with our own. The
script fails if one is significantly worse with the same settings.
"""

import json
import statistics
import subprocess
import sys
from pathlib import Path

from scipy.stats import mannwhitneyu

PROGRAM = Path(__file__).resolve().parent.parent / "build/benchmarks/bench_pagmo"
SOLVED = 1e-8  # Fitnesses below this count as equal.
LEVEL = 0.05


def floored(results: list[float], is_hypervolume: bool) -> list[float]:
    return results if is_hypervolume else [max(result, SOLVED) for result in results]


def verdict(ours: list[float], theirs: list[float]) -> str:
    """By one-sided Mann-Whitney tests, with no correction, which would favour us."""
    worse = mannwhitneyu(ours, theirs, alternative="greater").pvalue
    better = mannwhitneyu(ours, theirs, alternative="less").pvalue
    word = "WORSE" if worse < LEVEL else "better" if better < LEVEL else "level"
    return f"{abs(statistics.median(ours)):9.4g} {word:6} (p {min(worse, better):.2g})"


def main() -> int:
    output = subprocess.run([PROGRAM, *sys.argv[1:]], check=True, stdout=subprocess.PIPE).stdout
    lines = []
    lost = False
    for row in map(json.loads, output.splitlines()):
        if "crossover" in row:
            ours, theirs = min(row["our_seconds"]), min(row["pagmo_seconds"])
            # pagmo scores every offspring; we score only those that differ from their parent.
            scored = statistics.median(row["scored"])
            lines.append(
                f"sga with {row['crossover']} crossover, mutation {row['mutation']}: "
                f"{theirs * 1e9:.0f} ns an evaluation | ours {ours * 1e9:.0f} ns, "
                f"{theirs / ours:.2f}x; we score {scored:.0%} of the offspring, "
                f"so {theirs / ours / scored:.2f}x for each offspring"
            )
            continue
        own, alike, peer = (
            floored(row[side], row["algorithm"] == "nsga2") for side in ("ours", "alike", "pagmo")
        )
        lost = lost or "WORSE" in verdict(alike, peer)
        lines.append(
            f"{row['algorithm']:22} {row['problem']:10} {row['evaluations']:5} evaluations: "
            f"pagmo {abs(statistics.median(peer)):9.4g} | with its settings "
            f"{verdict(alike, peer):30} | with ours {verdict(own, peer)}"
        )
    print("\n".join(lines))
    return 1 if lost else 0


if __name__ == "__main__":
    sys.exit(main())

"""Tests each of the paper's six conclusions."""

import re
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import stats

from studies.erosion import paper
from studies.erosion.paper import iterations
from studies.inference import FAILS, HOLDS, LEVEL, MARGIN, UNDECIDED, Ratio
from studies.lab import Lab
from studies.markdown import table


@dataclass(frozen=True)
class Finding:
    claim: str
    verdict: str
    evidence: str


def outcome(runs: pd.DataFrame) -> str:
    return f"{paper.median_iterations(runs)} ({paper.reached(runs)} runs reach the target)"


def share_of_time_saved(lab: Lab, network: str) -> float:
    """By `evoterra erode`, against the same network with no reset."""
    terrain, file = lab.scratch / "terrain.npy", lab.scratch / "network.txt"
    lab.output("generate", "fractal", "--size", 128, "-o", terrain)

    def seconds(text: str, steps: int) -> float:
        file.write_text(text)
        options = ["--network", file, "--steps", steps, "--threads", 1]
        return lab.seconds("erode", terrain, "-o", lab.scratch / "eroded.npy", *options)

    dense = re.sub(r"reset_below \S+", "", network)
    trials = [(network, 1000), (dense, 1000), (dense, 0)]
    times = [[seconds(*trial) for trial in trials] for _ in range(3)]
    pruned, whole, idle = np.min(times, axis=0)
    return float(1 - (pruned - idle) / (whole - idle))


def pruning(lab: Lab) -> Finding:
    runs = lab.runs("papers/erosion_table5")
    runs = runs[runs[paper.THRESHOLD] == runs[paper.THRESHOLD].max()]
    saved = [share_of_time_saved(lab, network) for network in runs.best]
    test = stats.ttest_1samp(saved, 0)
    low, high = test.confidence_interval(1 - LEVEL)
    return Finding(
        "Fewer weights make the network faster, by up to 64%",
        FAILS if high < 0.64 else HOLDS if low > 0 else UNDECIDED,
        f"""The {len(runs)} networks of Table 5's highest threshold have lost
        {1 - runs.weights.mean() / 193:.0%} of their weights. Each was timed in `evoterra erode`
        against itself with no reset. The processor time saved is {np.mean(saved):.0%} (t interval
        {low:.0%} to {high:.0%}; p = {test.pvalue:.2g} against no saving). The claim holds if that
        interval lies above 0 and reaches 64%, and fails if it stays below 64%. Pruning saves
        multiplications, but not the gathering of inputs or the sigmoids. These times depend on
        the machine.""",
    )


def encoding(lab: Lab) -> Finding:
    runs = lab.runs("papers/erosion_encoding")
    direct, indexed = (runs[runs["problem.encoding"] == e] for e in ("direct", "fitness_index"))
    ratio = Ratio.of(iterations(indexed), iterations(direct))
    return Finding(
        "The fitness index lowers the number of iterations",
        ratio.is_below_one(),
        f"""`erosion_encoding.json`. The median iterations are {outcome(indexed)} with the index,
        and {outcome(direct)} without: a ratio of {ratio}. Judging a mutation takes a second score,
        so in evaluations the ratio is {Ratio.of(indexed.evaluations, direct.evaluations)}.""",
    )


def island_count(lab: Lab) -> Finding:
    runs = lab.runs("papers/erosion_island_count")
    few, many = (runs[runs["islands.count"] == count] for count in (2, 5))
    ratio = Ratio.of(few.seconds / few.generations, many.seconds / many.generations)
    return Finding(
        "Islands should be few, since more make an iteration slower",
        ratio.is_below_one(),
        f"""`erosion_island_count.json`. The time of an iteration with 2 islands over that with 5
        is {ratio}. The median iterations are {outcome(few)} with 2, and {outcome(many)} with 5. In
        the evaluations of a whole run, the ratio of 2 to 5 is
        {Ratio.of(few.evaluations, many.evaluations)}.""",
    )


def operators(lab: Lab) -> Finding:
    runs = lab.runs("papers/erosion_operators")
    cases = dict(iter(runs.groupby(["algorithm.crossover.points", "algorithm.selection"])))
    favoured, rejected = cases[3, "tournament"], cases[1, "roulette"]
    ratio = Ratio.of(iterations(favoured), iterations(rejected))
    return Finding(
        "Several crossover points with a tournament beat one point with the roulette wheel",
        ratio.is_below_one(),
        f"""`erosion_operators.json`. The median iterations are {outcome(favoured)} against
        {outcome(rejected)}: a ratio of {ratio}. Taken apart: the tournament alone, at 3 points,
        gives {Ratio.of(iterations(favoured), iterations(cases[3, "roulette"]))}, and 3 points
        alone, with the tournament, give
        {Ratio.of(iterations(favoured), iterations(cases[1, "tournament"]))}.""",
    )


def distribution(lab: Lab) -> Finding:
    runs = lab.runs("papers/erosion_distribution")
    uniform, normal = (runs[runs["algorithm.mutation.type"] == t] for t in ("uniform", "normal"))
    ratio = Ratio.of(normal.test_nmse, uniform.test_nmse)
    return Finding(
        "The mutation's distribution hardly matters to the solution",
        ratio.is_about_one(),
        f"""`erosion_distribution.json`. After {paper.CAP} generations the median `test_nmse` is
        {normal.test_nmse.median():.3f} with normal steps, and {uniform.test_nmse.median():.3f} with
        uniform ones: a ratio of {ratio}. As in the paper, their standard deviations differ: 1 and
        0.58.""",
    )


def threshold(lab: Lab) -> Finding:
    runs = lab.runs("papers/erosion_table5")
    verdicts, sentences = [], []
    for name, own in runs.groupby("problem.encoding"):
        rows = [row for _, row in own.groupby(paper.THRESHOLD)]
        p = min(1, 2 * stats.friedmanchisquare(*map(iterations, rows)).pvalue)
        ratio = Ratio.of(iterations(rows[-1]), iterations(rows[0]))
        verdicts.append(HOLDS if p < LEVEL else FAILS if ratio.is_about_one() == HOLDS else None)
        sentences.append(
            f"With `{name}`, p = {p:.2g}; the highest threshold over the lowest gives {ratio}."
        )
    return Finding(
        "The threshold of weight reset must be set with care",
        HOLDS if HOLDS in verdicts else FAILS if all(verdicts) else UNDECIDED,
        f"""Friedman's test asks whether the iterations differ between Table 5's nine thresholds,
        with a seed as a block. Its p is doubled, since a difference under either encoding bears
        the claim out. {" ".join(sentences)} The claim fails if both these ratios are about 1.""",
    )


def page(lab: Lab) -> list[str]:
    tests = (pruning, encoding, island_count, operators, distribution, threshold)
    findings = list(enumerate((test(lab) for test in tests), 1))
    blocks = [
        "# Erosion networks: the six conclusions",
        f"""The conclusions of Chomątek and Rudnicki, {paper.TITLE}, in our words. A verdict
        is for [our reading of the paper](../docs/erosion-networks.md#the-papers-experiments).
        The experiments are in `experiments/papers/`.""",
        table(["", "Claim", "Verdict"], [(n, f.claim, f"**{f.verdict}**") for n, f in findings]),
        f"""A ratio is Hodges and Lehmann's estimate, with its {1 - LEVEL:.0%} interval and the
        p of the two-sided Mann-Whitney test. "Less" holds if the interval lies below 1, and
        fails if it rules out a gain of {MARGIN - 1:.0%}. "About 1" holds if the interval lies
        within {MARGIN - 1:.0%} of 1, and otherwise fails if it leaves out 1. Anything else is
        undecided. A run that misses the target counts as {paper.CAP} iterations times its error
        over the target. That ranks it behind all that arrive, and most likely understates what
        it would need.""",
    ]
    for number, finding in findings:
        blocks.append(f"## {number}. {finding.claim}")
        blocks.append(f"**{finding.verdict.capitalize()}.** {finding.evidence}")
    return blocks

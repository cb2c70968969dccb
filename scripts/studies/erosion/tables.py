"""Our figures beside those of the paper's five tables."""

from collections.abc import Sequence

import pandas as pd

from studies.erosion import paper
from studies.lab import Lab
from studies.markdown import table

HEADS = ["weights", "iterations", "reached"]


def beside(case: pd.Series, weights: float, iterations: float) -> list[str]:
    return [
        f"{case.weights_median:.0f} ({weights})",
        f"{paper.capped(case.generations_median)} ({iterations})",
        f"{case.success_rate * case.runs:.0f}/{case.runs:.0f}",
    ]


def case_with(cases: pd.DataFrame, keys: Sequence[str], values: Sequence[object]) -> pd.Series:
    chosen = cases[(cases[list(keys)] == list(values)).all(axis=1)]
    if chosen.empty:
        raise LookupError(f"the experiment has no case with {keys} = {values}")
    return chosen.iloc[0]


def with_two_thresholds(printed: paper.Table, cases: pd.DataFrame) -> str:
    keys = [*printed.keys, paper.THRESHOLD]
    rows = []
    for row in printed.rows:
        settings, figures = row[:-4], row[-4:]
        low, high = (case_with(cases, keys, [*settings, threshold]) for threshold in (0.05, 0.1))
        rows.append([*settings, *beside(low, *figures[:2]), *beside(high, *figures[2:])])
    heads = [f"{threshold}: {head}" for threshold in (0.05, 0.1) for head in HEADS]
    return table([*printed.keys.values(), *heads], rows)


def by_threshold(cases: pd.DataFrame) -> str:
    keys = [paper.THRESHOLD, "problem.encoding"]
    rows = []
    for threshold, *figures in paper.TABLE_5:
        direct, indexed = (
            beside(case_with(cases, keys, [threshold, encoding]), *figures)
            for encoding in ("direct", "fitness_index")
        )
        rows.append([threshold, *direct, *indexed])
    heads = [f"{encoding}: {head}" for encoding in ("Direct", "Index") for head in HEADS]
    return table(["Threshold", *heads], rows)


def page(lab: Lab) -> list[str]:
    results = {number: lab.results(f"papers/erosion_table{number}") for number in range(1, 6)}
    cases = {
        number: lab.table(path, "--median", "--misses-last") for number, path in results.items()
    }
    every = pd.concat(lab.table(path, "--runs") for path in results.values())
    blocks = [
        "# Erosion networks: the five tables",
        f"""Chomątek and Rudnicki, {paper.TITLE}. Each figure is our median of
        {every["repeat"].nunique()} runs, with the paper's in brackets. A run stops at an error
        of {paper.TARGET} on all training patterns, or after {paper.CAP} generations; "reached"
        counts those that met the target, {paper.reached(every)} in all. The paper gives neither
        its stopping rule nor its rule of weight reset (ours is `relative`), so compare trends,
        not counts. In Tables 1 to 4, 0.05 and 0.1 are thresholds of weight reset.""",
        f"""These networks are poor: their median `test_nmse` is {every.test_nmse.median():.2f},
        where a linear model has {every.linear_nmse.median():.2f}. The
        [example](erosion-example.md) does better. The paper's
        [conclusions](erosion-conclusions.md) are tested on a page of their own.""",
    ]
    for number, printed in paper.TABLES.items():
        blocks.append(f"## Table {number}. {printed.title}")
        blocks.append(with_two_thresholds(printed, cases[number]))
    return [
        *blocks,
        "## Table 5. The threshold of weight reset",
        "The paper describes this study for both encodings, and prints one table.",
        by_threshold(cases[5]),
    ]

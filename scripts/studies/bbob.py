"""Five algorithms on all of BBOB: a paper's table, its ECDF and its diagram of ranks."""

import json
import os

import pandas as pd

from studies.lab import Lab
from studies.markdown import table

BUDGET = ["--at-evaluations", "20000"]
TABLE = ["--targets", "1,1e-8", *BUDGET, "--pool", "instance", "--pivot", "algorithm", "--bold"]
RANKS = ["--pool", "instance", *BUDGET, "--exact"]
GROUPS = {
    "Separable (f1 to f5)": range(1, 6),
    "Moderate conditioning (f6 to f9)": range(6, 10),
    "High conditioning (f10 to f14)": range(10, 15),
    "Multimodal, with structure (f15 to f19)": range(15, 20),
    "Multimodal, with weak structure (f20 to f24)": range(20, 25),
    "All but the separable (f6 to f24)": range(6, 25),
    "All": range(1, 25),
}


def shares(targets: pd.DataFrame) -> str:
    """Of the targets that were reached, by group of functions."""
    names = list(targets.algorithm.unique())
    rows = []
    for group, functions in GROUPS.items():
        own = targets[targets["problem.function"].isin(functions)]
        means = own.groupby("algorithm").success_rate.mean()
        rows.append([group, *(f"{100 * means[name]:.1f}%" for name in names)])
    return table(["Functions", *names], rows)


def pairs(ranks: dict[str, list[dict[str, object]]]) -> str:
    names = {place: method["name"] for place, method in enumerate(ranks["methods"])}
    rows = [
        [
            f"{names[pair.a]} against {names[pair.b]}",
            f"{pair.wins}/{pair.ties}/{pair.losses}",
            f"{pair.p_holm:.2g}",
            pair.verdict,
        ]
        for pair in pd.DataFrame(ranks["pairs"]).itertuples()
    ]
    return table(["Pair", "Wins/ties/losses", "p of the ranks", "Verdict"], rows)


def page(lab: Lab) -> list[str]:
    was_run = (lab.folder / "bbob.h5").exists()
    before = os.times()
    results = lab.results("examples/bbob")
    latex = lab.output("table", results, *TABLE, "--format", "latex")
    (lab.pages / "bbob-table.tex").write_text(latex, encoding="utf-8")
    ecdf = lab.output("plot", results, "--kind", "ecdf", *BUDGET, "-o", lab.pages / "bbob-ecdf.svg")
    ranks = lab.output(
        "plot", results, "--kind", "ranks", *RANKS, "-o", lab.pages / "bbob-ranks.svg"
    )
    after = os.times()
    seconds = after.children_user + after.children_system
    seconds -= before.children_user + before.children_system

    runs = lab.table(results, "--runs", "--metric", "seconds")
    tests = json.loads(lab.output("compare", results, "--across", "function", *RANKS, "--json"))
    times, _, legend = lab.output("table", results, *TABLE).partition("\n\n")
    work = "The three commands" if was_run else f"The {len(runs):,} runs and the three commands"
    return [
        "# Five algorithms on BBOB",
        f"""`experiments/examples/bbob.json`: the 24 functions with 10 genes, and one run on each
        of the instances {runs["problem.instance"].min()} to {runs["problem.instance"].max()}, of
        up to 20,000 evaluations. All algorithms have their defaults.
        [Three commands](../docs/benchmarking.md) make the two figures and
        [the table in LaTeX](bbob-table.tex). {work} took {seconds:.0f} seconds of processor
        time, which the cores share.""",
        "## Targets reached",
        "![The share of targets reached, by evaluations](bbob-ecdf.svg)",
        f"{ecdf} At the end of the budget:",
        shares(lab.table(results, "--targets", "coco", *BUDGET, "--pool", "instance")),
        "## Ranks",
        "![The mean ranks of the algorithms](bbob-ranks.svg)",
        f"""{ranks} Wins, ties and losses count the functions, by the Mann-Whitney test on the 15
        runs. Every fitness below 1e-8 counts as that.""",
        pairs(tests),
        "## Expected running times",
        legend,
        times,
    ]

"""One population against a ring and both HFC policies."""

import pandas as pd

from studies.inference import LEVEL, holm
from studies.lab import Lab
from studies.markdown import table


def comparison(cases: pd.DataFrame, pairs: pd.DataFrame) -> str:
    own = pairs[pairs.b.isin(cases.case)]
    verdicts = {}
    for pair, p in zip(own.itertuples(), holm(list(own.p)), strict=True):
        verdict = "undecided" if p >= LEVEL else "better" if pair.a12 > 0.5 else "worse"
        verdicts[pair.b] = [f"{pair.a12:.2f}", f"{p:.2g}", verdict]
    rows = []
    for case in cases.itertuples():
        quartiles = f"{case.best_fitness_q1:.3g} to {case.best_fitness_q3:.3g}"
        figures = [f"{case.evaluations:.0f}", f"{case.best_fitness_median:.3g} ({quartiles})"]
        rows.append([f"`{case.islands}`", *figures, *verdicts.get(case.case, ["", "", ""])])
    return table(["Model", "Evaluations", "Best fitness", "Wins", "p", "Verdict"], rows)


def page(lab: Lab) -> list[str]:
    results = lab.results("examples/islands")
    cases = lab.table(results, "--median")
    cases["evaluations"] = lab.table(results, "--metric", "evaluations").evaluations_mean
    pairs = lab.pairs(results, "--baseline", "islands=one_population")
    blocks = [
        "# One population or islands?",
        f"""`experiments/examples/islands.json`: one population of 200 against four islands of
        50, with {cases.runs.max()} runs of each. A run ends with the generation that
        spends its evaluations. The best fitness is a median with its quartiles, and lower is
        better. "Wins" is the chance that a run beats one of the single population, with a tie
        as a half. The p is that of the two-sided Mann-Whitney test, with Holm's correction
        within each problem. The budgets are small, so this says little of long runs.""",
    ]
    for problem, own in cases.groupby("label", sort=False):
        blocks += [f"## `{problem}`", comparison(own, pairs)]
    return blocks

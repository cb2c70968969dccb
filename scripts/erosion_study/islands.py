"""One population against a ring and both HFC policies."""

import pandas as pd
from scipy import stats

from erosion_study.inference import LEVEL, holm
from erosion_study.lab import Lab
from erosion_study.markdown import paragraph, table


def comparison(runs: pd.DataFrame) -> str:
    models = dict(iter(runs.groupby("islands", sort=False)))
    baseline = models["one_population"].best_fitness
    rivals = [name for name in models if name != "one_population"]
    tests = [stats.mannwhitneyu(baseline, models[name].best_fitness) for name in rivals]
    verdicts = {"one_population": ["", "", ""]}
    for name, test, p in zip(rivals, tests, holm([test.pvalue for test in tests]), strict=True):
        wins = test.statistic / (len(baseline) * len(models[name]))
        verdict = "undecided" if p >= LEVEL else "better" if wins > 0.5 else "worse"
        verdicts[name] = [f"{wins:.2f}", f"{p:.2g}", verdict]
    rows = []
    for name, own in models.items():
        low, median, high = own.best_fitness.quantile([0.25, 0.5, 0.75])
        fitness = f"{median:.3g} ({low:.3g} to {high:.3g})"
        rows.append([f"`{name}`", f"{own.evaluations.mean():.0f}", fitness, *verdicts[name]])
    return table(["Model", "Evaluations", "Best fitness", "Wins", "p", "Verdict"], rows)


def page(lab: Lab) -> list[str]:
    runs = lab.runs("examples/islands")
    blocks = [
        "# One population or islands?",
        paragraph(
            f"""`experiments/examples/islands.json`: one population of 200 against four islands of
            50, with {runs["repeat"].nunique()} runs of each. A run ends with the generation that
            spends its evaluations. The best fitness is a median with its quartiles, and lower is
            better. "Wins" is the chance that a run beats one of the single population, with a tie
            as a half. The p is that of the two-sided Mann-Whitney test, with Holm's correction
            within each problem. The budgets are small, so this says little of long runs."""
        ),
    ]
    for problem, own in runs.groupby("label", sort=False):
        blocks += [f"## `{problem}`", comparison(own)]
    return blocks

"""Table 3 and Figure 6 of Frade et al."""

import csv
import io
import json
import math
import re
from pathlib import Path
from statistics import fmean

from studies.lab import Lab
from studies.markdown import table

Case = dict[str, str]

TERMINALS, AREA = "problem.terminals", "problem.fitness.area"
SETS = ["T1", "T2", "T3"]
METRICS = ["generations", "size", "depth"]
DIFFERENT = 3  # Standard errors; with fewer, chance alone would mark some of the 27 figures.

# The paper's Table 3: the mean and the standard error of each metric.
PAPER = {
    ("T1", "0.7"): [(8.25, 0.49), (44.75, 2.33), (13.40, 0.60)],
    ("T1", "0.8"): [(8.80, 0.39), (44.35, 4.51), (13.15, 0.63)],
    ("T1", "0.9"): [(8.00, 0.43), (44.20, 4.57), (12.70, 0.84)],
    ("T2", "0.7"): [(7.95, 0.53), (48.20, 3.97), (12.65, 0.70)],
    ("T2", "0.8"): [(8.00, 0.45), (50.25, 4.22), (12.30, 0.59)],
    ("T2", "0.9"): [(9.10, 0.64), (61.70, 5.55), (14.35, 0.56)],
    ("T3", "0.7"): [(8.40, 0.48), (39.10, 4.27), (11.85, 0.93)],
    ("T3", "0.8"): [(7.30, 0.61), (30.80, 3.48), (9.30, 0.80)],
    ("T3", "0.9"): [(7.65, 0.44), (40.90, 4.56), (11.60, 0.95)],
}


def printed(case: Case, metric: str) -> tuple[float, float]:
    return PAPER[case[TERMINALS], case[AREA]][METRICS.index(metric)]


def measured(case: Case, metric: str) -> tuple[float, float]:
    return float(case[f"{metric}_mean"]), float(case[f"{metric}_se"])


def gap(cases: list[Case], metric: str) -> float:
    """Our means less the paper's, summed, in standard errors of that sum."""
    difference = sum(measured(case, metric)[0] - printed(case, metric)[0] for case in cases)
    errors = [of(case, metric)[1] for case in cases for of in (measured, printed)]
    return difference / math.hypot(*errors)


def side_by_side(cases: list[Case]) -> str:
    rows = []
    for case in cases:
        row = [case[TERMINALS], f"{float(case[AREA]):.0%}", f"{float(case['success_rate']):.0%}"]
        for metric in METRICS:
            ours, theirs = (
                "{:.2f} ({:.2f})".format(*of(case, metric)) for of in (measured, printed)
            )
            row += [f"**{ours}**" if abs(gap([case], metric)) > DIFFERENT else ours, theirs]
        rows.append(row)
    heads = [head for metric in METRICS for head in (metric.capitalize(), "Paper")]
    return table(["Terminals", "Area", "Success", *heads], rows)


def differences(cases: list[Case]) -> str:
    rows = []
    for name in SETS:
        own = [case for case in cases if case[TERMINALS] == name]
        row = [name]
        for metric in METRICS:
            ours, theirs = (fmean(of(c, metric)[0] for c in own) for of in (measured, printed))
            is_far = abs(gap(own, metric)) > DIFFERENT
            word = ("lower" if ours < theirs else "higher") if is_far else "no clear difference"
            row.append(f"{ours:.1f} against {theirs:.1f}: {word}")
        rows.append(row)
    return table(["Terminals", *(metric.capitalize() for metric in METRICS)], rows)


def smallest_programs(cases: list[Case], comparison: str) -> str:
    pairs = json.loads(comparison)["pairs"]
    sentences = ["The paper finds that T3 gives the smallest programs."]
    for rival in ("T1", "T2"):
        own = [pair for pair in pairs if cases[pair["b"]][TERMINALS] == rival]
        smaller, larger = (sum(pair["better"] == pair[side] for pair in own) for side in "ab")
        sentences.append(
            f"Against {rival}, ours are smaller for {smaller} of the {len(own)} areas and larger "
            f"for {larger}."
        )
    return f"""{" ".join(sentences)} For any others the data do not tell (Mann-Whitney tests with
    Holm's correction, at the level 0.05)."""


def overlap(cases: list[Case], report: Path) -> list[str]:
    data = re.findall(r'id="data">(.*?)</script>', report.read_text(encoding="utf-8"))[0]
    boxes = [case["overlap"]["box"] for case in json.loads(data)["cases"]]
    medians: dict[str, list[float]] = {name: [] for name in SETS}
    for case, box in zip(cases, boxes, strict=True):
        medians[case[TERMINALS]].append(box["five"][2])
    extremes = [value for box in boxes for value in box["five"] + box["outliers"]]
    order = sorted(SETS, key=lambda name: -fmean(medians[name]))
    falling = [name for name, (a, b, c) in medians.items() if a > b > c]
    return [
        "## Overlap between runs",
        """The median [overlap](../docs/analysis.md#overlap) of inaccessible areas, over all
        pairs of a case's runs. `evoterra report` draws the boxes of the paper's Figure 6.""",
        table(
            ["Terminals", "70%", "80%", "90%"],
            [[name, *(f"{value:.0f}%" for value in row)] for name, row in medians.items()],
        ),
        f"""In the paper the overlap falls as the area grows; our medians fall at each step for
        {" and ".join(falling) or "no set"}. There T1 overlaps most and T3 least; here
        {order[0]} overlaps most and {order[-1]} least. There no pair has 0% or 100%; ours run
        from {min(extremes):.1f}% to {max(extremes):.1f}%.""",
    ]


def page(lab: Lab) -> list[str]:
    results = lab.results("papers/accessibility")
    text = lab.output("table", results, "--format", "csv")
    cases = list(csv.DictReader(io.StringIO(text)))
    runs = sum(int(case["runs"]) for case in cases)
    reached = sum(int(case["runs"]) * float(case["success_rate"]) for case in cases)
    far = sum(abs(gap([case], metric)) > DIFFERENT for case in cases for metric in METRICS)
    report = results.with_suffix(".html")
    lab.output("report", results, "-o", report)
    options = ["--metric", "size", "--better", "lower", "--baseline", f"{TERMINALS}=T3", "--json"]
    return [
        "# Accessible terrains: Table 3 of Frade et al.",
        f"""Frade, Fernández de Vega and Cotta, *Evolution of Artificial Terrains for Video
        Games Based on Accessibility*. All of the paper's runs reached a fitness of 0, and so
        did {reached:.0f} of our {runs}. Each figure is the mean (standard error) of a case's
        runs; size and depth are those of the best program. Ours is bold where it is more than
        {DIFFERENT} standard errors of the difference from the paper's.""",
        side_by_side(cases),
        "## Where ours differs",
        f"""{far} of the {len(cases) * len(METRICS)} figures are bold. These are the means over
        the three areas, ours against the paper's, judged in the same way:""",
        differences(cases),
        smallest_programs(cases, lab.output("compare", results, *options)),
        """The paper leaves open details that bear on these figures, such as its noise function
        and the depth of mutation. [Our choices](../docs/terrain-programs.md) were not tuned to
        match. Its run times are left out, since they belong to its machine.""",
        *overlap(cases, report),
    ]

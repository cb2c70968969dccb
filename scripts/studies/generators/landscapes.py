"""Kuznetsov's Figures 1 to 4."""

import math
import re

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import NDArray
from PIL import Image

from studies.generators.pictures import save
from studies.lab import Lab
from studies.markdown import table

Curve = NDArray[np.float64]

SIDE = 48

# Entropy, epsilon and edge density, from the captions.
FIGURE_1 = [(0.349119, None, 0.40842), (1.1004, None, 1.05773), (2.00013, None, 1.63411)]
FIGURE_3 = [(1.90026, 0.05, 0.728733), (2.19722, 0.2, 1.03125), (1.90026, 0.9, 1.57552)]
# The constants a, b, c and kappa of Table 1.
TABLE_1 = [
    (0.631706, 0.902495, 0.541963, 0.0896779),
    (1.04616, 1.7169, 0.489177, 0.105287),
    (1.50153, 2.53405, 0.392038, 0.0763552),
    (3.92962, 7.66127, 0.188599, 0.0183298),
    (5.29811, 10.9732, 0.154264, 0.00576306),
]


def densities(lab: Lab, classes: int, entropy: float, *options: object) -> Curve:
    """The edges for each cell of 50 maps. The first map is left for `first_map`."""
    printed = lab.output(
        *("generate", "landscape", "--size", SIDE, "--classes", classes, "--entropy", entropy),
        *(*options, "--count", 50, "-o", lab.scratch / "map.png"),
    )
    return np.array(re.findall(r"total edge (\d+)", printed), dtype=np.float64) / SIDE**2


def first_map(lab: Lab) -> NDArray[np.uint8]:
    with Image.open(lab.scratch / "map_000.png") as picture:
        return np.asarray(picture.convert("RGB"))


def examples(
    lab: Lab, number: int, classes: int, cases: list[tuple[float, float | None, float]]
) -> list[str]:
    figure = Figure(figsize=(6.6, 4.8), layout="constrained")
    axes = figure.subplots(2, 3, subplot_kw={"xticks": [], "yticks": []})
    rows, outside = [], []
    for column, (entropy, epsilon, theirs) in enumerate(cases):
        ours = densities(lab, classes, entropy, *(["--epsilon", epsilon] if epsilon else []))
        axes[0, column].imshow(first_map(lab), interpolation="nearest")
        axes[0, column].set_title(f"S {entropy:.2f}, density {ours[0]:.3f}", fontsize=10)
        # Each cell outside the largest class has at most four edges.
        first = first_map(lab).reshape(-1, 3)
        most = 4 * (1 - np.unique(first, axis=0, return_counts=True)[1].max() / SIDE**2)
        aimed = densities(lab, classes, entropy, "--total-edge", round(min(theirs, most) * SIDE**2))
        axes[1, column].imshow(first_map(lab), interpolation="nearest")
        axes[1, column].set_title(f"aimed: {aimed[0]:.3f}", fontsize=10)
        spread = f"{ours.mean():.3f} ({ours.min():.3f} to {ours.max():.3f})"
        reached = f"{aimed[0]:.3f}" + (", the most that these counts allow" * int(theirs > most))
        rows.append([str(entropy), str(epsilon or "–"), f"{theirs:.3f}", spread, reached])
        if not ours.min() <= theirs <= ours.max():
            side = "above" if theirs > ours.max() else "below"
            outside.append(f"that of map {column + 1} lies {side} all of ours")
    verdict = "; ".join(outside) or "each lies within our range"
    return [
        save(lab, figure, f"landscapes-{number}", f"Landscapes of {classes} classes"),
        "Above, the paper's settings; below, maps aimed at the paper's density.",
        table(["Entropy", "ε", "Paper", "Ours: mean (range)", "With `--total-edge`"], rows),
        f"Of the paper's densities, {verdict}.",
    ]


def curves(
    lab: Lab, number: int, label: str, x: Curve, pairs: dict[str, tuple[Curve, Curve]]
) -> list[str]:
    figure = Figure(figsize=(6.4, 3.8))
    axes = figure.subplots()
    rows = []
    for index, (name, (ours, theirs)) in enumerate(pairs.items()):
        axes.plot(x, ours, "o-", color=f"C{index}", markersize=3, label=name)
        axes.plot(x, theirs, "--", color=f"C{index}")
        worst = np.abs(ours - theirs).argmax()
        ends = [f"{ours[at]:.3f} / {theirs[at]:.3f}" for at in (0, -1)]
        rows.append([name, *ends, f"{(ours - theirs)[worst]:+.3f} at {x[worst]:.2f}"])
    axes.set(xlabel=label, ylabel="edge density", title="Ours (solid) and the paper's fit (dashed)")
    axes.legend(loc="center left", bbox_to_anchor=(1, 0.5))
    header = ["Curve", *(f"Ours / paper at {x[at]:.2f}" for at in (0, -1)), "Largest difference"]
    picture = save(lab, figure, f"landscapes-{number}", f"Edge density against {label}")
    return [picture, table(header, rows)]


def against_epsilon(lab: Lab) -> list[str]:
    epsilons = np.array([0.05, 0.1, 0.2, 0.35, 0.5, 0.65, 0.8, 0.95])
    pairs = {}
    for entropy, (a, b, c, kappa) in enumerate(TABLE_1, start=1):
        ours = np.array([densities(lab, 152, entropy, "--epsilon", e).mean() for e in epsilons])
        pairs[f"S = {entropy}"] = (ours, a * np.log(c * epsilons**kappa / (1 - c * epsilons)) + b)
    straightest = min(np.corrcoef(epsilons, ours)[0, 1] for ours, _ in pairs.values())
    return [
        "The text numbers its five curves without giving their entropies. With 152 classes the"
        " most is 5.02, so we take them to be 1 to 5. The dashed lines are its Table 1.",
        *curves(lab, 2, "ε", epsilons, pairs),
        "The paper calls the dependence almost linear. The lowest correlation with ε among our"
        f" curves is {straightest:.3f}.",
    ]


def against_entropy(lab: Lab) -> list[str]:
    shares = np.array([0.05, 0.15, 0.3, 0.45, 0.6, 0.8, 1])
    pairs = {}
    for classes in (16, 32, 64, 152):
        ours = np.array([densities(lab, classes, s * math.log(classes)).mean() for s in shares])
        a = 3.90302 + 5.25218 * (classes - 10.9641) ** -2.19235
        b = 1.15228 * math.log(0.990096 * classes - 1.18397)
        pairs[f"{classes} classes"] = (ours, a / (1 + np.exp(-b * shares)) - a / 2)
    return [
        "The dashed lines are the sigmoid of its section 4, which is defined from 11 classes on."
        " We subtract its constant term a₁/2: added, as printed, it would give a map of one class"
        " a density of 3.9, where no map can pass 2.",
        *curves(lab, 4, "S / ln L", shares, pairs),
    ]


def page(lab: Lab) -> list[str]:
    return [
        "# Landscapes by entropy and edge",
        "Figures 1 to 4 of Kuznetsov, *Generation of a random landscape by given configuration"
        " entropy and Total Edge*. Our copy has the text but not the pictures, so we compare with"
        " the numbers in its captions and with its fitted formulas. Maps have 48 × 48 cells, a"
        " density is the total edge over the cells, and each of our figures is from 50 maps.",
        "## Figure 1: a random fill, 10 classes",
        *examples(lab, 1, 10, list(FIGURE_1)),
        "## Figure 2: the automaton's edge against ε",
        *against_epsilon(lab),
        "## Figure 3: the automaton",
        "The caption gives no number of classes. Its second entropy is ln 9, so we take 9.",
        *examples(lab, 3, 9, list(FIGURE_3)),
        "## Figure 4: a random fill's edge against its entropy",
        *against_entropy(lab),
    ]

"""Boronina's Figures 5 and 6."""

import numpy as np
from matplotlib.colors import LightSource
from matplotlib.figure import Figure
from numpy.typing import NDArray

from studies.generators.pictures import save
from studies.lab import Lab
from studies.markdown import table

TYPES = {"calm": "almost flat", "hill": "not flat, but walkable", "steep": "jumps and peaks"}
# Tiles on a side, cells on a tile's side, and seconds.
FIGURE_6 = [
    (1, 8, 0.00892),
    (1, 16, 0.11135),
    (1, 32, 1.84991),
    (4, 8, 0.09771),
    (4, 16, 1.30003),
    (7, 8, 0.39618),
    (7, 16, 5.30813),
]


def generate(lab: Lab, *options: object) -> NDArray[np.float64]:
    lab.output("generate", "mountains", *options, "-o", lab.scratch / "heights.npy")
    return np.asarray(np.load(lab.scratch / "heights.npy"), dtype=np.float64)


def seconds(lab: Lab, *options: object) -> float:
    """The least processor time of the whole command."""
    command = ["generate", "mountains", *options, "-o", lab.scratch / "heights.npy"]
    return min(lab.seconds(*command) for _ in range(5))


def mean_steps(heights: NDArray[np.float64], size: int) -> tuple[float, float]:
    """Across the borders of a square map's tiles, and inside them."""
    steps = np.abs([np.diff(heights), np.diff(heights.T)])
    at_border = np.arange(1, len(heights)) % size == 0
    across = steps[..., at_border].mean() if at_border.any() else np.nan
    return float(across), float(steps[..., ~at_border].mean())


def types(lab: Lab) -> list[str]:
    figure = Figure(figsize=(8, 3))
    rows = []
    for index, (name, words) in enumerate(TYPES.items()):
        heights = generate(lab, "--type", name)
        axes = figure.add_subplot(1, 3, index + 1, projection="3d")
        axes.plot_surface(*np.indices(heights.shape), heights, cmap="terrain", vmin=-16, vmax=36)
        axes.set(title=name, zlim=(-10, 36), xticks=[], yticks=[])
        rows.append([name, words])
        for parent in ("rows", "columns"):
            options = ("--type", name, "--parent", parent, "--seed")
            tiles = [generate(lab, *options, seed) for seed in range(20)]
            step = np.mean([mean_steps(tile, 16)[1] for tile in tiles])
            rows[-1].append(f"{step:.2f}, {round(float(np.mean(tiles)), 1) + 0:.1f}")
    return [
        save(lab, figure, "mountains-5", "A calm, a hill and a steep tile"),
        table(["Type", "The paper's idea", "By rows: step, height", "By columns"], rows),
        "These are the mean step between neighbours and the mean height, over 20 tiles of 16 × 16."
        " The paper wants steep mountains to rise rather than fall, and says that their state A"
        " is the likeliest. That fits a table whose columns are the parents.",
    ]


def sizes(lab: Lab) -> list[str]:
    figure = Figure(figsize=(8, 4.4), layout="constrained")
    rows = []
    for index, (tiles, size, theirs) in enumerate(FIGURE_6):
        options = ("--tiles", tiles, "--tile-size", size, "--seed", 1)
        heights = generate(lab, *options)
        name = f"{tiles} × {tiles} of {size} × {size}"
        axes = figure.add_subplot(2, 4, index + 1, title=name, xticks=[], yticks=[])
        axes.imshow(heights, cmap="terrain", vmin=-20, vmax=36)
        axes.imshow(LightSource().hillshade(heights, vert_exag=0.2), cmap="gray", alpha=0.25)
        across, inside = mean_steps(heights, size)
        seam = f"{across / inside:.2f}" if tiles > 1 else "–"
        rows.append([name, f"{theirs:.3f}", f"{seconds(lab, *options):.3f}", seam])
    return [
        save(lab, figure, "mountains-6", "Random layouts of seven sizes"),
        table(["Tiles", "Paper (s)", "Ours (s)", "Step at borders / inside"], rows),
        "Our time is the processor time of the whole command, on another machine, and nearly all"
        " of it is the program's start; [performance.md](../docs/performance.md) has that of the"
        " generator alone. The paper's"
        " time grows 12 to 17 times with four times the cells of a tile. It says that tiles"
        " are connected but not how, so the joins are our own.",
    ]


def page(lab: Lab) -> list[str]:
    return [
        "# Markov mountains",
        "Figures 5 and 6 of Boronina, *Mountains Generation*. Our copy has the text but not the"
        " pictures, so we compare with its descriptions and its table of times.",
        "## Figure 5: the three types",
        *types(lab),
        "## Figure 6: sizes and times",
        *sizes(lab),
    ]

"""Draws the figures of `evoterra plot` with matplotlib. All their data come ready from the core."""

from typing import Any

import numpy as np

try:
    import matplotlib.pyplot as plt
    from matplotlib.artist import Artist
    from matplotlib.axes import Axes
    from matplotlib.axis import Axis
    from matplotlib.colors import LinearSegmentedColormap
    from matplotlib.font_manager import FontProperties
    from matplotlib.lines import Line2D
except ImportError as error:
    raise ImportError("Results.plot needs matplotlib: pip install matplotlib") from error

from ._arguments import refuse

Json = dict[str, Any]

# The core's sizes are for Helvetica, and matplotlib's own font is wider.
_WIDER = 1.2


def draw(figure: Json, ax: Any) -> Any:
    """Returns the axes of the one panel, or an array of those of several."""
    panels = figure["panels"]
    scale = FontProperties().get_size_in_points() / figure["font_size"]
    axes = _new_axes(figure, scale * _WIDER) if ax is None else np.ravel(ax)
    if len(axes) != len(panels) or not all(isinstance(one, Axes) for one in axes):
        refuse("ax", f"{len(panels)} of matplotlib's axes, one for each panel", ax)
    for one, panel in zip(axes, panels, strict=True):
        _draw_panel(one, panel, scale)
    if figure["legend"]:
        handles = [Line2D([], [], **_line_style(mark, scale)) for mark in figure["legend"]]
        names = [_plain(mark["text"]) for mark in figure["legend"]]
        if ax is None and len(axes) > 1:
            columns = min(len(names), 5)
            axes[0].figure.legend(handles, names, loc="outside lower center", ncols=columns)
        else:
            axes[0].legend(handles, names)
    return axes[0] if len(axes) == 1 else axes


def _new_axes(figure: Json, scale: float) -> Any:
    count, columns = len(figure["panels"]), figure["columns"]
    size = np.array(figure["size"]) * scale / 72
    _, grid = plt.subplots(
        -(-count // columns), columns, figsize=size, layout="constrained", squeeze=False
    )
    for unused in grid.ravel()[count:]:
        unused.remove()
    return grid.ravel()[:count]


def _draw_panel(axes: Axes, panel: Json, scale: float) -> None:
    for mark in panel["marks"]:
        if mark["points"]:
            _draw_mark(axes, mark, scale)
    x, y = panel["x"], panel["y"]
    if panel["heat"]:
        _draw_heat(axes, panel["heat"], x["limits"], y["limits"])
    elif panel["has_axes"]:
        axes.grid(color="#e6e6e6")
        axes.set_axisbelow(True)
    else:
        axes.set_axis_off()
    axes.set_xscale("log" if x["is_log"] else "linear")
    axes.set_yscale("log" if y["is_log"] else "linear")
    _label(axes.xaxis, x)
    _label(axes.yaxis, y)
    axes.set(xlim=x["limits"], ylim=y["limits"], title=_plain(panel["title"]))


def _label(axis: Axis, scale: Json) -> None:
    axis.set_label_text(_plain(scale["label"]))
    if scale["has_names"]:
        ticks = scale["ticks"]
        names = [f"${text}^{{{power}}}$" if power else _plain(text) for _, text, power in ticks]
        axis.set_ticks([value for value, _, _ in ticks], names)
        axis.set_ticks([], minor=True)


def _draw_mark(axes: Axes, mark: Json, scale: float) -> Artist:
    x, y = np.array(mark["points"], dtype=float).T
    text = _plain(mark["text"])
    if mark["shape"] == "text":
        return axes.text(x[0], y[0], text, ha=mark["anchor"], va="center")
    if mark["shape"] == "area":
        return axes.fill(x, y, color=mark["colour"], alpha=mark["opacity"], linewidth=0)[0]
    return axes.plot(x, y, label=text or None, **_line_style(mark, scale))[0]


def _line_style(mark: Json, scale: float) -> Json:
    style = {"color": mark["colour"], "alpha": mark["opacity"], "linewidth": scale * mark["width"]}
    if mark["shape"] == "dots":
        return style | {"linestyle": "", "marker": mark["marker"], "ms": 3.5 * scale, "mew": 0}
    # Matplotlib measures dashes in widths of the line.
    dashes = [length / mark["width"] for length in mark["dashes"]]
    return style | {
        "linestyle": (0, dashes) if dashes else "-",
        "drawstyle": "steps-post" if mark["shape"] == "steps" else "default",
    }


def _draw_heat(axes: Axes, heat: Json, across: list[float], up: list[float]) -> None:
    values = np.array(heat["values"], dtype=float).reshape(-1, heat["columns"])
    colours = LinearSegmentedColormap.from_list("fitness", np.array(heat["colours"]) / 255)
    low, high = heat["scale"]["limits"]
    image = axes.imshow(
        values,
        cmap=colours.reversed() if heat["low_is_bright"] else colours,
        vmin=low,
        vmax=high,
        extent=(across[0], across[1], up[0], up[1]),
        origin="lower",
        aspect="auto",
        interpolation="none",
    )
    axes.figure.colorbar(image, ax=axes, label=heat["scale"]["label"])


def _plain(text: str) -> str:
    """A user's dollar sign starts no formula."""
    return text.replace("$", r"\$")

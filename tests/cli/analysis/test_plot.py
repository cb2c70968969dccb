"""The SVG of `evoterra plot`. tests/python/test_plots.py checks the figures' numbers."""

import re
import xml.etree.ElementTree as ET
from pathlib import Path

import numpy as np
import pytest
from support.program import evoterra, refusal, table
from support.samples import drop_runs, overwrite, small_sweep

SVG = "{http://www.w3.org/2000/svg}"


def plot(path, kind, *options):
    evoterra("plot", path, "--kind", kind, "-o", "figure.svg", *options)
    text = Path("figure.svg").read_text()
    assert not re.search(r'="[^"]*(nan|inf)', text)
    return ET.fromstring(text)


def texts(root):
    return ["".join(node.itertext()) for node in root.iter(f"{SVG}text")]


def points_of(root, name):
    (path,) = [one for one in root.iter(f"{SVG}path") if one.findtext(f"{SVG}title") == name][:1]
    return np.array(re.findall(r"[ML](\S+?) ([-\d.]+)", path.get("d")), dtype=float)


@pytest.fixture(scope="module")
def sweep(tmp_path_factory):
    return small_sweep(tmp_path_factory.mktemp("sweep"))


def test_a_median_is_drawn_where_the_ticks_say(sweep):
    root = plot(sweep, "box", "--where", "length=6", "--x-scale", "linear")
    ticks = [one for one in root.iter(f"{SVG}text") if one.text.isdigit()]
    value_at = np.polyfit(
        [float(one.get("x")) for one in ticks], [int(one.text) for one in ticks], 1
    )
    for elites, runs in table(sweep).query("`problem.length` == 6").groupby("algorithm.elites"):
        x = points_of(root, f"elites {elites:g}")[0, 0]
        assert np.polyval(value_at, x) == pytest.approx(runs.best_fitness.median(), abs=0.01)


def test_a_figure_has_a_panel_for_each_problem_and_the_width_that_is_asked(sweep):
    root = plot(sweep, "convergence", "--width", 127)
    assert root.get("width") == "360.00pt"
    assert {"length 2", "length 6", "elites 0", "evaluations", "best fitness"} < set(texts(root))
    assert evoterra("plot", sweep, "--kind", "ecdf").stdout.startswith("The share of")
    assert sweep.with_name("sweep-ecdf.svg").exists()


@pytest.mark.parametrize("kind", ["convergence", "ecdf", "box", "ranks"])
def test_labels_stay_text(tmp_path, kind):
    labels = ["</text><script>", "a&b ]]>", "μ+λ", "bell\a\uffff"]
    axes = {"problem.length": [2, 3], "algorithm.elites": dict(zip(labels, range(4), strict=True))}
    shown = texts(plot(small_sweep(tmp_path, 1, sweep={"grid": axes}), kind))
    assert all(any(text.startswith(label) for text in shown) for label in labels[:3])


def test_failed_missing_infinite_and_huge_values_leave_whole_figures(tmp_path):
    path = small_sweep(tmp_path)
    fitness = [np.inf] * 12 + [0] * 3 + [1.7e308, -1.7e308, 5e-324] * 5
    overwrite(path, status=["failed"] * 4 + ["done"] * 26, best_fitness=fitness)
    drop_runs(path, range(26, 30))
    for kind in ("convergence", "ecdf", "ranks"):
        plot(path, kind)
    assert "elites 1 (5 ∞)" in texts(plot(path, "box"))


def test_boxes_of_methods_that_reach_the_target_tie(tmp_path):
    algorithms = {"line": "auto", "samples": "cma_es"}
    stop = {"evaluations": 5000, "fitness": 1e-3}
    problem = {"type": "sphere", "length": 2}
    path = small_sweep(
        tmp_path, 3, problem=problem, stop=stop, sweep={"grid": {"algorithm": algorithms}}
    )
    assert table(path).best_fitness.nunique() > 1
    root = plot(path, "box")
    assert points_of(root, "line")[0, 0] == points_of(root, "samples")[0, 0]


def test_a_front_that_is_far_off_does_not_flatten_the_others(tmp_path):
    seeded = {"type": "nsga3", "population": 1, "seed_genomes": [[0.5] * 7]}
    algorithms = {"far": {"type": "nsga2", "population": 8}, "near": seeded}
    sweep = {"grid": {"algorithm": algorithms}}
    path = small_sweep(tmp_path, 1, problem="dtlz1", stop={"generations": 0}, sweep=sweep)
    assert {"0.2", "200"} < set(texts(plot(path, "front")))


def test_fronts_and_archives_are_drawn(tmp_path):
    sweep = {"grid": {"problem.type": ["zdt1", "dtlz2"]}}
    path = small_sweep(tmp_path, 3, algorithm={"type": "nsga2", "population": 8}, sweep=sweep)
    assert {"objective 1", "objective", "zdt1"} < set(texts(plot(path, "front")))
    assert "below 2" in refusal("plot", path, "--kind", "front", "--dimensions", "0,2")
    path.unlink()
    problem = {"type": "sphere", "descriptors": 2}
    path = small_sweep(tmp_path, 1, problem=problem, algorithm="map_elites", sweep={})
    cells = plot(path, "archive").findall(f"{SVG}path[@class='cells']")
    steps_of_the_bar = 64
    assert (
        sum(one.get("d").count("M") for one in cells)
        == len(table(path, "archive")) + steps_of_the_bar
    )


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--kind", "ecfd"], 'did you mean "ecdf"'),
        (["--kind", "front"], "has a feasible /front"),
        (["--kind", "box", "--targets", "1"], "does not apply to the kind box"),
        (["--metric", "step_size"], 'no metric "step_size"'),
        (["--kind", "ranks", "--where", "length=2"], "two problems"),
        (["--width", "20"], "no room"),
        (["-o", "figure.pdf"], "such as figure.svg"),
        (["-o", "no/such/figure.svg"], "no/such/figure.svg"),
    ],
)
def test_options_that_do_not_fit_are_refused(sweep, options, message):
    assert message in refusal("plot", sweep, *options)
    assert not sweep.with_name("sweep-convergence.svg").exists()


def test_a_figure_does_not_go_through_a_link_to_other_work(sweep):
    Path("figure.svg").symlink_to(sweep)
    assert "cannot take the figure" in refusal("plot", sweep, "-o", "figure.svg")

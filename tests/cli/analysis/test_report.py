import itertools
import json
import re
import xml.etree.ElementTree as ET

import h5py
import numpy as np
import pytest
from support.browser import Browser
from support.program import ROOT, evoterra, refusal, table
from support.samples import drop_runs, make_maximised, overwrite, small_sweep

PIXELS = """(() => {
  const pixels = view3d.getContext("2d").getImageData(0, 0, view3d.width, view3d.height).data;
  const drawn = new Uint32Array(pixels.buffer).filter(Boolean);
  return [drawn.length, new Set(drawn).size];
})()"""


@pytest.fixture(scope="module")
def browser():
    with Browser() as one:
        yield one


@pytest.fixture(scope="module")
def terrains(tmp_path_factory):
    return small_sweep(
        tmp_path_factory.mktemp("terrains"),
        problem={"type": "terrain_program", "grid": {"rows": 24, "columns": 32}},
        algorithm={"population": 30},
        sweep={"grid": {"problem.fitness.area": [0.6, 0.8]}},
        record={"artifacts": 5},
    )


def report(path):
    evoterra("report", path)
    return path.with_suffix(".html")


def data_of(path):
    return json.loads(re.search(r'id="data">(.*?)</script>', report(path).read_text())[1])


def show(browser, path):
    """Opens the report, and tries every entry of every menu."""
    browser.errors.clear()
    browser.requests.clear()
    browser.open(report(path).as_uri())
    browser.run("""for (const menu of document.querySelectorAll("select")) {
      for (let i = menu.length - 1; i >= 0; --i) {
        menu.selectedIndex = i;
        menu.dispatchEvent(new Event("change"));
      }
    }""")
    assert browser.errors == []
    assert len([url for url in browser.requests if not url.startswith("data:")]) == 1


def count(browser, selector):
    return browser.run(f"document.querySelectorAll({json.dumps(selector)}).length")


def test_curves_join_islands_and_carry_the_last_value(tmp_path):
    stop = {"generations": 12, "fitness": 0.5}
    path = small_sweep(tmp_path, stop=stop, islands={"count": 2})
    assert table(path).generations.nunique() > 1
    best = table(path, "generations").groupby(["generation", "run"]).best_fitness.min()
    records = best.unstack().cummin().ffill()
    for case in data_of(path)["cases"]:
        curve, first = case["curves"]["generation"], 5 * case["number"]
        runs = records.loc[curve["times"], first : first + 4]
        assert np.allclose(curve["best"], np.quantile(runs, [0.25, 0.5, 0.75], axis=1).T)


def test_the_curve_of_a_maximised_problem_rises_to_its_result(tmp_path):
    path = small_sweep(tmp_path, sweep={}, record={"every": 4})
    make_maximised(path)
    curve = data_of(path)["cases"][0]["curves"]["generation"]
    medians = [point[1] for point in curve["best"]]
    assert curve["times"] == [0, 4, 6]
    assert medians[0] < medians[-1] == pytest.approx(table(path).best_fitness.median())


def test_a_box_sets_outliers_and_infinite_values_apart(tmp_path):
    path = small_sweep(tmp_path, 6, sweep={})
    overwrite(path, best_fitness=[1, 2, 3, 4, 100, np.inf])
    box = data_of(path)["cases"][0]["boxes"][0]
    assert box == {"count": 5, "infinite": 1, "five": [1, 2, 3, 4, 4], "outliers": [100]}


def test_the_overlap_is_that_of_all_pairs_of_masks(terrains):
    with h5py.File(terrains) as file:
        blocked = [file[f"artifacts/{run}/accessible"][()] == 0 for run in range(5)]
    pairs = itertools.combinations(blocked, 2)
    overlaps = [100 * (a & b).sum() / max(a.sum(), b.sum()) for a, b in pairs]
    box = data_of(terrains)["cases"][0]["overlap"]["box"]
    assert box["count"] == 10
    assert np.allclose(box["five"][1:4], np.quantile(overlaps, [0.25, 0.5, 0.75]))


def test_a_large_sweep_shows_its_best_cases(tmp_path):
    path = small_sweep(tmp_path, 1, sweep={"grid": {"problem.length": list(range(2, 72))}})
    best = table(path).sort_values("best_fitness").case[:60]
    assert [case["number"] for case in data_of(path)["cases"]] == list(best)


def test_the_report_never_takes_the_place_of_the_results(terrains):
    assert "cannot take the report" in refusal("report", terrains, "-o", terrains)


def test_terrains_are_drawn_and_turn_with_the_mouse(browser, terrains):
    show(browser, terrains)
    assert count(browser, "#convergence .band") == count(browser, "#convergence .median") == 2
    assert count(browser, "#overlap .box") == count(browser, ".exhibit canvas") == 2
    assert count(browser, "svg .axis") >= count(browser, "svg") > 5
    before = browser.run(PIXELS)
    assert before[0] > 50_000 and before[1] > 100

    browser.run("view3d.scrollIntoView({block: 'center'})")
    for kind, x in [("mousePressed", 200), ("mouseMoved", 300), ("mouseReleased", 300)]:
        browser.call("Input.dispatchMouseEvent", type=kind, x=x, y=320, button="left", buttons=1)
    browser.wait_for(f"{PIXELS}[0] !== {before[0]}")
    assert browser.errors == []


@pytest.mark.parametrize("side", [60, 600])
def test_rivers_paths_and_sites_are_drawn_where_they_lie(browser, tmp_path, side):
    problem = {"type": "terrain_program", "grid": {"rows": 8, "columns": 8}}
    path = small_sweep(tmp_path, 1, problem=problem, sweep={})
    flow = np.ones((side, 2 * side))
    flow[:, side // 2 + 1] = side * side
    artifacts = {
        "heights": (np.zeros_like(flow), {"kind": "heights"}),
        "rivers": (flow, {"kind": "flow"}),
        "way": (side * np.array([[0.8, 1], [0.8, 1.9]]), {"kind": "path"}),
        "sites": (side * np.array([[0.3, 1.5]]), {"kind": "points", "radius": 0.2 * side}),
    }
    with h5py.File(path, "r+") as file:
        group = file["artifacts/0"]
        group.clear()
        for position, (name, (values, about)) in enumerate(artifacts.items()):
            group.create_dataset(name, data=values).attrs.update(about, position=position)
    show(browser, path)
    assert count(browser, ".exhibit canvas") == 1 and count(browser, ".exhibit svg") == 0

    def colour(row, column):
        return browser.run(f"""(() => {{
          const map = document.querySelector(".exhibit canvas");
          const place = [{column} * map.height, {row} * map.height];
          return [...map.getContext("2d").getImageData(...place, 1, 1).data.slice(0, 3)];
        }})()""")

    assert colour(0.5, 0.5 + 1.5 / side) == [0x15, 0x65, 0xC8]
    assert colour(0.8 + 0.5 / side, 1.4) == [0xD5, 0x5E, 0x00]
    ground, site = colour(0.3, 1), colour(0.3, 1.5)
    assert colour(0.3, 1.75) == ground != site == colour(0.3, 1.65)


def test_labels_stay_text_in_the_page_and_in_a_saved_plot(browser, tmp_path):
    labels = ["</script><script>x()", "<!--", "=1+1", "50%_a&b", "/* script */"]
    axis = {label: length for length, label in enumerate(labels, 2)}
    path = small_sweep(tmp_path, name="<img src=x>", sweep={"grid": {"problem.length": axis}})
    show(browser, path)
    cells = "[...document.querySelectorAll('td:nth-child(2)')].map((cell) => cell.textContent)"
    assert browser.run(cells) == labels
    assert count(browser, "img") == 0

    saved = browser.run("""new Promise((resolve) => {
      HTMLAnchorElement.prototype.click = () => {};
      URL.createObjectURL = (blob) => resolve(blob.text());
      document.querySelector("#convergence button").click();
    })""")
    texts = {node.text for node in ET.fromstring(saved).iter("{http://www.w3.org/2000/svg}text")}
    assert texts > {*labels, "generation"}


@pytest.mark.parametrize(
    ("stop", "axis"), [({"evaluations": 60}, "evaluations"), ({"generations": 6}, "generation")]
)
def test_curves_are_first_drawn_against_the_budget(browser, tmp_path, stop, axis):
    browser.open(report(small_sweep(tmp_path, 1, stop=stop)).as_uri())
    texts = "[...document.querySelectorAll('#convergence svg text')].map((one) => one.textContent)"
    assert {"generation", "evaluations"} & set(browser.run(texts)) == {axis}


def test_the_report_holds_the_figures_that_plot_draws(browser, tmp_path):
    path = small_sweep(tmp_path)
    for kind, figure in data_of(path)["figures"].items():
        evoterra("plot", path, "--kind", kind)
        assert figure["svg"] == (tmp_path / f"sweep-{kind}.svg").read_text()
    show(browser, path)
    assert count(browser, "#ecdf svg") == count(browser, "#ranks svg") == 1


def test_failed_missing_and_infinite_runs_leave_a_whole_page(browser, tmp_path):
    path = small_sweep(tmp_path)
    overwrite(path, status=["failed"] * 5 + ["done"] * 25, best_fitness=[np.inf] * 12 + [0] * 18)
    drop_runs(path, range(24, 30))
    show(browser, path)
    assert count(browser, ".warning") == 2
    assert count(browser, "#convergence .median") == 4


@pytest.mark.parametrize(
    ("example", "selector", "least"),
    [
        ("pareto_front", "#fronts .dots", 4),
        ("rastrigin_archive", "#archives .cells rect", 20),
        ("erosion", ".exhibit canvas", 4),
        ("fast_erosion", "#baselines td", 7),
    ],
)
def test_fronts_archives_and_erosion_are_drawn(browser, tmp_path, example, selector, least):
    experiment = ROOT / "experiments" / "examples" / f"{example}.json"
    settings = ["--set", "repeats=1", "--set", "stop.generations=2", "--threads", 1]
    evoterra("run", experiment, "-o", "out.h5", *settings)
    show(browser, tmp_path / "out.h5")
    assert count(browser, selector) >= least


@pytest.mark.parametrize("cells", [3, 100])
def test_an_elite_on_a_boundary_is_drawn_in_its_own_cell(browser, tmp_path, write_json, cells):
    problem = {"type": "sphere", "length": 1, "bounds": [0, 1], "descriptors": 1}
    seeds = [str(i / cells) for i in range(cells)]
    algorithm = {"type": "map_elites", "cells": cells, "population": cells, "seed_genomes": seeds}
    experiment = {"problem": problem, "algorithm": algorithm, "stop": {"generations": 0}}
    evoterra("run", write_json(experiment), "-o", "out.h5")
    show(browser, tmp_path / "out.h5")
    assert count(browser, "#archives .cells rect") == cells


def test_a_report_replaces_a_page_but_no_other_work(tmp_path):
    path = small_sweep(tmp_path, 1)
    for name in ("other.hdf5", "page.html"):
        (tmp_path / name).write_text("work")
    assert "cannot take the report" in refusal("report", path, "-o", "other.hdf5")
    evoterra("report", path, "-o", "page.html")
    assert (tmp_path / "other.hdf5").read_text() == "work" != (tmp_path / "page.html").read_text()


def test_a_report_goes_through_a_link_but_only_to_a_page(tmp_path):
    path = small_sweep(tmp_path, 1)
    for name, code in [("page.html", 0), ("notes.txt", 2)]:
        target, link = tmp_path / name, tmp_path / f"to-{name}.html"
        target.write_text("work")
        link.symlink_to(name)
        evoterra("report", path, "-o", link, code=code)
        assert link.is_symlink() and target.read_text().startswith("work" if code else "<!DOCTYPE")


@pytest.mark.parametrize("output", ["no/such/page.html", "sweep.json/page.html"])
def test_a_report_that_cannot_be_written_is_named(tmp_path, output):
    assert f"{output}: cannot be written" in refusal(
        "report", small_sweep(tmp_path, 1), "-o", output
    )


def test_the_best_runs_of_another_sweep_get_a_section(browser, terrains, tmp_path):
    page = tmp_path / "both.html"
    evoterra("report", small_sweep(tmp_path), "--also", terrains, "-o", page)
    browser.errors.clear()
    browser.open(page.as_uri())
    titles = browser.run("[...other0.querySelectorAll('.exhibit h3')].map((h) => h.textContent)")
    assert titles == ["problem.fitness.area=0.6", "problem.fitness.area=0.8"]
    assert (count(browser, "#other0 .viewer canvas"), count(browser, "#gallery canvas")) == (1, 0)
    assert browser.errors == []
    assert "absent.h5" in refusal("report", terrains, "--also", "absent.h5", "-o", page)

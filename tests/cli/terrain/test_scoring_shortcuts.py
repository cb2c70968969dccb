"""Programs that are rated on one line of the grid, and screening on a coarse one."""

import json
import random
from pathlib import Path

import h5py
import pytest
from support.program import assert_same_results, evoterra, refusal

ARITIES = {"plus": 2, "multiply": 2, "myDivide": 2, "myPower": 2, "sin": 1, "atan": 1, "exp": 1}


def drawn(generator, leaves, depth):
    if depth == 0:
        return generator.choice([*leaves, f"{generator.random():.3f}"])
    name = generator.choice(list(ARITIES))
    arguments = [drawn(generator, leaves, depth - 1) for _ in range(ARITIES[name])]
    return f"{name}({','.join(arguments)})"


def programs(*leaf_sets):
    generator = random.Random(1)
    return [drawn(generator, leaves, 1 + i % 4) for leaves in leaf_sets for i in range(100)]


def scores(texts, **problem):
    Path("score.json").write_text(json.dumps({"problem": {"type": "terrain_program", **problem}}))
    Path("programs.txt").write_text("\n".join(texts))
    printed = evoterra("score", "score.json", "--genomes", "programs.txt").stdout
    return [json.loads(line) for line in printed.splitlines()]


@pytest.mark.parametrize(
    ("precision", "neighbours", "rows", "columns"),
    [("float64", 4, 37, 70), ("float32", 8, 70, 19), ("float64", 8, 1, 40), ("float32", 4, 9, 1)],
)
def test_a_program_of_one_axis_scores_as_on_the_whole_grid(precision, neighbours, rows, columns):
    texts = programs(["x"], ["y"], ["x", "y"], ["x", "distance(3,4)"], ["terrace(0.3,y)"])
    term = {"type": "accessibility", "neighbours": neighbours}
    grid = {"rows": rows, "columns": columns, "extent": [10, 7], "origin": [-2, 0]}
    by_lines = scores(texts, precision=precision, grid=grid, fitness=term)
    # A sum of terms is always given the whole grid.
    summed = {"type": "weighted_sum", "terms": [term], "weights": [1]}
    assert by_lines == scores(texts, precision=precision, grid=grid, fitness=summed)
    assert len({one["accessible_cells"] for one in by_lines}) > 5
    assert any(one["fitness"] is None for one in by_lines)


@pytest.mark.parametrize("extra", [{}, {"views": {"count": 2}, "symmetry": "mirror_x"}])
def test_screening_gives_the_coarse_score_unless_that_is_good(extra):
    texts = [f"plus(multiply(0.001,noise),{text})" for text in programs(["x", "y", "noise"])]
    grid = {"rows": 33, "columns": 65}
    exact = scores(texts, grid=grid, **extra)
    coarse = scores(texts, grid={"rows": 9, "columns": 17}, **extra)
    screened = scores(texts, grid=grid, screening={"size": 17, "exact_up_to": 0.5}, **extra)
    passes = [one["fitness"] is not None and one["fitness"] <= 0.5 for one in coarse]
    assert 10 < sum(passes) < 90
    for own, fine, rough, passed in zip(screened, exact, coarse, passes, strict=True):
        fitness = (fine if passed else rough)["fitness"]
        assert own == fine | {"fitness": fitness, "exact_fitness": fine["fitness"]}


def test_a_screened_run_ends_with_an_exact_winner_on_any_threads(write_json):
    problem = {"type": "terrain_program", "grid": {"rows": 48, "columns": 48}}
    path = write_json({"problem": problem | {"screening": {"size": 16}}, "repeats": 2})
    for threads in (1, 3):
        evoterra("run", path, "-o", f"{threads}.h5", "--threads", threads)
    assert_same_results("1.h5", "3.h5")
    with h5py.File("1.h5") as file:
        runs = file["runs"][:]
    assert list(runs["best_fitness"]) == [0, 0]
    winners = scores([text.decode() for text in runs["best"]], grid=problem["grid"])
    assert [one["fitness"] for one in winners] == [0, 0]


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"screening": {"size": 128}}, "problem.screening.size: must be at least 3 and less than"),
        ({"screening": {"size": 2}}, "or 0 for no screening, but is 2"),
        ({"screening": {"size": 9}, "descriptors": ["entropy"]}, "leave it out where there are"),
    ],
)
def test_screening_that_cannot_work_is_refused(write_json, keys, message):
    path = write_json({"problem": {"type": "terrain_program", **keys}})
    assert message in refusal("run", path, "-o", "out.h5")

"""ZDT, DTLZ and the linear projection, and what is measured of them, beside pymoo and NumPy."""

import json

import numpy as np
import pytest
from pymoo.indicators.hv import HV
from pymoo.indicators.igd_plus import IGDPlus
from pymoo.problems import get_problem
from pymoo.util.nds.non_dominated_sorting import NonDominatedSorting
from pymoo.util.ref_dirs import get_reference_directions
from support.program import evoterra, refusal, table


@pytest.fixture
def run(write_json):
    def run(problem, algorithm, generations):
        experiment = {
            "problem": problem,
            "algorithm": algorithm,
            "stop": {"generations": generations},
            "record": {"population": True},
        }
        evoterra("run", write_json(experiment), "-o", "out.h5", "--quiet")
        return table("out.h5").iloc[0]

    return run


def columns(name, prefix):
    return table("out.h5", name).filter(regex=f"^{prefix}").to_numpy()


def genomes(name="population"):
    texts = table("out.h5", name)["genome"]
    return np.array([json.loads(text) if "[" in text else list(map(int, text)) for text in texts])


def undominated(points):
    return points[NonDominatedSorting().do(points, only_non_dominated_front=True)]


def on_grid(problem, distance_gene, steps):
    """The front by brute force: the genes of position on a grid, and the others at their best."""
    axes = np.meshgrid(*[np.linspace(0, 1, steps)] * (problem.n_obj - 1))
    x = np.full((axes[0].size, problem.n_var), float(distance_gene))
    x[:, : len(axes)] = np.column_stack([axis.ravel() for axis in axes])
    return undominated(problem.evaluate(x))


@pytest.mark.parametrize("number", range(1, 7))
def test_zdt_has_pymoos_values_bounds_and_igd_plus(run, number):
    row = run(f"zdt{number}", {"population": 40}, 3)
    peer = get_problem(f"zdt{number}", **({"normalize": False} if number == 5 else {}))
    x = genomes()
    assert x.shape[1] == peer.n_var
    assert (x >= peer.xl).all() and (x <= peer.xu).all() and x.min() < peer.xl.min() + 0.5
    np.testing.assert_allclose(columns("population", "objective"), peer.evaluate(x), rtol=1e-12)

    front = (
        on_grid(peer, 0, 1000) if number == 3 else peer.pareto_front(31 if number == 5 else 1000)
    )
    assert row["igd_plus"] == pytest.approx(IGDPlus(front)(columns("front", "objective")))


@pytest.mark.parametrize("objectives", [2, 3, 5])
@pytest.mark.parametrize("number", range(1, 8))
def test_dtlz_has_pymoos_values_and_igd_plus(run, number, objectives):
    row = run({"type": f"dtlz{number}", "objectives": objectives}, {"population": 40}, 3)
    x = genomes()
    assert x.shape[1] == (12 if number == 2 else objectives - 1 + {1: 5, 7: 20}.get(number, 10))
    peer = get_problem(f"dtlz{number}", n_var=x.shape[1], n_obj=objectives)
    values = columns("population", "objective")
    np.testing.assert_allclose(values, peer.evaluate(x), rtol=1e-11, atol=1e-14)

    if number <= 4:
        parts = {2: 1999, 3: 61, 5: 12}[objectives]
        front = peer.pareto_front(
            get_reference_directions("uniform", objectives, n_partitions=parts)
        )
    elif objectives <= 3:
        front = on_grid(peer, 0.5 if number == 5 else 0, {2: 2000, 3: 101}[objectives])
    else:
        return
    expected = IGDPlus(front)(columns("front", "objective"))
    assert row["igd_plus"] == pytest.approx(expected, rel=1e-9 if number <= 4 else 0.01)


@pytest.mark.parametrize("function", ["sphere", "rastrigin"])
def test_the_linear_projection_is_the_papers_also_beyond_the_bounds(run, function):
    problem = {"type": "linear_projection", "function": function, "length": 7}
    row = run(problem, {"emitter": {"type": "line", "sigma": 0.3}}, 3)
    x = genomes("archive")
    assert np.abs(x).max() > 6

    def raw(genes):
        moved = genes - 2.048
        ripples = 10 - 10 * np.cos(2 * np.pi * moved) if function == "rastrigin" else 0
        return np.sum(moved**2 + ripples, axis=-1)

    quality = 100 * (1 - raw(x) / raw(np.full(7, -5.12)))
    clipped = np.where(np.abs(x) > 5.12, 5.12 / x, x)
    sums = np.column_stack([clipped[:, :3].sum(axis=1), clipped[:, 3:].sum(axis=1)])
    np.testing.assert_allclose(table("out.h5", "archive")["fitness"], 100 - quality)
    np.testing.assert_allclose(columns("archive", "descriptor"), sums, atol=1e-12)
    assert row["qd_score"] == pytest.approx(quality.clip(0).sum())
    cells = np.floor(50 + 50 * sums / (5.12 * np.array([3, 4])))
    assert row["coverage"] == len(np.unique(cells, axis=0)) / 10_000


@pytest.mark.parametrize(
    ("algorithm", "objectives"), [("nsga2", 2), ("moead", 3), ("nsga3", 4), ("nsga3", 6)]
)
def test_each_generation_has_its_hypervolume(run, algorithm, objectives):
    problem = {"type": "dtlz2", "objectives": objectives, "length": 8}
    run(problem, {"type": algorithm, "population": 40}, 30)
    history = table("out.h5", "generations")
    exact = HV(np.full(objectives, 1.1))(columns("population", "objective"))
    error = history["hypervolume_error"].iloc[-1] if objectives > 3 else 0
    assert error < 0.05 * exact
    assert history["hypervolume"].iloc[-1] == pytest.approx(exact, abs=3 * error + 1e-12)
    assert history["hypervolume"].iloc[0] < 0.8 * exact


@pytest.mark.parametrize("emitter", ["breeding", "line", "cma_mae"])
def test_each_generation_has_its_coverage_and_qd_score(run, emitter):
    row = run({"type": "linear_projection", "length": 6}, {"emitter": emitter, "population": 40}, 9)
    history = table("out.h5", "generations")
    for name in ["archive_size", "coverage", "qd_score"]:
        assert (np.diff(history[name]) > 0).all()
        assert history[name].iloc[-1] == row[name]


@pytest.mark.parametrize(
    ("problem", "algorithm", "message"),
    [
        ("sphere", "nsga3", 'algorithm.type: "nsga3" needs a problem with objectives'),
        ("sphere", "moead", 'algorithm.type: "moead" needs a problem with objectives'),
        ({"type": "zdt5", "length": 42}, {}, "problem.length: must be a multiple"),
        ({"type": "dtlz7", "objectives": 5, "length": 4}, {}, "at most the length of 4"),
        ("linear_projection", {"emitter": "cma_me"}, 'did you mean "cma_mae"'),
        ("linear_projection", {"emitter": "line", "mutation": "normal"}, "mutation: unknown key"),
        ("linear_projection", {"emitter": "cma_mae", "baseline": None}, "algorithm.baseline: the"),
        ("linear_projection", {"emitter": "cma_mae", "population": 3}, "must be at least 4"),
        ({"type": "linear_projection", "length": 2001}, {"emitter": "cma_mae"}, "up to 2000 genes"),
        ({"type": "onemax", "descriptors": 2}, {"type": "map_elites", "emitter": "line"}, '"real"'),
    ],
)
def test_settings_that_do_not_fit_are_refused(write_json, problem, algorithm, message):
    experiment = write_json({"problem": problem, "algorithm": algorithm})
    assert message in refusal("run", experiment, "-o", "out.h5")

"""Fitted constants, short forms and the choice from the front, in symbolic_regression."""

import json
import os
import signal
import subprocess
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import least_squares
from support.program import PROGRAM, ROOT, assert_same_results, evoterra, refusal, table, wait_for

RECIPE = ROOT / "experiments" / "examples" / "regression.json"


def write_table(law, noise=0.0, rows=160):
    random = np.random.default_rng(3)
    frame = pd.DataFrame(random.uniform(1, 4, (rows, 3)), columns=["a", "b", "c"])
    frame["y"] = law(frame.a, frame.b) + noise * random.normal(size=rows)
    frame.to_csv("data.csv", index=False)
    return frame


def decay(a, b):
    return 2.7 * b * np.exp(-0.83 * a) + 0.4


def recipe(*settings, evaluations=3000):
    sets = [f"problem.data={Path.cwd()}/data.csv", "problem.target=y", "algorithm.population=60"]
    sets += [f"stop.evaluations={evaluations}", *settings]
    return ["run", RECIPE, *(word for one in sets for word in ("--set", one)), "--quiet"]


@pytest.fixture
def experiment(write_json):
    def write(rest=None, **problem):
        problem = {"type": "symbolic_regression", "data": "data.csv", "target": "y", **problem}
        return write_json({"problem": problem, **(rest or {})})

    return write


def scores(path, *programs):
    lines = evoterra("score", path, "--genomes", "-", input="\n".join(programs)).stdout
    return [json.loads(line) for line in lines.splitlines()]


@pytest.mark.parametrize("scaled", [True, False])
def test_the_fit_reaches_the_least_squares_of_scipy(experiment, scaled):
    frame = write_table(decay, noise=0.05)

    def residuals(p):
        return p[0] * frame.b * np.exp(p[1] * frame.a) + p[2] * frame.c + p[3] * scaled - frame.y

    expected = np.mean(least_squares(residuals, [1, -1, 0, 0]).fun ** 2)
    path = experiment(fit_constants=20, test_fraction=0, linear_scaling=scaled)
    (line,) = scores(path, "plus(multiply(b,exp(negative(a))),c)")
    assert line["train_mse"] == pytest.approx(expected, rel=2e-3)
    assert line["fitness"] == pytest.approx(line["train_mse"], rel=1e-6)


def test_the_new_functions_are_those_of_numpy(experiment):
    write_table(lambda a, b: np.tanh(a - b) + a**2 / np.sqrt(1 + b**2))
    path = experiment(linear_scaling=False)
    assert scores(path, "plus(tanh(minus(a,b)),aq(square(a),b))")[0]["fitness"] < 1e-28


def test_a_column_keeps_its_name_from_a_later_function_unless_that_is_listed(experiment):
    write_table(decay).rename(columns={"a": "square"}).to_csv("data.csv", index=False)
    path = experiment(fit_constants=9)
    assert scores(path, "multiply(b,exp(negative(square)))")[0]["train_mse"] < 1e-18
    path = experiment(functions=["square"])
    assert scores(path, "square(square_)")[0]["size"] == 2


def test_a_law_beats_itself_plus_a_tiny_term(experiment):
    write_table(lambda a, b: a * b / 3 + 1e-13 * a)
    law, longer = scores(
        experiment(simplify=True), "multiply(a,b)", "plus(multiply(a,b),multiply(3e-13,a))"
    )
    assert longer["train_mse"] < law["train_mse"]
    assert law["fitness"] < longer["fitness"]


def test_a_pole_or_a_wave_between_the_rows_is_rejected_on_request(experiment):
    write_table(decay)
    programs = ["myDivide(b,minus(a,2))", "myDivide(b,minus(a,5))"]
    programs += ["sin(multiply(70,a))", "sin(multiply(50,a))"]  # 33 and 24 periods on 120 rows
    for rejects in (False, True):
        lines = scores(experiment(reject_poles=rejects), *programs)
        assert [line["fitness"] is None for line in lines] == [rejects, False] * 2


@pytest.mark.parametrize("algorithm", [{}, {"type": "steady_state", "window": 7}])
def test_the_fitted_constants_are_written_into_the_genomes(experiment, algorithm):
    write_table(decay, noise=0.05)
    rest = {"algorithm": {"population": 30, **algorithm}, "stop": {"generations": 2}}
    path = experiment(rest | {"record": {"population": True}}, fit_constants=3, reject_poles=True)
    evoterra("run", path, "-o", "out.h5")
    population = table("out.h5", "population").query("fitness < 1e9")
    unfitted = [line["fitness"] for line in scores(experiment(), *population.genome)]
    assert len(unfitted) > 20
    assert unfitted == pytest.approx(list(population.fitness), rel=1e-4)
    run = table("out.h5").iloc[0]
    assert run.fit_evaluations > run.evaluations / 2


def test_the_recipe_finds_a_law_in_its_shortest_form():
    write_table(decay)
    evoterra(*recipe(evaluations=10_000), "-o", "out.h5")
    run = table("out.h5").iloc[0]
    assert run.test_mse < 1e-24
    assert run.best.startswith("multiply(b,exp(multiply(-0.8") or run["size"] < 6
    assert (run.scale, run.offset) == pytest.approx((2.7, 0.4))


def test_the_model_comes_from_the_front_and_the_test_rows_have_no_say():
    frame = write_table(decay, noise=0.2)
    evoterra(*recipe("problem.split=last"), "-o", "out.h5")
    run, front = table("out.h5").iloc[0], table("out.h5", "front")
    assert run.front_size == len(front) > 5
    assert front.objective_0.is_monotonic_increasing and front.objective_1.is_monotonic_decreasing
    picked = front[front.genome == run.best].iloc[0]
    assert (picked.objective_0, picked.objective_1) == (run.train_mse, run["size"])
    assert run["size"] < front.objective_1.max() / 2  # The rest fits the noise.

    frame.loc[120:] *= -50
    frame.to_csv("data.csv", index=False)
    evoterra(*recipe("problem.split=last"), "-o", "other.h5")
    assert list(table("other.h5", "front").genome) == list(front.genome)
    assert table("other.h5").best[0] == run.best


def test_the_validation_rows_do_not_steer_the_search():
    frame = write_table(decay, noise=0.2)
    for output in ("out.h5", "other.h5"):
        evoterra(*recipe("problem.split=last", "record.population=true"), "-o", output)
        frame.loc[96:119, "y"] *= 2
        frame.to_csv("data.csv", index=False)
    assert table("out.h5", "population").equals(table("other.h5", "population"))
    assert table("other.h5").validation_mse[0] > 2 * table("out.h5").validation_mse[0]


@pytest.mark.parametrize(
    "content",
    [
        "a,y\n1,2\n2,5\n3,4\n",
        "a,b,y\n" + "1,0,7\n" * 40,
        "a,y\n1e200,1e-90\n-1e200,0\n0,1e-90\n5,0\n",
    ],
)
def test_the_recipe_copes_with_a_degenerate_table(content):
    Path("data.csv").write_text(content)
    evoterra(*recipe(evaluations=600), "-o", "out.h5")
    assert np.isfinite(table("out.h5").train_mse[0])


@pytest.mark.parametrize("unit", [1e160, 1e-170])
def test_a_target_whose_squares_leave_float64_is_refused(unit):
    write_table(lambda a, b: unit * a * b)
    assert "give them in a unit" in refusal(*recipe(), "-o", "out.h5")


def test_the_recipe_does_not_fit_the_noise_of_a_small_table():
    write_table(lambda a, b: 2 * a, noise=0.3, rows=80)
    evoterra(*recipe(evaluations=10_000), "-o", "out.h5")
    assert table("out.h5").best[0] == "a"


def test_the_recipe_has_the_same_bits_however_it_is_run():
    write_table(decay, noise=0.1, rows=301)
    command = recipe("record.population=true", "islands.count=2")
    evoterra(*command, "--threads", 1, "-o", "out.h5")
    evoterra(*command, "--threads", 3, "--set", "problem.cache=true", "-o", "cached.h5")
    assert_same_results("out.h5", "cached.h5", aside="cases|experiment|.*@")
    for kernels in ("portable", "avx2"):
        environment = os.environ | {"EVOTERRA_KERNELS": kernels}
        if evoterra("version", env=environment, code=None).returncode == 0:
            evoterra(*command, "-o", f"{kernels}.h5", env=environment)
            assert_same_results("out.h5", f"{kernels}.h5")


def test_the_recipe_has_the_same_bits_after_a_kill():
    write_table(decay, noise=0.1)
    command = [*recipe("checkpoint=0.01", evaluations=8000), "--threads", "1"]
    with subprocess.Popen([PROGRAM, *command, "-o", "out.h5"]) as process:
        wait_for(lambda: list(Path().glob("*.parts/*.checkpoint")) or process.poll() is not None)
        process.send_signal(signal.SIGKILL)
    evoterra(*command, "-o", "out.h5")
    evoterra(*command, "-o", "whole.h5")
    assert_same_results("whole.h5", "out.h5")


def test_the_recipe_has_the_same_bits_on_two_ranks(mpirun):
    write_table(decay, noise=0.1, rows=5000)
    command = [*recipe(evaluations=600), "--threads", "1"]
    subprocess.run([*mpirun, "-n", "2", PROGRAM, *command, "-o", "out.h5"], check=True, timeout=120)
    evoterra(*command, "-o", "alone.h5")
    assert_same_results("alone.h5", "out.h5")


@pytest.mark.parametrize(
    ("problem", "algorithm", "words"),
    [
        ({"validation_fraction": 0.2}, {}, 'set "size_objective" to true'),
        ({}, {"mutation": "matched_branch"}, "set problem.fit_constants"),
        ({}, {"type": "size_layers"}, "needs a problem with objectives"),
    ],
)
def test_a_setting_without_what_it_needs_is_refused(experiment, problem, algorithm, words):
    write_table(decay)
    assert words in refusal("run", experiment({"algorithm": algorithm}, **problem), "-o", "out.h5")

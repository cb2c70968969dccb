"""problem.cache and record.evaluations."""

import json
import random
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from support.costly import asked, costly, stop_after
from support.program import PROGRAM, assert_same_results, evoterra, refusal, table

BITS = {"type": "bits", "length": 5}
LOGGED = {"record": {"evaluations": True, "population": True}, "stop": {"generations": 8}}
ALGORITHMS = {
    "batch": {"type": "random_search", "population": 20},
    "window": {"type": "steady_state", "population": 10, "window": 16},
}


def run(output, *options):
    evoterra("run", "experiment.json", "-o", output, "--quiet", *options)


@pytest.mark.parametrize("name", ALGORITHMS)
def test_the_cache_asks_once_for_each_genome_and_changes_no_bit(write_json, name):
    write_json({"problem": costly(BITS), "algorithm": ALGORITHMS[name], **LOGGED})
    run("plain.h5")
    plain = asked()
    run("cached.h5", "--set", "problem.cache=true")
    cached = asked()
    assert len(cached) == len(set(cached)) < len(plain)
    for part in ("runs", "generations", "population", "evaluations"):
        ours, theirs = (
            table(path, part).filter(regex="^(?!.*seconds)") for path in ("cached.h5", "plain.h5")
        )
        pd.testing.assert_frame_equal(ours, theirs)


def test_the_cache_survives_an_interruption_and_an_extension(write_json):
    problem = costly(BITS, cache=True)
    experiment = write_json({"problem": problem, "algorithm": ALGORITHMS["batch"], **LOGGED})
    Path("slow").touch()  # So that a checkpoint keeps the answers of half a generation.
    stop_after(8, "run", experiment, "-o", "out.h5")
    Path("slow").unlink()
    run("out.h5")
    run("out.h5", "--extend", "--set", "stop.generations=20")
    genomes = asked()
    assert len(genomes) == len(set(genomes)) == table("out.h5", "evaluations").genome.nunique()
    run("whole.h5", "--set", "stop.generations=20")
    assert_same_results("whole.h5", "out.h5")


def test_a_run_goes_on_when_only_bad_genomes_are_left_to_ask_for(write_json):
    worker = """while read x; do case $x in [[]1,1,*) exit 1;; esac
                  [ ! -e broken ] || exit 1; echo 1; done"""
    problem = {"type": "command", "command": ["sh", "-c", worker], "cache": True, "retries": 0}
    problem["genome"] = {"type": "bits", "length": 3}
    algorithm = {"type": "random_search", "population": 30}
    write_json({"problem": problem, "algorithm": algorithm, "stop": {"generations": 3}})
    evoterra("run", "experiment.json", "-o", "out.h5")
    longer = ("run", "experiment.json", "--set", "stop.generations=6", "-o")
    evoterra(*longer, "out.h5", "--extend")
    evoterra(*longer, "whole.h5")
    assert table("out.h5").failures[0] > 0
    assert_same_results("out.h5", "whole.h5")

    Path("broken").touch()
    process = evoterra(*longer, "out.h5", "--extend", "--set", "stop.generations=9", code=1)
    assert "now always fails" in process.stderr


def test_a_full_cache_forgets_its_oldest_genome(write_json):
    algorithm = {"type": "random_search", "population": 1}
    write_json({"problem": costly(BITS, cache=8), "algorithm": algorithm, **LOGGED})
    run("out.h5", "--set", "stop.generations=80")
    misses = []
    for genome in table("out.h5", "evaluations").genome:
        if genome not in misses[-8:]:
            misses.append(genome)
    assert 32 < len(asked()) == len(misses) < 81


@pytest.mark.parametrize(
    ("settings", "cause"),
    [({"cache": True, "noisy": True}, "noisy")]
    + [({"cache": bad}, "expected true, false or") for bad in ("yes", -1, 1.5, 1e30, None, {})],
)
def test_a_cache_that_cannot_be_is_refused(write_json, settings, cause):
    errors = refusal("run", write_json({"problem": costly(**settings)}))
    assert "problem.cache" in errors and cause in errors


def test_the_log_has_each_genome_that_was_asked_with_its_answer(write_json):
    noise = {"noisy": {"samples": 2, "fresh_samples": 0}, "maximize": True}
    problem = costly(parameters={"noise": True, "goals": True}, **noise)
    write_json({"problem": problem, "algorithm": {"population": 6}, **LOGGED})
    run("out.h5")
    log = table("out.h5", "evaluations")
    x = np.array([json.loads(genome) for genome in log.genome])
    assert x.tolist() == [json.loads(genome) for genome in asked()]
    assert list(log.evaluation) == list(range(1, table("out.h5").evaluations[0] + 1))
    np.testing.assert_allclose(log.fitness, (x**2).sum(axis=1) + log.seed % 1024 / 4096)
    np.testing.assert_allclose(log.objective_1, ((x - 1) ** 2).sum(axis=1))
    assert list(log["first"]) == list(x[:, 0]) and not log.failed.any()
    ends = log.groupby("generation").evaluation.max()
    assert list(ends) == list(table("out.h5", "generations").evaluations)
    evoterra("replay", "out.h5", "--run", 0, "--trust")
    evoterra("merge", "out.h5", "-o", "copy.h5")
    assert_same_results("out.h5", "copy.h5")
    unlogged = ["--set", "record.evaluations=false"]
    assert "record.evaluations is true there" in refusal(
        "run", "experiment.json", "-o", "out.h5", *unlogged
    )


def test_the_log_has_the_variables_and_the_constraints_of_a_design(write_json):
    answer = 'print(json.dumps({"fitness": 1, "constraints": [json.loads(line)["n"] - 3]}))'
    command = [sys.executable, "-uc", f"import json, sys\nfor line in sys.stdin: {answer}"]
    genome = {"type": "mixed", "variables": {"n": {"integer": [1, 9]}}}
    problem = {"type": "command", "command": command, "genome": genome, "constraints": True}
    write_json({"problem": problem, **LOGGED, "stop": {"generations": 1}})
    run("out.h5")
    log = table("out.h5", "evaluations")
    assert log.n.nunique() > 3 and list(log.constraint_0) == list(log.n - 3)


def test_the_log_of_a_sweep_that_is_killed_has_each_evaluation_once(write_json):
    sweep = {"grid": {"algorithm": [{"type": "generational"}, ALGORITHMS["window"]]}}
    islands = {"count": 2}
    experiment = {"problem": "sphere", "islands": islands, "sweep": sweep, "checkpoint": 0.005}
    write_json({**experiment, **LOGGED, "stop": {"evaluations": 9_000}})
    began = time.monotonic()
    run("whole.h5", "--threads", 1)
    seconds, moments = time.monotonic() - began, random.Random(1)
    for _ in range(6):
        with subprocess.Popen(
            [PROGRAM, "run", "experiment.json", "-o", "out.h5", "--quiet"]
        ) as one:
            time.sleep(moments.uniform(0.1, 0.3) * seconds)
            one.kill()
    run("out.h5")
    assert_same_results("whole.h5", "out.h5")
    log = table("out.h5", "evaluations").set_index(["run", "evaluation"])
    assert list(log.groupby("run").size()) == list(table("out.h5").evaluations)
    better = table("out.h5", "improvements").set_index(["run", "evaluation"])
    assert list(log.fitness[better.index]) == list(better.fitness)

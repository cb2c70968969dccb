"""No limit shows only after the work is done: wide tables are stored, and memory is foreseen."""

import gzip
import json
import os
import re
import resource
import subprocess
import sys
from pathlib import Path

import h5py
import pandas as pd
import pytest
from support.program import PROGRAM, READERS, ROOT, assert_same_results, evoterra, refusal, table


@pytest.fixture
def answering(write_json):
    """Two cases of a command that always gives `answer`."""

    def experiment(answer, **others):
        Path("answer.json").write_text(json.dumps(answer))
        worker = "import sys\nfor _ in sys.stdin: print(open('answer.json').read(), flush=True)"
        command = [sys.executable, "-c", worker]
        plan = {
            "problem": {"type": "command", "command": command, "genome": {"length": 1}},
            "algorithm": {"population": 2},
            "stop": {"generations": 0},
            "repeats": 2,
            "sweep": {"grid": {"algorithm.elites": [0, 1]}},
        }
        return write_json({**plan, **others})

    return experiment


def whole_table(path, name="runs"):
    with h5py.File(path) as file:
        names = [one for one in file if one.split(".")[0] == name]
    return pd.concat([table(path, one) for one in names], axis=1)


def version_of(path):
    with h5py.File(path) as file:
        return file.attrs["format_version"]


@pytest.mark.parametrize("count", [940, 1500, 4000])
def test_any_number_of_metrics_is_stored(answering, count):
    metrics = {f"sensor_{i}": i for i in range(count)}
    evoterra("run", answering({"fitness": 1, **metrics}), "-o", "out.h5")
    assert "error" in table("out.h5")
    assert whole_table("out.h5")[list(metrics)].to_dict("records") == [metrics] * 4
    for arguments in READERS:
        evoterra(*arguments)
    assert_same_results("out.h5", "merged.h5")


def test_any_number_of_objectives_is_stored(answering):
    path = answering({"objectives": list(range(2500))}, record={"population": True})
    evoterra("run", path, "-o", "out.h5")
    assert list(whole_table("out.h5", "population").iloc[7, 4:]) == list(range(2500))
    evoterra("replay", "out.h5", "--run", 3, "--trust")


def test_a_name_that_hdf5_cannot_hold_gets_a_column_all_the_same(answering):
    metrics = {"€" * 30_000: 1, "€" * 30_001: 2, "a" * 65_000: 3, "b\0c": 4, "b\0d": 5}
    evoterra("run", answering({"fitness": 1, **metrics}), "-o", "out.h5")
    with h5py.File("out.h5") as file:
        layout = json.loads(file.attrs["layout"])["metrics"]
    row = whole_table("out.h5").iloc[0]
    assert {name: row[layout[name]["column"]] for name in metrics} == metrics
    evoterra("replay", "out.h5", "--run", 0, "--trust")


def test_any_number_of_swept_keys_is_stored(answering):
    values = {f"problem.parameters.{'k' * 400}{i}": i for i in range(200)}
    evoterra("run", answering({"fitness": 1}, sweep={"cases": [values]}), "-o", "out.h5")
    for name in ["runs", "cases"]:
        assert whole_table("out.h5", name)[list(values)].iloc[0].to_dict() == values


def test_a_file_of_format_version_2_opens():
    packed = ROOT / "tests" / "experiments" / "version_2" / "results.h5.gz"
    Path("old.h5").write_bytes(gzip.decompress(packed.read_bytes()))
    assert version_of("old.h5") == 2
    evoterra("merge", "old.h5", "-o", "out.h5")
    assert list(whole_table("out.h5").iloc[0][[letter * 30_000 for letter in "abc"]]) == [1, 2, 3]


SANITIZED = re.search(rb"lib[at]san", subprocess.check_output(["ldd", PROGRAM]))
unsanitized = pytest.mark.skipif(bool(SANITIZED), reason="a sanitizer takes memory of its own")


def spheres(length, population, **others):
    problem = {"type": "sphere", "length": length}
    return {"problem": problem, "algorithm": {"population": population}, **others}


def estimate(path):
    text = evoterra("run", path, "--dry-run").stdout
    number, unit = re.search(r"about ([\d.]+) ([kMGT])B of memory", text).groups()
    return float(number) * 1000 ** ("kMGT".index(unit) + 1)


def within(megabytes):
    limit = (megabytes * 10**6,) * 2
    return {"preexec_fn": lambda: resource.setrlimit(resource.RLIMIT_DATA, limit)}


def test_a_run_that_no_machine_holds_is_refused_before_anything_is_written(write_json):
    path = write_json(spheres(10**6, 10**6, sweep={"grid": {"problem.length": [2, 10**6]}}))
    # Two populations of 10^6 genomes with 10^6 doubles.
    assert "// a run needs about 16.0 TB of memory" in evoterra("run", path, "--dry-run").stdout
    message = refusal("run", path)
    assert "case 1 (problem.length=1000000) needs about 16.0 TB of memory" in message
    assert os.listdir() == ["experiment.json"]


@unsanitized
def test_only_what_cannot_fit_is_refused(write_json):
    path = write_json(spheres(5000, 4000))  # A population has 160 MB.
    assert "only 250 MB (ulimit -d)" in refusal("run", path, **within(250))
    for stop in [{"generations": 0}, {"evaluations": 4000}, {"fitness": 1e9}]:
        options = ["--set", f"stop={json.dumps(stop)}", "-o", f"{next(iter(stop))}.h5"]
        evoterra("run", path, "--threads", 1, *options, **within(250))


@unsanitized
def test_the_matrices_of_cma_es_count_towards_what_cannot_fit(write_json):
    # Each island keeps two triangles of 1000 genes, 8 MB.
    path = write_json({**spheres(1000, 4), "algorithm": "cma_es", "islands": {"count": 50}})
    assert "only 250 MB (ulimit -d)" in refusal("run", path, **within(250))


@unsanitized
def test_runs_that_do_not_fit_together_take_turns(write_json):
    path = write_json(spheres(5000, 1500, repeats=4, stop={"generations": 1}))
    done = evoterra("run", path, "--threads", 4, **within(350))
    assert "1 at a time" in done.stderr and "4 of 4 runs are done" in done.stderr


@unsanitized
@pytest.mark.parametrize(
    "algorithm",
    [
        "generational",
        "steady_state",
        "mu_plus_lambda",
        "random_search",
        "differential_evolution",
        "nsga2",
    ],
)
def test_the_estimate_is_near_the_peak_that_the_kernel_counts(write_json, algorithm):
    plan = spheres(4000, 2500, stop={"generations": 2})
    plan["algorithm"]["type"] = algorithm
    plan["problem"]["type"] = "zdt1" if algorithm == "nsga2" else "sphere"
    path = write_json(plan)
    # A child's peak starts from its parent's size, so the parent must be a small one.
    script = (
        "import resource, subprocess, sys; subprocess.run(sys.argv[1:], check=True);"
        "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
    )
    command = [sys.executable, "-c", script, PROGRAM, "run", path, "--quiet", "--threads", "1"]
    peak = 1024 * int(subprocess.check_output(command))
    assert 0.7 * peak < estimate(path) < peak  # Else a run that fits could be refused.


@unsanitized
def test_no_more_runs_overlap_than_fit_in_memory(write_json):
    """An archive counts as full, so these runs seem to need much, and take little."""
    script = """echo $$ >> started
                while read x; do sleep 0.1; echo '{"fitness": 0, "descriptors": [0, 0]}'; done"""
    genome = {"type": "real", "length": 300}
    problem = {"type": "command", "command": ["sh", "-c", script], "genome": genome, "workers": 8}
    algorithm = {"type": "map_elites", "population": 1, "cells": 700, "ranges": [[0, 1], [0, 1]]}
    content = {"problem": problem, "algorithm": algorithm, "stop": {"fitness": 1}, "repeats": 6}
    estimate = evoterra("run", write_json(content), "--dry-run").stdout
    each, checkpoint = (float(size) * 1e9 for size in re.findall(r"([\d.]+) GB", estimate))
    limit = int(2.9 * each + checkpoint)

    def lower_limit():
        resource.setrlimit(resource.RLIMIT_DATA, (limit, limit))

    evoterra("run", "experiment.json", "--threads", 1, preexec_fn=lower_limit)
    assert len(Path("started").read_text().split()) <= 2

"""/improvements, and the metrics of /generations, beside the log that a worker keeps."""

import sys

import numpy as np
import pytest
from support.program import assert_same_results, evoterra, table
from support.samples import overwrite, small_sweep

WORKER = """\
import json, sys
with open("log", "w") as log:
    for line in sys.stdin:
        x, y = json.loads(line)
        print(x * x + y * y, 0.5 - x, file=log, flush=True)
        print(json.dumps({"fitness": x * x + y * y, "constraints": [0.5 - x]}), flush=True)
"""


@pytest.mark.parametrize("maximize", [False, True])
def test_improvements_are_the_records_of_the_feasible_evaluations(tmp_path, maximize):
    (tmp_path / "worker.py").write_text(WORKER)
    problem = {
        "type": "command",
        "command": [sys.executable, "worker.py"],
        "genome": {"type": "real", "length": 2, "bounds": [-1, 1]},
        "constraints": True,
        "maximize": maximize,
    }
    path = small_sweep(tmp_path, 1, problem=problem, sweep={}, record={"every": 4})
    fitness, constraint = np.loadtxt("log").T
    cost = np.where(constraint > 0, np.inf, -fitness if maximize else fitness)
    is_record = cost < np.minimum.accumulate(np.r_[np.inf, cost[:-1]])
    stored = table(path, "improvements")
    assert list(stored.evaluation) == list(np.flatnonzero(is_record) + 1)
    assert list(stored.fitness) == list(fitness[is_record]) and len(stored) > 2
    assert table(path, "generations").feasible_share[0] == np.mean(constraint[:8] <= 0) < 1


def test_improvements_pass_through_shards_and_replay_checks_them(tmp_path):
    whole = small_sweep(tmp_path, 2)
    for shard in range(2):
        evoterra("run", "sweep.json", "-o", f"{shard}.h5", "--shard", f"{shard}/2", "--quiet")
    evoterra("merge", "0.h5", "1.h5", "-o", "merged.h5")
    assert_same_results(whole, "merged.h5")
    stored = table(whole, "improvements")
    assert list(stored.groupby("run").fitness.last()) == list(table(whole).best_fitness)

    overwrite(whole, "improvements", evaluation=stored.evaluation + 1)
    answer = evoterra("replay", whole, "--run", 3, code=1)
    assert "/improvements differ" in answer.stdout + answer.stderr

"""`export --format coco`, as cocopp reads it."""

import io
import json
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from support.program import evoterra, refusal, table
from support.samples import make_maximised, overwrite, small_sweep

TARGETS = [1e2, 1e1, 1e0, 1e-1, 1e-3, 1e-8]

# When cocopp is imported, it tries to fetch the lists of its archives, and goes on without them.
READER = """\
import json, socket, sys, urllib.request, warnings

def offline(*arguments, **options):
    raise OSError("offline")

urllib.request.urlretrieve = urllib.request.urlopen = offline
socket.getaddrinfo = socket.socket.connect = offline
import cocopp

with warnings.catch_warnings(record=True) as caught:
    warnings.simplefilter("always")
    sets = [one for folder in sys.argv[2:] for one in cocopp.pproc.DataSetList(folder)]
    rows = [[one.algId, one.funcId, one.dim, one.instancenumbers,
             list(one.detERT(json.loads(sys.argv[1])))] for one in sets]
print(json.dumps([rows, [str(one.message) for one in caught]]))
"""


def test_cocopp_gets_our_running_times(tmp_path):
    axes = {
        "algorithm": {"CMA-ES": "cma_es", "it's, a/../GA": {"population": 8}},
        "problem.function": [1, 5, 15],
        "problem.length": [2, 3],
        "problem.instance": [6, 7, 8],
    }
    stop = {"evaluations": 400, "fitness": 1e-8}
    path = small_sweep(tmp_path, 1, problem="bbob", sweep={"grid": axes}, stop=stop)
    fitness = table(path).best_fitness
    overwrite(path, best_fitness=np.where(fitness.index == 1, np.inf, fitness))  # Nothing feasible.
    folders = evoterra("export", path, "--format", "coco", "-o", "coco").stdout.split()
    assert folders == ["coco/CMA-ES", "coco/it_s_a_.._GA"]

    answer = subprocess.check_output(
        [sys.executable, "-c", READER, json.dumps(TARGETS), *folders],
        env={**os.environ, "XDG_CACHE_HOME": str(tmp_path / "cache"), "MPLBACKEND": "agg"},
        text=True,
    )
    rows, warnings = json.loads(answer.splitlines()[-1])
    assert [text for text in warnings if "instance" not in text and "consistent" not in text] == []
    options = ["--targets", ",".join(map(str, TARGETS)), "--pool", "instance", "--format", "csv"]
    ours = pd.read_csv(io.StringIO(evoterra("table", path, *options).stdout))
    assert 0 < np.isinf(ours.ert).mean() < 0.5 and ours.success_rate.between(0.1, 0.9).any()
    assert len(rows) == 12
    for name, function, length, instances, theirs in rows:
        own = ours[(ours.algorithm == "CMA-ES") == (name == "CMA-ES")]
        own = own[(own["problem.function"] == function) & (own["problem.length"] == length)]
        assert instances == [6, 7, 8]
        assert theirs == pytest.approx(list(own.ert), rel=1e-12)


def test_other_problems_are_numbered_and_a_maximum_needs_its_optimum(tmp_path):
    path = small_sweep(tmp_path, 2, sweep={"grid": {"problem.type": ["sphere", "rastrigin"]}})
    assert "numbered in their order" in evoterra("export", path, "-o", "low").stderr
    assert '"rastrigin"' in Path("low/sweep/bbobexp_f2.info").read_text()
    data = next(Path("low").glob("sweep/data_f1/*.dat"))
    first = table(path, "improvements").iloc[0]
    assert list(np.loadtxt(data, comments="%")[0]) == [1, 0, *[first.fitness] * 3]

    make_maximised(path)
    assert "give --optimum" in refusal("export", path, "-o", "high")
    assert sorted(os.listdir()) == ["low", "sweep.h5", "sweep.json"]
    evoterra("export", path, "-o", "high/", "--optimum", 0)
    assert Path("high", *data.parts[1:]).read_text() == data.read_text()


def test_an_export_replaces_nothing(tmp_path):
    path = small_sweep(tmp_path, 1)
    Path("work").mkdir()
    evoterra("export", path, "-o", "work")
    for taken in ("work", path, "."):
        assert "is in the way" in refusal("export", path, "-o", taken)
    assert "cannot be written" in refusal("export", path, "-o", "no/such/folder")

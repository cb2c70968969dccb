import json
import sys
from pathlib import Path

import pytest
from support.program import evoterra, table

WORKER = """\
import json, math, sys
with open("requests", "a") as file:
    for line in sys.stdin:
        print(line, end="", file=file, flush=True)
        x = json.loads(line)
        print(json.dumps({answer}))
"""


@pytest.fixture
def command():
    """A problem whose worker answers with a Python expression in x, and notes x in `requests`."""

    def problem(genome, answer, **keys):
        Path("worker.py").write_text(WORKER.format(answer=answer))
        words = [sys.executable, "-S", "worker.py"]
        return {"type": "command", "command": words, "genome": genome, **keys}

    return problem


@pytest.fixture
def runs(write_json):
    """Runs an experiment into out.h5, and gives its runs with their genomes parsed."""

    def run(problem, algorithm, evaluations, fitness=None, **keys):
        stop = {"evaluations": evaluations, "fitness": fitness}
        path = write_json({"problem": problem, "algorithm": algorithm, "stop": stop, **keys})
        Path("out.h5").unlink(missing_ok=True)
        evoterra("run", path, "-o", "out.h5", "--threads", 1, "--quiet")
        return table("out.h5")

    return run


@pytest.fixture
def requests():
    return lambda: [json.loads(line) for line in Path("requests").read_text().splitlines()]

"""Experiments whose workers show how many of them work at once, without a clock."""

import sys
from pathlib import Path

# With MEET=n, no worker answers until n have a request. A rank's workers note its number.
WORKER = """\
import json, os, sys, time
rank = os.environ.get("RANK", "0")
for count, line in enumerate(sys.stdin):
    request = json.loads(line)
    with open("asked", "a") as file:
        print(rank, os.getpid(), file=file)
    if os.environ.get("BROKEN") == rank:
        sys.exit("no licence")
    while count == 0 and len(set(open("asked"))) < int(os.environ.get("MEET", 0)):
        time.sleep(0.005)
    time.sleep(float(os.environ.get("SLEEP", 0)))
    x = request["genome"]
    noise = (request["seed"] + request["generation_seed"]) / 2**54
    print(json.dumps({"fitness": sum(x) + noise, "constraints": [x[0]], "first": x[0]}))
"""


def with_workers(count, **problem):
    """The key `problem`. It writes the worker into the current folder."""
    Path("worker.py").write_text(WORKER)
    return {
        "type": "command",
        "command": [sys.executable, "-S", "worker.py"],
        "genome": {"type": "real", "length": 2, "bounds": [-5, 5]},
        "request": "object",
        "constraints": True,
        "workers": count,
        "timeout": 30,
        **problem,
    }


def asked():
    """The rank and the process of each request so far."""
    return [tuple(map(int, line.split())) for line in Path("asked").read_text().splitlines()]

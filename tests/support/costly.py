"""A problem of the user's own whose worker notes every genome that it is asked about."""

import signal
import subprocess
import sys
from pathlib import Path

from .program import PROGRAM, wait_for

# After as many requests as the file "stall" says, it answers no more.
WORKER = """
import json, os, sys, time
with open("asked.log", "a") as log:
    for line in sys.stdin:
        limit = os.path.exists("stall") and int(open("stall").read())
        if limit and len(open("asked.log").readlines()) >= limit:
            open("stalled", "w").close()
            time.sleep(100)
        if os.path.exists("slow"):
            time.sleep(0.04)
        request = json.loads(line)
        print(json.dumps(request["genome"]), file=log, flush=True)
        x = [float(gene) for gene in request["genome"]]
        noise = request["seed"] % 1024 / 4096 if request["parameters"].get("noise") else 0
        answer = {"fitness": sum(gene * gene for gene in x) + noise, "first": x[0]}
        if request["parameters"].get("goals"):
            answer["objectives"] = [answer["fitness"], sum((gene - 1) ** 2 for gene in x)]
        print("oops" if os.path.exists("broken") else json.dumps(answer), flush=True)
"""
REALS = {"type": "real", "length": 3}


def costly(genome=REALS, **settings):
    command = [sys.executable, "-SE", "-c", WORKER]
    problem = {"type": "command", "command": command, "request": "object", "workers": 1}
    return {**problem, "genome": genome, **settings}


def asked():
    """The genomes that workers were asked about since the last call."""
    log = Path("asked.log")
    genomes = log.read_text().splitlines() if log.exists() else []
    log.unlink(missing_ok=True)
    return genomes


def stop_after(requests, *arguments, how=signal.SIGTERM):
    """Runs the program until its workers have answered so many requests, and then signals it."""
    Path("stall").write_text(str(requests))
    command = [PROGRAM, *map(str, arguments), "--quiet"]
    with subprocess.Popen(command, stderr=subprocess.DEVNULL) as process:
        try:
            wait_for(Path("stalled").exists)
        finally:
            process.send_signal(how)
    Path("stall").unlink()
    Path("stalled").unlink()

"""Results files with chosen values, to test what is computed from them."""

import json

import h5py
from support.program import evoterra, table


def small_sweep(folder, repeats=5, **changes):
    """Runs a quick sweep, by default of six cases, and returns the path of its results."""
    experiment = {
        "repeats": repeats,
        "problem": {"type": "sphere"},
        "algorithm": {"population": 8},
        "stop": {"generations": 6},
        "sweep": {"grid": {"problem.length": [2, 6], "algorithm.elites": [0, 1, 2]}},
        **changes,
    }
    (folder / "sweep.json").write_text(json.dumps(experiment))
    evoterra("run", folder / "sweep.json", "-o", folder / "sweep.h5", "--quiet", "--threads", 1)
    return folder / "sweep.h5"


def overwrite(path, dataset="runs", **columns):
    """Replaces whole columns of a table."""
    with h5py.File(path, "r+") as file:
        rows = file[dataset][()]
        for name, values in columns.items():
            rows[name] = values
        file[dataset][...] = rows


def drop_runs(path, runs):
    """Leaves the file as if these runs had not ended."""
    with h5py.File(path, "r+") as file:
        rows, kind = file["runs"][()], file["runs"].dtype
        del file["runs"]
        file.create_dataset("runs", data=rows[[run not in runs for run in rows["run"]]], dtype=kind)


def make_maximised(path):
    """Turns the results into those of the opposite fitness, maximised."""
    for name in ("runs", "generations"):
        overwrite(path, name, best_fitness=-table(path, name).best_fitness)
    overwrite(path, "improvements", fitness=-table(path, "improvements").fitness)
    overwrite(path, "cases", maximize=1)


def running_times(path, target):
    """The runs, with whether each reached the target, and the evaluations that it `spent` on it."""
    runs, steps = table(path), table(path, "improvements")
    times = runs.run.map(steps[steps.fitness <= target].groupby("run").evaluation.min())
    return runs.assign(success=times.notna(), spent=times.fillna(runs.evaluations))

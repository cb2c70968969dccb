"""Running the same trees on the same table in float32, beside Operon."""

import json
import re
import time
import timeit
from dataclasses import dataclass
from functools import partial
from itertools import product

import h5py
import numpy as np
import pyoperon as operon
from bench import Bench, run
from findings import Findings, Race, digits, require, table, times
from numpy.typing import NDArray

INPUTS = 10
ARITHMETIC = {"plus": "Add", "minus": "Sub", "multiply": "Mul", "myDivide": "Div"}
FUNCTIONS = ARITHMETIC | {
    "sin": "Sin",
    "cos": "Cos",
    "tan": "Tan",
    "atan": "Atan",
    "exp": "Exp",
    "myLog": "Logabs",
    "myPower": "Powabs",
    "mySqrt": "Sqrtabs",
    "negative": "Sub",
}
STRIDE = 97  # One value in this many is compared.
TOLERANCE = 1e-3
LEAST_AGREED = 0.95

METHOD = """
The table is Friedman's first problem, with {inputs} inputs. Random trees are first populations;
evolved ones are the distinct trees of successive generations of one of our runs. Operon gets them
all in one call of `EvaluateTrees`, on one thread, with or without its merging of nested sums and
products, whichever is faster. Its wheel is built for AVX2, so one column holds our functions to
that. The wheel has Operon's interpreter only, not the compiler that can be built from its source.
Figures are 10⁹ node evaluations a second: nodes times rows, over the time.

{table}

The headline is the row in which we lead least. It reuses nothing from one tree to the next, though
within a tree equal subtrees and those of constants are computed once. The cache is what a run adds
to that; that column pays for a copy of the values, and gives up a tree at its first value that is
not finite. Values are the same if within {tolerance:.1%}, and {agreed:.0%} must be: Operon does not
guard against zeros, and some trees magnify rounding.
"""


@dataclass(frozen=True)
class Outcome:
    """Times are for one node on one row."""

    peer: float
    ours: float
    ours_on_avx2: float
    ours_cached: float
    mean_nodes: float
    agreed: float


def inputs_of(rows: int) -> NDArray[np.float32]:
    return np.random.default_rng(1).uniform(size=(INPUTS, rows)).astype(np.float32)


def trees_of(bench: Bench, functions: list[str], evolved: bool) -> list[str]:
    x = inputs_of(500)
    y = 10 * np.sin(np.pi * x[0] * x[1]) + 20 * (x[2] - 0.5) ** 2 + 10 * x[3] + 5 * x[4]
    data, experiment = bench.scratch / "friedman.csv", bench.scratch / "trees.json"
    names = [*(f"x{index}" for index in range(INPUTS)), "y"]
    np.savetxt(data, np.vstack([x, y]).T, delimiter=",", header=",".join(names), comments="")
    problem = {"type": "symbolic_regression", "data": data.name, "target": "y"}
    # Cases share a seed, so those that stop later continue those that stop sooner.
    stops = list(range(20, 30)) if evolved else [0]
    settings = {
        "problem": problem | {"functions": functions},
        "algorithm": {"population": 50 if bench.quick else 1000},
        "repeats": 1 if evolved else 10,
        "record": {"population": True, "artifacts": 0},
        "sweep": {"grid": {"stop.generations": stops}},
    }
    experiment.write_text(json.dumps(settings))
    results = bench.scratch / f"{len(functions)}-{evolved}.h5"
    run(bench.evoterra, "run", experiment, "-o", results, "--quiet")
    with h5py.File(results) as file:
        return list(dict.fromkeys(text.decode() for text in file["population"]["genome"]))


def operon_tree(text: str, variables: dict[str, int]) -> operon.Tree:
    """Operon's order of nodes is ours, backwards."""
    nodes = []
    for word in reversed(re.findall(r"[^(),]+", text)):
        if word in FUNCTIONS:
            node = operon.Node(getattr(operon.NodeType, FUNCTIONS[word]))
            node.Arity = 1 if word == "negative" else node.Arity
        elif word in variables:
            node = operon.Node.Variable(1.0)
            node.HashValue = node.CalculatedHashValue = variables[word]
        else:
            node = operon.Node.Constant(float(word))
        nodes.append(node)
    return operon.Tree(nodes).UpdateNodes()


def compare(bench: Bench, texts: list[str], rows: int) -> Outcome:
    inputs = inputs_of(rows)
    data = operon.Dataset(inputs.T)
    variables = {f"x{variable.Index}": variable.Hash for variable in data.Variables}
    trees = [operon_tree(text, variables) for text in texts]
    merged = [operon_tree(text, variables) for text in texts]
    for tree in merged:
        tree.Reduce()
    values = np.ones(len(trees) * rows, np.float32)
    calls = [
        partial(operon.EvaluateTrees, forest, data, operon.Range(0, rows), values, 1)
        for forest in (merged, trees)
    ]
    peer = min(
        min(timeit.repeat(call, timer=time.process_time, number=1, repeat=2)) for call in calls
    )

    files = [bench.scratch / name for name in ("data.npy", "trees.txt", "values")]
    np.save(files[0], inputs)
    files[1].write_text("\n".join(texts))
    ours = map(float, run(bench.program("symbolic_regression"), *files, STRIDE).output.split())
    close = np.isclose(np.fromfile(files[2], np.float32), values[::STRIDE], TOLERANCE, 1e-6, True)
    require(close.mean() >= LEAST_AGREED, f"{close.mean():.1%} of the values agree")
    nodes = sum(tree.Length for tree in trees)
    peer, alone, narrow, cached = (spent / nodes / rows for spent in (peer, *ours))
    return Outcome(peer, alone, narrow, cached, nodes / len(trees), close.mean())


def measure(bench: Bench) -> Findings:
    sizes = {1000: 100} if bench.quick else {1000: 10_000, 100_000: 300}
    outcomes, rows = [], []
    for evolved, functions in product((False, True), (ARITHMETIC, FUNCTIONS)):
        texts = trees_of(bench, list(functions), evolved)
        for size, most_trees in sizes.items():
            found = compare(bench, texts[:most_trees], size)
            outcomes.append(found)
            ours = (found.ours, found.ours_on_avx2, found.ours_cached)
            rows.append(
                [
                    f"{'Evolved' if evolved else 'Random'}, {found.mean_nodes:.0f} nodes",
                    "+ − × ÷" if functions is ARITHMETIC else f"all {len(functions)}",
                    f"{size:,}",
                    digits(1e-9 / found.peer),
                    *(f"{digits(1e-9 / spent)}: {times(found.peer / spent)}" for spent in ours),
                    f"{found.agreed:.1%}",
                ]
            )
    header = ["Trees", "Functions", "Rows", "Operon", "Ours", "On AVX2", "With the cache", "Same"]
    text = METHOD.format(
        inputs=INPUTS, table=table(header, rows), tolerance=TOLERANCE, agreed=LEAST_AGREED
    )
    least = min(outcomes, key=lambda found: found.peer / found.ours)
    work = "Symbolic regression, 1,000 node evaluations, float32"
    return Findings(
        "Symbolic regression", text, [Race(work, "Operon", 1000 * least.peer, 1000 * least.ours, 1)]
    )

"""The models that examples/regression.json finds, beside Operon's in the same processor time."""

import dataclasses
import hashlib
import json
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial
from importlib.metadata import version

import h5py
import numpy as np
from bench import ROOT, Bench, run
from findings import Findings, digits, require, table
from peers import operon_regression
from peers.physical_laws import LAWS, Law, Values
from sklearn.datasets import load_diabetes

RECIPE = ROOT / "experiments" / "examples" / "regression.json"
TABLES = ROOT.parent / "shared" / "data"
SEEDS = 10
TABLE_SECONDS = 6.0
LAW_SECONDS = 2.0
LAW_ROWS = 300
NOISE = 0.1
RECOVERED = 0.999999
CLOSE = 0.999
SAME_R2 = 1e-6  # Operon computes in float32, so equal models differ by up to this.

FUNCTIONS: dict[str, Callable[..., Values]] = {
    "plus": np.add,
    "minus": np.subtract,
    "multiply": np.multiply,
    "negative": np.negative,
    "myDivide": lambda a, b: a / np.where(b == 0, 1, b),
    "square": np.square,
    "mySqrt": lambda a: np.sqrt(np.abs(a)),
    "myPower": lambda a, b: np.where((a == 0) & (b != 0), 0, np.abs(a) ** b),
    "myLog": lambda a: np.log(np.where(a == 0, 1, np.abs(a))),
    "exp": np.exp,
    "sin": np.sin,
    "cos": np.cos,
    "tanh": np.tanh,
    "aq": lambda a, b: a / np.sqrt(1 + b * b),
}

METHOD = """
`experiments/examples/regression.json` runs beside pyoperon {version}, on one thread each, for the
same processor time and on the same rows, with {seeds} seeds. Our time is that of the whole command.
Nodes are counted alike: functions, inputs and constants, with a constant and a product for each
weight, and with the scale and the offset.

Operon has the settings of its authors' entry in SRBench: R² and length as objectives, up to 50 of
its weighted nodes, and a choice by description length. Its functions, population, steps of
Levenberg-Marquardt and scaling of columns are the best of a few that we tried for runs this short,
and stand in `benchmarks/peers/operon_regression.py`. It is told a law's noise, and for a table gets
that of a random forest; neither the forest's time nor the nodes that standardise its columns are
counted.

Each seed holds out another quarter of a table. Concrete and airfoil are from the UCI repository,
and diabetes comes with scikit-learn. Figures are medians. "Level" means that R² differs by less
than the rounding of Operon's float32. The recipe's limit and penalty on size were chosen on other
splits of concrete and diabetes.

{tables}

The {laws} laws of `benchmarks/peers/physical_laws.py` have {rows} rows to train on and {rows} to
test. Noise is normal, with {noise:.0%} of the target's standard deviation, and on the training rows
only. A run recovers a law if its test R² is above {recovered}, and a law counts if most of its runs
do. With noise even the right formula's constants are too far off for that, so the bar is {close}.

{totals}

{details}
"""


@dataclass(frozen=True)
class Task:
    inputs: Values
    targets: Values
    test_inputs: Values
    test_targets: Values
    seed: int
    noise: float | None = None  # Its standard deviation, if that is known.

    def r2(self, predictions: Values) -> float:
        error = np.mean((predictions - self.test_targets) ** 2) / self.test_targets.var()
        return float(1 - error) if np.isfinite(error) else -np.inf


@dataclass(frozen=True)
class Model:
    r2: float
    nodes: int
    seconds: float


@dataclass(frozen=True)
class Contest:
    ours: list[Model]
    peer: list[Model]

    def sides(self) -> tuple[list[Model], list[Model]]:
        return self.ours, self.peer


def tables() -> Iterator[tuple[str, Values, Values]]:
    for name in ("concrete", "airfoil"):
        path = TABLES / f"{name}.csv"
        if not path.exists():
            print(f"formulas: SKIPPED {name}, since there is no {path}", file=sys.stderr)
            continue
        cells = np.loadtxt(path, delimiter=",", skiprows=1)
        yield name, cells[:, :-1], cells[:, -1]
    diabetes = load_diabetes()
    yield "diabetes", diabetes.data, diabetes.target


def table_task(inputs: Values, targets: Values, seed: int) -> Task:
    order = np.random.default_rng(seed).permutation(len(targets))
    test, train = np.split(order, [len(order) // 4])
    return Task(inputs[train], targets[train], inputs[test], targets[test], seed)


def law_task(law: Law, share_of_noise: float, seed: int) -> Task:
    random = np.random.default_rng(seed)
    inputs, targets = law.sample(LAW_ROWS, random)
    noise = share_of_noise * float(targets.std())
    noisy = targets + noise * random.normal(size=LAW_ROWS)
    return Task(inputs, noisy, *law.sample(LAW_ROWS, random), seed, noise)


def peer_model(task: Task, evaluations: int) -> Model:
    fitted = operon_regression.fit(
        task.inputs, task.targets, task.test_inputs, task.noise, task.seed, evaluations
    )
    return Model(task.r2(fitted.predictions), fitted.nodes, fitted.seconds)


def our_model(bench: Bench, task: Task, evaluations: int) -> Model:
    """The program never sees the test rows: NumPy runs its model on them."""
    names = [f"x{index}" for index in range(task.inputs.shape[1])]
    data, results = (bench.scratch / f"{threading.get_ident()}.{kind}" for kind in ("csv", "h5"))
    cells = np.column_stack([task.inputs, task.targets])
    np.savetxt(data, cells, delimiter=",", header=",".join([*names, "y"]), comments="")
    results.unlink(missing_ok=True)
    settings = [f"problem.data={data}", "problem.target=y", "problem.test_fraction=0"]
    settings += [f"seed={task.seed}", f"stop.evaluations={evaluations}"]
    flags = [word for setting in settings for word in ("--set", setting)]
    cost = run(bench.evoterra, "run", RECIPE, "-o", results, "--threads", 1, "--quiet", *flags)
    with h5py.File(results) as file:
        keys = ("best", "scale", "offset", "size", "train_mse")
        program, scale, offset, size, error = (file["runs"][key][0] for key in keys)

    def predictions(inputs: Values) -> Values:
        with np.errstate(all="ignore"):
            values = eval(program, FUNCTIONS | dict(zip(names, inputs.T, strict=True)))
        return np.asarray(scale * values + offset)

    again = np.mean((predictions(task.inputs) - task.targets) ** 2)
    require(
        bool(np.isclose(again, error, 1e-3, 1e-12 * task.targets.var())),
        f"NumPy finds an error of {again}, not {error}, for {program}",
    )
    return Model(task.r2(predictions(task.test_inputs)), int(size) + 4, cost.processor_seconds)


def paced(fit: Callable[[Task, int], Model], tasks: Sequence[Task], seconds: float) -> list[Model]:
    """Both sides stop by evaluations. Each run gets as many as should use its share of the time."""
    evaluations = 5000
    spent = fit(tasks[0], evaluations).seconds  # A trial, which only gives the first rate.
    models: list[Model] = []
    for left in range(len(tasks), 0, -1):
        share = (seconds - sum(model.seconds for model in models)) / left
        evaluations = max(500, round(evaluations * share / max(spent, 1e-3)))
        models.append(fit(tasks[-left], evaluations))
        spent = models[-1].seconds
    return models


def peer_models(bench: Bench, tasks: Sequence[Task], seconds: float) -> list[Model]:
    """They are kept for as long as the peer, its settings and the tasks stay the same."""
    described = [seconds, version("pyoperon"), operon_regression.settings_for(tasks[0].noise)]
    digest = hashlib.sha256(repr(described).encode())
    for task in tasks:
        digest.update(task.inputs.tobytes() + task.targets.tobytes())
    kept = bench.kept / f"operon-{digest.hexdigest()[:16]}.json"
    if not kept.exists():
        models = paced(peer_model, tasks, seconds * len(tasks))
        kept.write_text(json.dumps([dataclasses.astuple(model) for model in models]))
    return [Model(*fields) for fields in json.loads(kept.read_text())]


def contests(bench: Bench, problems: Sequence[Sequence[Task]], seconds: float) -> list[Contest]:
    """A problem is a task for each seed. We get the time that the peer took on it."""

    def against(tasks: Sequence[Task], peer: list[Model]) -> Contest:
        allowed = sum(model.seconds for model in peer)
        return Contest(paced(partial(our_model, bench), tasks, allowed), peer)

    peers = [peer_models(bench, tasks, seconds) for tasks in problems]
    with ThreadPoolExecutor(bench.cores) as pool:
        return list(pool.map(against, problems, peers))


def median(models: Sequence[Model], field: str) -> float:
    return float(np.median([getattr(model, field) for model in models]))


def mean_seconds(models: Sequence[Model]) -> str:
    return digits(float(np.mean([model.seconds for model in models])))


def verdict(lead_in_r2: float, is_no_larger: bool) -> str:
    if lead_in_r2 < -SAME_R2 or not is_no_larger:
        return "**missed**"
    return "met" if lead_in_r2 > SAME_R2 else "level"


def table_row(name: str, found: Contest) -> list[str]:
    r2, nodes = ([median(side, field) for side in found.sides()] for field in ("r2", "nodes"))
    return [
        name.capitalize(),
        *(f"{value:.3f}" for value in r2),
        *(f"{value:g}" for value in nodes),
        ", ".join(mean_seconds(side) for side in found.sides()),
        verdict(r2[0] - r2[1], nodes[0] <= nodes[1]),
    ]


def successes(models: Sequence[Model], bar: float) -> int:
    return sum(model.r2 > bar for model in models)


def law_rows(title: str, found: Sequence[Contest], bar: float) -> list[list[object]]:
    rows: list[list[object]] = []
    for side, by_law in zip(
        ("ours", "Operon"), zip(*(one.sides() for one in found), strict=True), strict=True
    ):
        runs = [model for models in by_law for model in models]
        rows.append(
            [
                f"{title}: {side}",
                sum(2 * successes(models, bar) > len(models) for models in by_law),
                f"{successes(runs, bar)} of {len(runs)}",
                f"{median(runs, 'r2'):.7f}",
                f"{median(runs, 'nodes'):g}",
                mean_seconds(runs),
            ]
        )
    return rows


def measure(bench: Bench) -> Findings:
    seeds = range(1, 2 if bench.quick else SEEDS + 1)
    laws = LAWS[:1] if bench.quick else LAWS
    table_seconds, law_seconds = (0.1, 0.1) if bench.quick else (TABLE_SECONDS, LAW_SECONDS)
    splits = {name: [table_task(x, y, seed) for seed in seeds] for name, x, y in tables()}
    on_tables = map(table_row, splits, contests(bench, list(splits.values()), table_seconds))
    exact, noisy = (
        contests(
            bench, [[law_task(law, noise, seed) for seed in seeds] for law in laws], law_seconds
        )
        for noise in (0, NOISE)
    )

    by_law = [
        [
            law.name,
            *(successes(side, RECOVERED) for side in without.sides()),
            *(successes(side, CLOSE) for side in with_noise.sides()),
        ]
        for law, without, with_noise in zip(laws, exact, noisy, strict=True)
    ]
    text = METHOD.format(
        version=version("pyoperon"),
        seeds=len(seeds),
        laws=len(laws),
        rows=LAW_ROWS,
        noise=NOISE,
        recovered=RECOVERED,
        close=CLOSE,
        tables=table(
            ["Table", "Our test R²", "Operon's", "Our nodes", "Operon's", "Mean seconds", "Target"],
            on_tables,
        ),
        totals=table(
            ["Noise and side", "Laws", "Runs", "Median test R²", "Median nodes", "Mean seconds"],
            law_rows("None", exact, RECOVERED) + law_rows(f"{NOISE:.0%}", noisy, CLOSE),
        ),
        details=table(["Runs that recover", "Ours", "Operon", "Ours, noisy", "Operon"], by_law),
    )
    return Findings("Formulas for tables and laws", text)

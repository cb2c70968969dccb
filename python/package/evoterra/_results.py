"""Reads results into pandas."""

import io
import json
import os
import tempfile
import warnings
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import h5py
import numpy as np
import pandas as pd
from numpy.typing import NDArray

from . import _analysis, _core
from ._analysis import Targets, Words, words
from ._arguments import number, one_of
from ._genomes import genome_from_text
from ._model import checked_size, formula_of, predictions_by_name


@dataclass(frozen=True, eq=False, repr=False)
class Results:
    """A sweep's results, all in memory. The tables have the columns of the results file."""

    runs: pd.DataFrame
    """A row for each run that has ended."""
    generations: pd.DataFrame
    """A row for each island in each recorded generation."""
    improvements: pd.DataFrame = field(default_factory=lambda: _no_improvements(), kw_only=True)
    """A row for each evaluation that bettered its run's best fitness."""
    evaluations: pd.DataFrame = field(default_factory=pd.DataFrame, kw_only=True)
    """With record.evaluations, a row for each genome that was scored. Else empty."""
    cases: pd.DataFrame
    """A row for each case; `settings` holds dicts, with all defaults filled in."""
    tables: dict[str, pd.DataFrame]
    """The tables of individuals, such as "population", "front" and "archive"."""
    artifacts: dict[int, dict[str, NDArray[np.float64]]]
    """The arrays of each case's best runs, by run and name."""
    experiment: dict[str, Any]
    attributes: dict[str, Any]
    """The file's root attributes, such as "version"."""
    runs_left: int
    """0 if the sweep is finished."""
    _file: bytes = b""  # As it was read, so that the analysis agrees with the frames.
    _path: bytes = b""

    def genome(self, run: int) -> Any:
        """A run's best genome: as a fitness function gets it, and else its text."""
        rows = self._rows_of(run)
        text = rows["best"].iloc[0]
        problem = self.cases.set_index("case")["settings"][rows["case"].iloc[0]]["problem"]
        return genome_from_text(text, problem)

    def predict(self, run: int, data: Any, *, size: int | None = None) -> NDArray[np.float64]:
        """Applies a run's formula to a data frame or a dict of columns, as `evoterra predict` does.

        size: Takes the front's largest model of at most this size, and not the run's best.
        """
        return predictions_by_name(self._model(run, size), data)

    def formula(
        self,
        run: int,
        format: str = "text",
        *,
        size: int | None = None,
        digits: int | None = None,
        plain: bool = False,
    ) -> str:
        """What `evoterra formula` prints: "text", "latex", "sympy" or "python"."""
        return formula_of(self._model(run, size), format, digits, plain)

    def table(
        self,
        metric: str | Sequence[str] = (),
        *,
        median: bool = False,
        misses_last: bool = False,
        pivot: str | None = None,
        at_evaluations: int | None = None,
        runs: bool = False,
        targets: Targets | bool = False,
        where: Words = (),
        pool: Words = (),
        exact: bool = False,
    ) -> pd.DataFrame:
        """A row for each case: what `evoterra table --format csv` prints, with its options.

        metric: One name or several. By default all but "evaluations".
        median: The median and the quartiles, in place of the mean and its standard error.
        misses_last: With `median`, a run that missed `stop.fitness` has an infinite cost.
        pivot: A swept key whose values become columns.
        at_evaluations: Takes the best fitness after this many evaluations.
        runs: A row for each run.
        targets: Fitness values, "coco", or True for the usual ones. Each gets a row, with the
            expected running time and the success rate.
        where: Only the cases with these values, each as "AXIS=VALUE".
        pool: Swept keys whose values count as further repeats.
        exact: With `at_evaluations`: to the evaluation, not to the last recorded generation.
        """
        options = _analysis.common_options(where, pool, at_evaluations, exact)
        options |= {"metrics": words(metric), "pivot": pivot, "runs": runs}
        options |= {"median": median, "misses_last": misses_last}
        if targets is not False:
            options["targets"] = [] if targets is True else words(targets)
        with _analysis.opened(self._file) as stored:
            rows = stored.table(options)
        return _analysis.table_frame(rows, self.runs)

    def compare(
        self,
        metric: str = "best_fitness",
        *,
        baseline: int | str | None = None,
        within: str | None = None,
        at_evaluations: int | None = None,
        paired: bool = False,
        alpha: float = 0.05,
        better: str | None = None,
        across: Words = (),
        where: Words = (),
        pool: Words = (),
        exact: bool = False,
    ) -> pd.DataFrame:
        """A row for each pair of cases: the tests of `evoterra compare`, with its options.

        baseline: Compares only against this case: its number, or "AXIS=VALUE".
        within: Compares only cases that differ in this swept key alone.
        at_evaluations: Compares the best fitness after this many evaluations.
        paired: Wilcoxon's test on the runs that share a seed, in place of Mann and Whitney's.
        alpha: A difference counts if `p_holm` is below this.
        better: "lower" or "higher", for a metric of the problem's own.
        across: Ranks the methods over the problems along these swept keys. A row is then a pair
            of methods, and the frame's `attrs` hold "mean_ranks" and "friedman".
        where, pool, exact: As for `table`.
        """
        options = _analysis.common_options(where, pool, at_evaluations, exact)
        options |= {
            "metric": metric,
            "baseline": None if baseline is None else str(baseline),
            "within": within,
            "across": words(across),
            "paired": paired,
            "alpha": number("alpha", alpha, 0, 0.5),
            "better": one_of("better", better, ["lower", "higher", None]),
        }
        with _analysis.opened(self._file) as stored:
            answer = json.loads(stored.compare(options))
        return (_analysis.ranks_frame if options["across"] else _analysis.comparison_frame)(answer)

    def plot(
        self,
        kind: str = "convergence",
        *,
        ax: Any = None,
        metric: str | None = None,
        where: Words = (),
        pool: Words = (),
        within: str | None = None,
        across: Words = (),
        targets: Targets = (),
        at_evaluations: int | None = None,
        exact: bool = False,
        alpha: float | None = None,
        better: str | None = None,
        against: str | None = None,
        run: int | str | None = None,
        dimensions: tuple[int, int] | None = None,
        x_scale: str | None = None,
        y_scale: str | None = None,
    ) -> Any:
        """Draws a figure of `evoterra plot` with matplotlib, and takes that command's options.

        kind: "convergence", "ecdf", "box", "front", "archive" or "ranks".
        ax: Axes to draw into, one for each panel. By default a new figure is made.

        Returns the axes, or an array of them if the figure has several panels.
        """
        from . import _figures  # Nothing else needs matplotlib.

        options = _analysis.common_options(where, pool, at_evaluations, exact)
        options |= {
            "kind": str(kind),
            "metric": metric,
            "within": within,
            "across": words(across),
            "targets": words(targets),
            "alpha": None if alpha is None else number("alpha", alpha, 0, 0.5),
            "better": one_of("better", better, ["lower", "higher", None]),
            "against": one_of("against", against, ["evaluations", "generations", None]),
            "run": None if run is None else str(run),
            "dimensions": None if dimensions is None else ",".join(words(dimensions)),
            "x_scale": one_of("x_scale", x_scale, ["linear", "log", None]),
            "y_scale": one_of("y_scale", y_scale, ["linear", "log", None]),
        }
        with _analysis.opened(self._file) as stored:
            figure = json.loads(stored.plot(options))
        return _figures.draw(figure, ax)

    def report(self, path: str | os.PathLike[str]) -> None:
        """Writes the page of `evoterra report`: one HTML file, which opens offline."""
        page = os.fsencode(os.path.expanduser(path))
        _core.require_report_path(page, self._path)
        with _analysis.opened(self._file) as stored:
            stored.report(page)

    def _rows_of(self, run: int) -> pd.DataFrame:
        rows = self.runs[(self.runs["run"] == run) & (self.runs["status"] == "done")]
        if rows.empty:
            raise _core.InputError(f"run {run} is not among the runs that are done")
        return rows

    def _model(self, run: int, size: int | None) -> _core.FittedModel:
        done = int(self._rows_of(run)["run"].iloc[0])
        with _analysis.opened(self._file, warn=False) as stored:
            return _core.FittedModel.of_run(stored, done, checked_size(size))

    def __repr__(self) -> str:
        done = int((self.runs["status"] == "done").sum())
        return (
            f"<evoterra.Results {self.attributes['name']!r}: {done} runs done, "
            f"{len(self.runs) - done} failed, {self.runs_left} left>"
        )


def parts_of(output: Path) -> Path:
    """The folder that holds the work of an unfinished sweep."""
    return Path(os.path.realpath(output) + ".parts")


def load(path: str | os.PathLike[str]) -> Results:
    """Opens a sweep's results, finished or not. It runs no code that they name."""
    file = Path(path).expanduser()
    if file.suffix == ".parts" and file.is_dir():
        file = file.with_suffix("")
    if not parts_of(file).exists():
        return _examine_and_read(file, None)
    with tempfile.TemporaryDirectory(prefix="evoterra-") as scratch:
        return _examine_and_read(file, Path(scratch, "snapshot.h5"))


def _examine_and_read(file: Path, snapshot: Path | None) -> Results:
    left, damage = _core.examine_results(os.fsencode(file), os.fsencode(snapshot or ""))
    for message in damage:
        warnings.warn(message, RuntimeWarning, stacklevel=3)
    contents = (snapshot or file).read_bytes()
    with h5py.File(io.BytesIO(contents), "r") as root:
        tables = {
            name: _table(root, name)
            for name, item in root.items()
            if isinstance(item, h5py.Dataset) and item.dtype.names and not _continues(root, name)
        }
        artifacts = {int(run): _arrays(group) for run, group in root["artifacts"].items()}
        attributes = {
            name: value.item() if isinstance(value, np.generic) else value
            for name, value in root.attrs.items()
        }
    logged = json.loads(attributes["layout"]).get("evaluations")
    cases = tables.pop("cases")
    for column in ("settings", "identity", "inputs"):
        cases[column] = [json.loads(text) for text in cases[column]]
    return Results(
        runs=tables.pop("runs"),
        generations=tables.pop("generations"),
        improvements=tables.pop(
            json.loads(attributes["layout"]).get("improvements", ""), _no_improvements()
        ),
        evaluations=tables.pop(logged["table"]) if logged else pd.DataFrame(),
        cases=cases,
        tables=tables,
        artifacts=dict(sorted(artifacts.items())),
        experiment=json.loads(attributes.pop("experiment")),
        attributes=attributes,
        runs_left=left,
        _file=contents,
        _path=os.fsencode(file.absolute()),
    )


def _no_improvements() -> pd.DataFrame:
    """What a file of release 0.1.0 has."""
    return pd.DataFrame(np.empty(0, [("run", "i8"), ("evaluation", "i8"), ("fitness", "f8")]))


def _continues(root: h5py.File, name: str) -> bool:
    """Whether the dataset holds further columns of a table, as "runs.2" does."""
    table, _, number = name.rpartition(".")
    return number.isdigit() and table in root


def _table(root: h5py.File, table: str) -> pd.DataFrame:
    blocks = [root[table][()]]
    while (further := f"{table}.{len(blocks) + 1}") in root:
        blocks.append(root[further][()])
    columns = {name: rows[name] for rows in blocks for name in rows.dtype.names}
    for name, values in columns.items():
        if values.dtype == object:
            columns[name] = pd.Series([text.decode(errors="replace") for text in values], dtype=str)
    return pd.DataFrame(columns)


def _arrays(group: h5py.Group) -> dict[str, NDArray[np.float64]]:
    names = sorted(group, key=lambda name: group[name].attrs["position"])
    return {name: group[name][()] for name in names}

"""evoterra.SymbolicRegressor."""

import json
import numbers
import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._arguments import integer, refuse
from ._experiment import Experiment
from ._model import checked_size, formula_of
from ._run import run

try:
    from sklearn.base import BaseEstimator, RegressorMixin
    from sklearn.utils.validation import check_is_fitted, check_random_state, validate_data
except ImportError as error:
    raise ImportError(
        "evoterra.SymbolicRegressor needs scikit-learn 1.6 or later: pip install -U scikit-learn"
    ) from error

# The build puts experiments/examples/regression.json here.
_RECIPE = Path(__file__).with_name("regression.json")
_MAX_SEED = 2**53 - 1


class SymbolicRegressor(RegressorMixin, BaseEstimator):  # type: ignore[misc]
    """Finds a formula that predicts y from X. A scikit-learn estimator.

    It runs the recipe of experiments/examples/regression.json on all rows. A parameter that is None
    has the recipe's value.

    evaluations: How many programs are scored. The time grows with this, and with the rows.
    max_seconds: Stops earlier. A fit that it stops does not repeat.
    max_size: The most nodes in a program.
    functions: The names of those that formulas may use, such as ["plus", "multiply", "exp"].
    settings: Any other keys of the experiment, as in {"algorithm.population": 500}.
    random_state: The seed, or a RandomState or None to draw it from.
    n_jobs: The threads; -1 for all cores. It changes no result.

    After `fit`, `formula_` is the picked model as text, `size_` is its size, and `front_` is a data
    frame of the best model of each size.
    """

    def __init__(
        self,
        *,
        evaluations: int | None = None,
        max_seconds: float | None = None,
        max_size: int | None = None,
        functions: Sequence[str] | None = None,
        settings: Mapping[str, Any] | None = None,
        random_state: int | np.random.RandomState | None = 0,
        n_jobs: int | None = -1,
    ) -> None:
        self.evaluations = evaluations
        self.max_seconds = max_seconds
        self.max_size = max_size
        self.functions = functions
        self.settings = settings
        self.random_state = random_state
        self.n_jobs = n_jobs

    def fit(self, X: ArrayLike, y: ArrayLike) -> "SymbolicRegressor":
        """A data frame's columns keep their names in formulas; an array's are x0, x1 and so on."""
        inputs, target = validate_data(
            self, X, y, dtype=np.float64, y_numeric=True, ensure_min_samples=2
        )
        with tempfile.TemporaryDirectory(prefix="evoterra-") as scratch:
            path = Path(scratch, "data.csv")
            header = ",".join([*self._numbered_columns(), "y"])
            table = np.column_stack([inputs, np.asarray(target, np.float64)])
            np.savetxt(path, table, "%.17g", ",", header=header, comments="")
            results = run(self._experiment(path), threads=self._threads(), progress=False)
        if results.runs["status"][0] != "done":
            raise RuntimeError(f"the search failed: {results.runs['error'][0]}")

        # A pickle holds this text, which has a version, and nothing of the extension.
        self._models: str = results.tables["models"]["models"][0]
        stored = json.loads(self._models)
        self.size_: int = stored["models"][stored["best"]]["size"]
        self.formula_ = self.formula()
        self.front_ = pd.DataFrame(
            {"size": model["size"], **model["errors"], "formula": self.formula(size=model["size"])}
            for model in stored["models"]
        )
        return self

    def predict(self, X: ArrayLike, size: int | None = None) -> NDArray[np.float64]:
        """With `size`, by the front's largest model of at most that size."""
        model = self._model(size)
        inputs = validate_data(self, X, dtype=np.float64, reset=False)
        return model.predict(inputs[:, model.used_inputs()].T)[0]

    def formula(
        self,
        format: str = "text",
        *,
        size: int | None = None,
        digits: int | None = None,
        plain: bool = False,
    ) -> str:
        """What `evoterra formula` prints: "text", "latex", "sympy" or "python"."""
        return formula_of(self._model(size), format, digits, plain)

    def __sklearn_is_fitted__(self) -> bool:
        return hasattr(self, "_models")

    def _model(self, size: int | None) -> _core.FittedModel:
        check_is_fitted(self)
        model = _core.FittedModel.from_json(self._models, checked_size(size))
        model.rename_inputs(list(getattr(self, "feature_names_in_", self._numbered_columns())))
        return model

    def _numbered_columns(self) -> list[str]:
        return [f"x{place}" for place in range(self.n_features_in_)]

    def _experiment(self, data: Path) -> dict[str, Any]:
        if not isinstance(self.settings, Mapping | None):
            refuse("settings", 'a dict such as {"algorithm.population": 500}', self.settings)
        parameters = {
            "stop.evaluations": self.evaluations,
            "stop.seconds": self.max_seconds,
            "problem.max_size": self.max_size,
            "problem.functions": self.functions,
        }
        changes = {
            "problem.test_fraction": 0,
            **(self.settings or {}),
            **{key: value for key, value in parameters.items() if value is not None},
            "seed": self._seed(),
            "repeats": 1,
            "record": {"artifacts": 0, "state": False},
            "problem.data": data,
            "problem.target": "y",
            "problem.inputs": [],
            "problem.separator": ",",
            "problem.decimal": ".",
        }
        experiment = Experiment.read(_RECIPE).document
        for key, value in changes.items():
            _set(experiment, str(key).split("."), value)
        return experiment

    def _seed(self) -> int:
        if isinstance(self.random_state, numbers.Integral):
            return integer("random_state", self.random_state, 0, _MAX_SEED)
        return int(check_random_state(self.random_state).randint(2**31))

    def _threads(self) -> int:
        """As joblib counts them."""
        count = 1 if self.n_jobs is None else integer("n_jobs", self.n_jobs, -4096, 4096)
        if count == 0:
            refuse("n_jobs", "a number of threads, or -1 for all cores", count)
        return count if count > 0 else max(1, _core.available_cores() + 1 + count)


def _set(group: dict[str, Any], keys: Sequence[str], value: object) -> None:
    """Groups on the way are copied, since they may be the user's. A bare name is a part's type."""
    if len(keys) > 1:
        inner = group.get(keys[0], {})
        group[keys[0]] = dict(inner) if isinstance(inner, Mapping) else {"type": inner}
        _set(group[keys[0]], keys[1:], value)
    else:
        group[keys[0]] = value

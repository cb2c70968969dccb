"""pyoperon's regressor, set as its authors entered it in SRBench, and sized for short runs."""

import time
from dataclasses import dataclass

import numpy as np
from peers.physical_laws import Values
from pyoperon.sklearn import SymbolicRegressor
from sklearn.ensemble import RandomForestRegressor

SETTINGS = {
    "objectives": ["r2", "length"],
    "max_length": 50,
    "generations": 1_000_000,
    "n_threads": 1,
}
FOR_TABLES = {
    "allowed_symbols": "add,sub,mul,aq,sin,cos,exp,logabs,sqrtabs,tanh,constant,variable",
    "population_size": 500,
    "optimizer_iterations": 3,
    "epsilon": 1e-5,
}
FOR_LAWS = {
    "allowed_symbols": "add,sub,mul,div,sin,cos,exp,log,sqrt,pow,constant,variable",
    "population_size": 100,
    "optimizer_iterations": 5,
    "epsilon": 1e-8,  # Errors closer than this tie, so the default would stop short of a law.
}


@dataclass(frozen=True)
class Fitted:
    predictions: Values
    nodes: int  # With a scale, an offset, and a constant and a product for each weight.
    seconds: float  # Of the processor.


def settings_for(noise: float | None) -> dict[str, object]:
    return SETTINGS | (FOR_TABLES if noise is None else FOR_LAWS)


def noise_by_forest(inputs: Values, targets: Values) -> float:
    """The standard deviation that the choice by description length needs."""
    forest = RandomForestRegressor(50, oob_score=True, random_state=0).fit(inputs, targets)
    return float(np.sqrt(np.mean((targets - forest.oob_prediction_) ** 2)))


def fit(
    inputs: Values,
    targets: Values,
    new_inputs: Values,
    noise: float | None,
    seed: int,
    evaluations: int,
) -> Fitted:
    """A law comes with its `noise`. A table does not, and its columns are standardised."""
    is_table = noise is None
    centre = inputs.mean(axis=0) if is_table else 0
    spread = inputs.std(axis=0) if is_table else np.sqrt(np.mean(inputs**2, axis=0))
    settings = settings_for(noise)
    if noise is None:
        noise = noise_by_forest(inputs, targets)
    regressor = SymbolicRegressor(
        **settings,
        model_selection_criterion="minimum_description_length" if noise else "mean_squared_error",
        uncertainty=[noise / targets.std() or 1],
        max_evaluations=evaluations,
        random_state=seed,
    )
    began = time.process_time()
    regressor.fit((inputs - centre) / spread, (targets - targets.mean()) / targets.std())
    seconds = time.process_time() - began
    standardised = regressor.predict((new_inputs - centre) / spread).astype(np.float64)
    predictions = targets.mean() + targets.std() * standardised
    return Fitted(predictions, regressor.stats_["model_complexity"], seconds)

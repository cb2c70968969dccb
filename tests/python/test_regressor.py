"""SymbolicRegressor, and the formulas of Results."""

import pickle

import evoterra
import numpy as np
import pandas as pd
import pytest
from sklearn.model_selection import cross_val_score
from sklearn.utils.estimator_checks import check_dataframe_column_names_consistency, check_estimator
from support.formulas import fit_programs, formula, run_python, run_sympy
from support.package import python
from support.program import ROOT

NAMES = ["# length (m)", "y", "lambda"]


def law(rows=60, seed=0):
    inputs = pd.DataFrame(np.random.default_rng(seed).uniform(1, 3, (rows, 3)), columns=NAMES)
    return inputs, 2.37 * inputs[NAMES[0]] / inputs["y"] - 0.81


def quick(**parameters):
    return evoterra.SymbolicRegressor(**{"evaluations": 2000, "n_jobs": 1, **parameters})


@pytest.mark.filterwarnings("ignore::sklearn.exceptions.SkipTestWarning")
def test_it_passes_the_checks_of_scikit_learn():
    estimator = quick(evaluations=200, max_size=15, settings={"algorithm.population": 50})
    check_estimator(estimator)
    check_dataframe_column_names_consistency("SymbolicRegressor", estimator)


def test_it_recovers_a_law_and_its_formulas_have_the_frames_names():
    regressor = pickle.loads(pickle.dumps(quick().fit(*law())))
    inputs, expected = law(seed=1)
    assert regressor.predict(inputs) == pytest.approx(expected)
    assert run_python(regressor.formula("python"), inputs) == pytest.approx(expected)
    assert run_sympy(regressor.formula("sympy"), inputs) == pytest.approx(expected)
    assert "length_m" in regressor.formula_
    assert regressor.front_.set_index("size").formula[regressor.size_] == regressor.formula_
    inputs, target = law()
    for size, error in zip(regressor.front_["size"], regressor.front_.train_mse, strict=True):
        found = ((regressor.predict(inputs, size=size) - target) ** 2).mean()
        assert found == pytest.approx(error, abs=1e-12)


def test_its_defaults_are_the_recipe_with_any_number_of_threads():
    inputs, target = law()
    inputs.columns = ["x0", "x1", "x2"]
    target += np.random.default_rng(5).normal(0, 0.1, len(target))
    inputs.assign(y=target).to_csv("data.csv", index=False)
    recipe = evoterra._experiment.Experiment.read(ROOT / "experiments/examples/regression.json")
    experiment = recipe.document | {"seed": 7, "repeats": 1}
    experiment["problem"] |= {"data": "data.csv", "target": "y", "test_fraction": 0}
    experiment["stop"]["evaluations"] = 2000
    regressor = quick(random_state=7, n_jobs=2).fit(inputs.to_numpy(), target)
    assert regressor.formula_ == evoterra.run(experiment, threads=1).formula(0)


def test_it_is_cross_validated_with_the_functions_that_it_is_given():
    regressor = quick(evaluations=600, functions=["plus", "multiply"], max_size=7)
    assert min(cross_val_score(regressor, *law(), cv=2)) > 0.5
    assert "/" not in "".join(regressor.fit(*law()).front_.formula)
    with pytest.raises(ValueError, match='did you mean "population"'):
        quick(settings={"algorithm.populaton": 5}).fit(*law())


def test_only_the_regressor_needs_scikit_learn():
    script = "import sys; sys.modules['sklearn'] = None; from evoterra import *; import evoterra\n"
    process = python("-c", script + "print('imported'); evoterra.SymbolicRegressor")
    assert process.stdout == "imported\n"
    assert "ImportError: evoterra.SymbolicRegressor needs scikit-learn" in process.stderr


def test_results_predict_by_the_names_of_columns():
    fit_programs("a,b c,y\n1,1,3\n2,4,17\n3,2,13\n", ["multiply(a,b_c)"])
    results = evoterra.load("out.h5")
    frame = pd.DataFrame({"note": ["x", None], "b c": [2, 3], "a": [1.5, 2]})
    assert results.predict(0, frame) == pytest.approx([7, 13])
    assert results.predict(0, frame[:0]).shape == (0,)
    assert results.formula(0, "latex", digits=2) == formula("latex", "--digits=2")
    with pytest.warns(RuntimeWarning, match="1 of 1 row is outside the training range"):
        assert results.predict(0, {"a": [10], "b c": [1]}) == pytest.approx([21])
    with pytest.raises(evoterra.InputError, match='needs the column "a"'):
        results.predict(0, frame[["b c"]])
    with pytest.raises(evoterra.InputError, match='row 1, column "a": "nan" is not a finite'):
        results.predict(0, frame.assign(a=[1, np.nan]))
    with pytest.raises(evoterra.InputError, match="no model has a size of 1 or less"):
        results.formula(0, size=1)

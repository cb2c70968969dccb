"""extend=True, the log of evaluations, and shards that lack some cases."""

import evoterra
import numpy as np
import pandas as pd
import pytest


def experiment(generations, **others):
    return {
        "problem": {"genome": {"type": "real", "length": 3}},
        "algorithm": {"population": 6},
        "stop": {"generations": generations},
        **others,
    }


def test_a_function_is_extended_and_its_evaluations_are_kept():
    asked = []

    def fitness(x):
        asked.append(x.tolist())
        return {"fitness": x @ x, "first": x[0]}

    def run(generations, output, **options):
        logged = experiment(generations, record={"evaluations": True})
        return evoterra.run(logged, fitness, output, fitness_id="squares", **options)

    run(3, "out.h5")
    with pytest.raises(evoterra.InputError, match="With extend=True"):
        run(7, "out.h5")
    results = run(7, "out.h5", extend=True)
    assert list(results.evaluations["first"]) == [x[0] for x in asked]
    assert "evaluations" not in results.tables

    whole = run(7, "whole.h5")
    assert list(results.runs["id"]) == list(whole.runs["id"])
    pd.testing.assert_frame_equal(results.evaluations, whole.evaluations)
    pd.testing.assert_frame_equal(results.generations, whole.generations)


def test_a_shard_gives_the_genomes_of_its_own_cases():
    sweep = {"grid": {"problem.genome.length": [1, 2, 3, 4]}}
    results = evoterra.run(experiment(0, sweep=sweep), np.sum, shard=(1, 2))
    assert results.evaluations.empty and len(results.cases) == 2
    for run in results.runs["run"]:
        assert len(results.genome(run)) == run + 1

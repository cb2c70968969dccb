"""Runs the code of the tutorials, and checks what their text says of its results."""

import re

import numpy as np
import pytest
from support.manual import code_of, follow_tutorial
from support.program import PROGRAM, table


def names_after(tutorial):
    names = {"__name__": "__main__"}
    exec(code_of(f"docs/tutorials/{tutorial}.md", "python"), names)
    return names


def test_auto_wins_the_first_sweep():
    output = follow_tutorial("docs/tutorials/first-sweep.md", PROGRAM.parent)
    assert re.findall(r"case (\d) is better", output) == ["2", "2", "5", "5"]
    assert len(table("rastrigin.h5")) == 80


def test_the_pressure_vessel_is_feasible_and_near_the_known_optimum():
    names = names_after("constrained-design")
    runs, answer = names["runs"], names["vessel"](names["design"])
    assert runs.feasible.all()
    assert runs.best_fitness.median() == pytest.approx(6059.71, abs=0.01)
    assert max(answer["constraints"]) <= 0
    assert answer["fitness"] == runs.best_fitness.min() == pytest.approx(6059.71, rel=1e-3)


def test_the_tour_is_short_and_inversion_wins():
    names = names_after("tour")
    assert sorted(names["tour"]) == list(range(50))
    stops = names["cities"][names["tour"]]
    assert np.hypot(*(stops - np.roll(stops, 1, axis=0)).T).sum() == pytest.approx(5.8, abs=0.2)
    assert list(names["results"].compare().better) == [0, 0, 1]


def test_both_cma_es_beat_the_own_algorithm():
    pairs = names_after("own-algorithm")["results"].compare(baseline="algorithm.type=my_es")
    assert list(pairs.better[:2]) == [1, 2]

"""Runs the code of the tutorials, and checks what their text says of its results."""

import re

import numpy as np
import pytest
from support.program import ROOT


def names_after(tutorial):
    text = (ROOT / "docs" / "tutorials" / f"{tutorial}.md").read_text()
    names = {"__name__": "__main__"}
    exec("\n".join(re.findall(r"```python\n(.*?)```", text, re.DOTALL)), names)
    return names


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

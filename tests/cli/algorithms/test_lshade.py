import numpy as np
from support.program import refusal, table


def test_the_population_shrinks_linearly_with_the_evaluations(runs):
    runs({"type": "rastrigin", "length": 5}, "lshade", 3000)
    rows = table("out.h5", "generations")
    # Equation 10 of Tanabe and Fukunaga.
    planned = np.floor((4 - 90) / 3000 * rows.evaluations[:-1] + 90 + 0.5)
    assert list(rows.population) == [90, *planned]
    assert rows.population.iloc[-1] == 4


def test_it_solves_rastrigin_and_a_rotated_ellipsoid(runs):
    for problem in ({"type": "rastrigin"}, {"type": "bbob", "function": 10}):
        assert runs(problem | {"length": 4}, "lshade", 12_000, 1e-8).stop_reason[0] == "fitness"


def test_a_population_that_would_grow_is_refused(write_json):
    algorithm = {"type": "lshade", "population": 10, "last_population": 11}
    path = write_json({"problem": "sphere", "algorithm": algorithm})
    assert "last_population: must be at most the first" in refusal("run", path, "-o", "out.h5")

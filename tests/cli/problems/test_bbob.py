import json

import cocoex
import numpy as np
import pytest
from support.program import evoterra, refusal


@pytest.mark.parametrize("function", range(1, 25))
def test_the_values_are_cocos_less_the_optimum(write_json, function):
    random = np.random.default_rng(function)
    for length, instance in [(2, 1), (5, 113), (20, 7), (40, 2)]:
        coco = cocoex.BareProblem("bbob", function, length, instance)
        best = np.array(coco.best_parameter())
        near = best + random.normal(size=(8, length)) * np.logspace(-8, 0, 8)[:, None]
        genomes = np.vstack([best, near, random.uniform(-5, 5, (8, length))]).clip(-5, 5)
        np.savetxt("genomes.txt", genomes)
        problem = {"type": "bbob", "function": function, "instance": instance, "length": length}
        lines = evoterra("score", write_json({"problem": problem}), "--genomes", "genomes.txt")
        ours = [json.loads(line)["fitness"] for line in lines.stdout.splitlines()]
        theirs = [coco(genome) - coco.best_value() for genome in genomes]
        np.testing.assert_allclose(ours, theirs, rtol=1e-9, atol=1e-11)
        assert 0 <= ours[0] < 1e-13


@pytest.mark.parametrize(
    ("key", "value", "accepted"),
    [("function", 25, "from 1 to 24"), ("instance", 0, "from 1 to"), ("length", 1, "from 2 to")],
)
def test_what_the_suite_lacks_is_refused(write_json, key, value, accepted):
    message = refusal("run", write_json({"problem": {"type": "bbob", key: value}}), "-o", "out.h5")
    assert f"problem.{key}" in message and accepted in message

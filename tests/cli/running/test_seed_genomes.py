"""seed_genomes from earlier results."""

from pathlib import Path

import pytest
from support.program import assert_same_results, evoterra, refusal, table

SPHERE = {"type": "sphere", "length": 3}


@pytest.fixture
def seeded(write_json):
    """Runs a first population with these seed genomes, and gives its genomes."""

    def run(seeds, problem=SPHERE, population=10, output="out.h5", command=evoterra):
        algorithm = {"type": "generational", "population": population, "seed_genomes": seeds}
        record = {"evaluations": True}
        experiment = {"problem": problem, "algorithm": algorithm, "record": record}
        Path(output).unlink(missing_ok=True)
        result = command(
            "run", write_json({**experiment, "stop": {"generations": 0}}), "-o", output
        )
        return result if command is refusal else list(table(output, "evaluations").genome)

    return run


@pytest.fixture
def earlier(write_json):
    def run(problem=SPHERE, **settings):
        experiment = {"problem": problem, "algorithm": {"population": 8}, "repeats": 4}
        experiment = {**experiment, "stop": {"generations": 5}, **settings}
        evoterra("run", write_json(experiment, "earlier.json"))
        return table("earlier.h5")

    return run


def test_a_run_starts_from_the_best_as_if_that_were_listed(earlier, seeded):
    runs = earlier()
    assert seeded({"from": "earlier.h5"})[0] == runs.best[runs.best_fitness.idxmin()]
    assert seeded({"from": "earlier.h5", "run": runs.id[2]})[0] == runs.best[2]
    seeded({"from": "earlier.h5", "run": 3})
    seeded([runs.best[3]], output="listed.h5")
    assert_same_results("listed.h5", "out.h5")
    Path("earlier.h5").unlink()
    evoterra("replay", "out.h5", "--run", 0)


@pytest.mark.parametrize("problem", [SPHERE, "onemax"])
def test_a_population_gives_its_best_that_fit(earlier, seeded, problem):
    runs = earlier(problem, record={"population": True})
    ascending = not table("earlier.h5", "cases").maximize[0]
    members = table("earlier.h5", "population").query("run == 1")
    ranked = list(members.sort_values("fitness", ascending=ascending, kind="stable").genome)
    source = {"from": "earlier.h5", "run": 1}
    assert seeded(source, problem)[:8] == ranked
    assert seeded(source, problem, population=5) == ranked[:5]
    first, second = seeded({**source, "take": "best"}, problem)[:2]
    assert first == runs.best[1] and second not in ranked


def test_a_front_that_is_too_large_keeps_both_its_ends(earlier, seeded):
    earlier("zdt1", algorithm={"population": 40})
    front = table("earlier.h5", "front").query("run == 0").sort_values("fitness", kind="stable")
    genomes = seeded({"from": "earlier.h5", "run": 0, "count": 3}, "zdt1")[:3]
    assert len(front) > 3
    assert genomes == list(front.genome.iloc[[0, (len(front) - 1) // 2, -1]])


def test_a_source_that_cannot_serve_is_refused(earlier, seeded):
    earlier(sweep={"grid": {"problem.length": [3, 4]}})
    for seeds, cause in [
        ({"run": 1}, "seed_genomes.from: missing"),
        ({"from": "lost.h5"}, "lost.h5: no such file"),
        ({"from": "earlier.json"}, "is not a results file"),
        ({"from": "earlier.h5"}, 'has 2 cases; say which "run"'),
        ({"from": "earlier.h5", "run": 8}, "give a number from 0 to 7"),
        ({"from": "earlier.h5", "run": 1.5}, "expected a run's number or id"),
        ({"from": "earlier.h5", "run": 0, "take": "population"}, "record.population keeps it"),
        ({"from": "earlier.h5", "run": 0, "count": 11}, "more than the population of 10"),
        ({"from": "earlier.h5", "run": 0, "tak": "best"}, 'did you mean "take"'),
        ({"from": "earlier.h5", "run": 7}, "seed_genomes[0]"),
    ]:
        errors = seeded(seeds, command=refusal)
        assert "algorithm.seed_genomes" in errors and cause in errors

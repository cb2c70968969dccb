"""Each type of problem.genome, as a worker and a reader of the results see it."""

import io
import json
import math
import sys
from pathlib import Path

import jsonschema
import pandas as pd
import pytest
from support.program import assert_same_results, evoterra, refusal, table

VARIABLES = {
    "rate": {"log_uniform": [1e-5, 1]},
    "width": {"uniform": [0, 2]},
    "layers": {"integer": [1, 8]},
    "kind": {"choice": ["a", 'b, "c"']},
    "seed": {"choice": [16, 32]},
}
MIXED = {"type": "mixed", "variables": VARIABLES}
POINT = {"rate": 0.01, "width": 1.0, "layers": 3, "kind": "a", "seed": 32}
PROGRAM = {"type": "program", "inputs": ["angle", "speed"], "functions": ["plus", "multiply"]}
OPEN = {"type": "real", "length": 2, "bounds": [[0, None], None], "start": [-5, 5]}

# A genome, a seed, and what the worker reads for it.
GENOMES = [
    ({"type": "integer", "length": 3, "bounds": [0, 9]}, [9, 0, 4], [9, 0, 4]),
    ({"type": "permutation", "length": 4}, "3 1 0 2", [3, 1, 0, 2]),
    (MIXED, dict(reversed(POINT.items())), POINT),
    (
        {**PROGRAM, "terminals": ["angle", "constant"], "max_size": 9},
        "multiply(angle, plus(speed, 2))",
        {"text": "multiply(angle,plus(speed,2))", "formula": "angle * (speed + 2)"},
    ),
    (OPEN, [1e6 + 0.5, -0.5], [1e6 + 0.5, -0.5]),
]

WORKER = """\
import json, sys
for line in sys.stdin:
    with open("requests", "a") as file:
        file.write(line)
    x = json.loads(line)
    print(json.dumps({answer}))
"""


@pytest.fixture
def experiment(write_json):
    def write(genome, answer="len(line)", **top):
        Path("worker.py").write_text(WORKER.format(answer=answer))
        problem = {"type": "command", "command": [sys.executable, "-S", "worker.py"]}
        content = {"problem": {**problem, "genome": genome}, "stop": {"generations": 2}, **top}
        return write_json(content)

    return write


def run(path, *arguments):
    evoterra("run", path, "-o", "out.h5", "--threads", 1, *arguments)
    return table("out.h5")


@pytest.mark.parametrize(("genome", "seed", "request_"), GENOMES, ids=lambda one: str(one)[:20])
def test_a_worker_reads_each_genome_and_its_best_scores_the_same_again(
    experiment, genome, seed, request_
):
    path = experiment(genome, algorithm={"type": "generational", "seed_genomes": [seed]})
    best = run(path).iloc[0]
    requests = Path("requests").read_text().splitlines()
    assert requests[0] == json.dumps(request_, separators=(",", ":"))
    assert best["best_fitness"] == min(map(len, requests)) + 1
    scored = evoterra("score", path, "--genomes", "-", input=best["best"] + "\n").stdout
    assert json.loads(scored)["fitness"] == best["best_fitness"]


def test_the_schema_and_the_list_know_every_genome(experiment):
    validator = jsonschema.Draft7Validator(json.loads(evoterra("schema").stdout))
    for genome, seed, _ in GENOMES:
        validator.validate(
            json.loads(experiment(genome, algorithm={"seed_genomes": [seed]}).read_text())
        )
    listed = evoterra("list", "permutation").stdout
    assert 'crossover "edge"' in listed
    assert "ga::" not in listed
    assert "bit_flip" not in listed


@pytest.mark.parametrize(
    ("genome", "algorithm", "message"),
    [
        (MIXED, {"seed_genomes": [{**POINT, "kind": "z"}]}, 'seed_genomes[0]: variable "kind"'),
        (GENOMES[1][0], {"seed_genomes": [[0, 1, 1, 2]]}, "seed_genomes[0]: no permutation"),
        (GENOMES[1][0], {"crossover": "uniform"}, 'does not fit this problem\'s "permutation"'),
        (OPEN, {"seed_genomes": [[-1, 0]]}, "expected a number from 0 to inf"),
    ],
)
def test_what_does_not_fit_the_genome_is_refused(experiment, genome, algorithm, message):
    assert message in refusal("run", experiment(genome, algorithm=algorithm), "--dry-run")


def test_a_start_beyond_the_default_bounds_gets_a_warning(experiment):
    genome = {"type": "real", "length": 2, "start": [-5, 5]}
    warning = "[-1, 1] by default"
    assert warning in evoterra("run", experiment(genome), "--dry-run").stderr
    assert warning not in evoterra("run", experiment(genome | {"bounds": None}), "--dry-run").stderr


def test_variables_are_columns_of_runs_fronts_and_tables(experiment):
    answer = '{"objectives": [x["width"], x["layers"] - x["width"]]}'
    path = experiment(MIXED, answer, algorithm={"type": "nsga2", "population": 8}, repeats=2)
    runs = run(path)
    front = table("out.h5", "front")
    printed = evoterra("table", "out.h5", "--runs", "--format", "csv").stdout
    printed = pd.read_csv(io.StringIO(printed))
    renamed = {"seed": "genome.seed"}
    for rows, text, names in [
        (runs, "best", renamed),
        (printed, "best", renamed),
        (front, "genome", {}),
    ]:
        expected = pd.DataFrame(map(json.loads, rows[text])).rename(columns=names)
        pd.testing.assert_frame_equal(rows[expected.columns], expected)

    means = evoterra("table", "out.h5", "--metric", "width", "--format", "csv").stdout
    mean = pd.read_csv(io.StringIO(means)).filter(like="width").iloc[0, 0]
    assert mean == pytest.approx(runs["width"].mean())
    evoterra("merge", "out.h5", "-o", "merged.h5")
    assert_same_results("out.h5", "merged.h5")


def test_a_variable_that_a_case_lacks_is_missing_there(experiment):
    some = [{"n": {"integer": [3, 3]}}, {"kind": {"choice": ["a"]}}]
    runs = run(experiment({"type": "mixed"}, sweep={"grid": {"problem.genome.variables": some}}))
    assert runs["n"][0] == 3
    assert math.isnan(runs["n"][1])
    assert list(runs["kind"]) == ["", "a"]


@pytest.mark.parametrize("genome", [one[0] for one in GENOMES], ids=lambda one: one["type"])
def test_new_genomes_obey_constraints_unasked(experiment, genome):
    runs = run(experiment(genome, '{"fitness": 1, "constraints": [2]}'))
    assert (runs["feasible"][0], runs["violation"][0]) == (0, 2)

"""`list` and `schema`, which come from the declarations of the settings."""

import json
import re

import jsonschema
import pytest
from support.program import ROOT, evoterra, refusal

EXPERIMENTS = sorted((ROOT / "experiments").rglob("*.json"))


@pytest.fixture(scope="module")
def validator():
    schema = json.loads(evoterra("schema").stdout)
    jsonschema.Draft7Validator.check_schema(schema)
    return jsonschema.Draft7Validator(schema)


def command(bounds=(-1, 1), **problem):
    genome = {"length": 2, "bounds": list(bounds)}
    return {"problem": {"type": "command", "command": ["cat"], "genome": genome, **problem}}


def without_comments(text):
    string_or_comment = r'("(?:\\.|[^"\\])*")|//[^\n]*|/\*.*?\*/'
    return json.loads(re.sub(string_or_comment, lambda m: m[1] or "", text, flags=re.DOTALL))


def test_the_reference_page_is_current():
    page = (ROOT / "docs" / "reference.md").read_text()
    advice = "run: build/evoterra list --markdown > docs/reference.md"
    assert page == evoterra("list", "--markdown").stdout, advice


def test_the_list_can_be_kept_to_a_part_a_role_or_a_key():
    tournament = evoterra("list", "tournament").stdout
    assert re.search(r"size = \d+ .*whole number", tournament)
    assert "roulette" not in tournament
    assert 'selection "roulette"' in evoterra("list", "selection").stdout
    assert "stop.stagnation" in evoterra("list", "stop").stdout
    assert 'did you mean "tournament"?' in refusal("list", "turnament")


@pytest.mark.parametrize("path", EXPERIMENTS, ids=lambda path: path.name)
def test_the_schema_accepts_the_experiments_that_come_with_the_project(validator, path):
    validator.validate(without_comments(path.read_text()))


def test_the_examples_in_the_manual_are_valid(validator, write_json):
    page = (ROOT / "docs" / "experiments.md").read_text()
    examples = re.findall(r"```jsonc\n(.*?)```", page, re.DOTALL)
    assert examples
    for example in examples:
        whole = (
            example if example.startswith(("{", "//")) else '{"problem": "sphere", ' + example + "}"
        )
        experiment = {"$schema": "schema.json", **without_comments(whole)}
        validator.validate(experiment)
        evoterra("score", write_json(experiment), "--genomes", "-", input="")


@pytest.mark.parametrize(
    "experiment",
    [
        command(bounds=[[0, 1], [2, 3]], noisy=True),
        command(noisy=4),
        command(noisy={"samples": 2, "fresh_samples": 0}),
    ],
    ids=json.dumps,
)
def test_the_schema_and_the_program_both_accept_each_form(validator, write_json, experiment):
    validator.validate(experiment)
    evoterra("run", write_json(experiment), "--dry-run")


@pytest.mark.parametrize(
    "members",
    [
        {"repeets": 2},
        {"repeats": 0},
        {"repeats": 1.5},
        {"problem": "spere"},
        {"problem": {"type": "sphere", "bounds": [1, 2, 3]}},
        {"problem": {"type": "terrain_program", "grid": {"rows": "128"}}},
        {"problem": {"type": "terrain_program", "precision": "float16"}},
        {"algorithm": {"selection": {"type": "roulette", "size": 3}}},
        {"islands": {"algorithms": [{"type": "generational", "population": 0}]}},
        {"stop": {"seconds": 0}},
        command(bounds=[1, 2, 3]),
        command(bounds=[[0, 1], 2]),
        command(noisy=0),
        command(noisy="yes"),
        command(noisy={"sample": 3}),
        {"sweep": {"grid": {"problem.length": []}}},
        {"sweep": {"cases": [{"seed": 1}]}},
        {"sweep": {"random": {"samples": 2, "keys": {"problem.length": {"normal": [0, 1]}}}}},
    ],
    ids=json.dumps,
)
def test_the_schema_and_the_program_both_refuse(validator, write_json, members):
    experiment = {"problem": "sphere", **members}
    assert not validator.is_valid(experiment)
    refusal("score", write_json(experiment), "--genomes", "-", input="")

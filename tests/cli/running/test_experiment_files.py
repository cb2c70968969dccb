"""Experiment files as people save them, and as they get them wrong."""

import codecs
import json
import random
from pathlib import Path

import pytest
from support.program import evoterra, refusal

SCORE = ("score", "e.json", "--genomes", "-")
CLEAN = """// Größe
{"problem": {"type": "sphere", "length": 2}, /* two genes */
 "sweep": {"grid": {"algorithm.population": {"größer 🌍": 500, "b": 20}}}}
"""


def refusal_of(content, *arguments):
    Path("e.json").write_bytes(content.encode() if isinstance(content, str) else content)
    return refusal(*SCORE, *arguments, input="")


def sphere_with(**members):
    return json.dumps({"problem": "sphere", **members})


def drawing(distribution):
    return {"random": {"samples": 2, "keys": {"problem.length": distribution}}}


@pytest.mark.parametrize(
    "content",
    [
        CLEAN.encode("utf-8-sig"),
        CLEAN.replace("\n", "\r\n").encode(),
        CLEAN.replace("\n", "\r").encode(),
        CLEAN.replace("2}", "2.0}").replace("500", "5e2").encode(),
        CLEAN.encode("utf-16-le"),
        CLEAN.encode("utf-16-be"),
        codecs.BOM_UTF16_LE + CLEAN.replace("\n", "\r\n").encode("utf-16-le"),
        codecs.BOM_UTF16_BE + CLEAN.encode("utf-16-be"),
        "// Größe\n".encode("latin-1") + CLEAN.encode() + b"// no end of line",
    ],
    ids=range(9),
)
def test_a_file_is_read_however_it_was_saved(content):
    Path("e.json").write_bytes(content)
    process = evoterra(*SCORE, input="3 4\n")
    assert json.loads(process.stdout)["fitness"] == 25
    assert "algorithm.population=größer 🌍" in process.stderr


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "line 1, column 1: broken JSON: there is nothing to read"),
        ('{\r\n "name": "é", ?}', "line 2, column 15: broken JSON"),
        ('{"seed": 1,\n}', "line 2, column 1: broken JSON: JSON allows no comma before '}'"),
        ("{'seed': 1}", "line 1, column 2: broken JSON: expected"),
        ('{"seed": 1', "unexpected end of input"),
        ('{"seed": 1e999}', "the number is too large"),
        ("{} {}", "line 1, column 4"),
        ('{"stop": {"fitness": 1,\n  "fitness": 2}}', 'line 2, column 3: duplicate key "fitness"'),
        ('{"name": "café"}'.encode("latin-1"), "not valid UTF-8"),
        ('{"name": "\ud800x"}'.encode("utf-16", "surrogatepass"), "not valid UTF-16"),
        ("{}".encode("utf-16")[:-1], "ends in the middle"),
        ("{}".encode("utf-32"), "not a text in UTF-8 or UTF-16"),
        ("[]", "expected an object"),
        ("{}", "problem: missing"),
        ("[" * 100_000, "line 1, column 65: nested deeper than the limit of 64"),
        ('{"a":' * 100_000, "nested deeper than the limit of 64"),
    ],
    ids=lambda value: ascii(value)[:30],
)
def test_a_broken_file_is_refused_with_the_place(content, message):
    refused = refusal_of(content)
    assert refused.startswith("evoterra: e.json: ")
    assert message in refused


@pytest.mark.parametrize(
    ("members", "message"),
    [
        ({"algoritm": {}}, 'algoritm: unknown key (did you mean "algorithm"?)'),
        ({"repeats": "3"}, 'repeats: expected a whole number from 1 to 10000000, but found "3"'),
        ({"record": {"every": 0}}, "record.every: expected a whole number of at least 1"),
        ({"algorithm": {"selection": "best"}}, 'unknown selection "best" (accepted: "tournament"'),
        ({"sweep": []}, "sweep: expected an object"),
        ({"sweep": {"gird": {}}}, 'sweep.gird: unknown key (did you mean "grid"?)'),
        ({"sweep": {"grid": []}}, "sweep.grid: expected an object"),
        ({"sweep": {"grid": {"problem.length": []}}}, "problem.length: the axis is empty"),
        ({"sweep": {"grid": {"problem.length": {}}}}, "problem.length: the axis is empty"),
        ({"sweep": {"grid": {"problem.length": 3}}}, "problem.length: expected a list"),
        ({"sweep": {"grid": {"problem.lenght": [3]}}}, 'did you mean "length"?'),
        ({"sweep": {"grid": {"problem..length": [3]}}}, '"problem..length" is no key'),
        ({"sweep": {"grid": {"seed": [1, 2]}}}, 'use "repeats"'),
        ({"sweep": {"grid": {"problem" + ".a" * 100_000: [1]}}}, "is no key"),
        ({"sweep": {"cases": []}}, "sweep.cases: the axis is empty"),
        ({"sweep": {"cases": [3]}}, "sweep.cases[0]: expected an object"),
        ({"sweep": {"cases": {"a": {}, "b": {"problem.length": 0}}}}, "in case 1: label=b"),
        ({"sweep": {"cases": [{"stop": {}}], "grid": {"stop": [{}]}}}, '"stop" is swept twice'),
        ({"sweep": {"random": {"keys": {}}}}, "sweep.random.samples: missing"),
        ({"sweep": {"random": {"samples": 1}}}, "sweep.random.keys: expected an object"),
        ({"sweep": drawing([1, 2])}, "expected an object such as"),
        ({"sweep": drawing({"unifrom": [1, 2]})}, 'did you mean "uniform"?'),
        ({"sweep": drawing({"integer": [2, 1]})}, "the lower end first"),
        ({"sweep": drawing({"integer": [1, 2.5]})}, "expected whole numbers"),
        ({"sweep": drawing({"log_uniform": [0, 1]})}, "numbers above 0"),
        (
            {"sweep": {"grid": {f"problem.{i}x": list(range(100)) for i in range(40)}}},
            "more cases than the limit of 1000000",
        ),
        ({"repeats": 6e6, "sweep": {"cases": [{}, {}]}}, "more runs than the limit of 10000000"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_wrong_setting_is_named(members, message):
    assert message in refusal_of(sphere_with(**members))


@pytest.mark.parametrize(
    ("assignment", "message"),
    [
        ("repeats", "--set repeats: expected KEY=VALUE"),
        ("=1", "is no key"),
        ("problem.bounds=[0,", "--set problem.bounds: line 1, column 4: broken JSON"),
        ("problem.bounds=" + "[" * 100_000, "nested deeper"),
        ("problem.bounds[1]=3", "no list with an item 1"),
        ("seed.x=1", '"x" can only be a key of an object'),
        ("problem.length=many", 'but found "many"'),
        ("name=\udcff", "not valid UTF-8"),
        ("name=2020", """as a text, that is "2020", or '"2020"' in a shell"""),
    ],
    ids=range(9),
)
def test_a_wrong_override_is_named(assignment, message):
    assert message in refusal_of(sphere_with(seed=1), "--set", assignment)


def test_an_override_that_could_name_two_files_says_which_it_takes(write_json):
    problem = {"type": "symbolic_regression", "target": "y"}
    path = write_json({"problem": problem}, "study/e.json")
    arguments = ["run", path.resolve(), "--dry-run", "--set", "problem.data=rows.csv"]
    Path("rows.csv").write_text("x,y\n1,2\n2,3\n3,5\n")
    assert "warning" not in evoterra(*arguments).stderr
    Path("study/rows.csv").write_text("z,y\n1,2\n2,3\n3,5\n")
    assert "study/rows.csv; for the file in the current folder" in evoterra(*arguments).stderr
    assert "warning" not in evoterra(*arguments, cwd="study").stderr


def test_what_is_no_file_or_too_large_is_refused():
    assert "e.json: cannot read the file: No such file" in refusal(*SCORE)
    assert "Is a directory" in refusal("score", ".", "--genomes", "-")
    assert "larger than the limit of 64 MiB" in refusal_of(b" " * (65 << 20))


def test_any_sweep_with_any_overrides_is_accepted_or_refused_but_never_crashes():
    chance = random.Random(1)
    keys = ["problem", "problem.length", "algorithm", "algorithm.selection.size", "label", "stop"]

    def anything(depth):
        kind = chance.randrange(4 if depth else 2)
        if kind < 2:
            return chance.choice([None, 2, "sphere", [], {}, {"choice": [2]}, {"integer": [1, 3]}])
        if kind == 2:
            return [anything(depth - 1) for _ in range(2)]
        return {key: anything(depth - 1) for key in chance.sample(keys, 2)}

    for _ in range(100):
        forms = {"grid": anything(2), "cases": anything(3), "random": {"samples": 2}}
        forms["random"]["keys"] = anything(2)
        sweep = dict(chance.sample(sorted(forms.items()), chance.randint(1, 2)))
        Path("e.json").write_text(sphere_with(sweep=sweep))
        sets = [f"--set={key}={json.dumps(anything(1))}" for key in chance.sample(keys, 2)]
        process = evoterra(*SCORE, *sets, input="", code=None)
        assert process.returncode in (0, 2), (sweep, sets, process.stderr)


def test_a_long_swept_value_is_cut_short_where_a_case_is_named(write_json):
    sweep = {"grid": {"algorithm.seed_genomes": [["[0,1]"] * 90]}}
    path = write_json({"problem": {"type": "sphere", "length": 2}, "sweep": sweep})
    heading = evoterra("run", path, "--dry-run").stdout.splitlines()[0]
    error = refusal("run", path, "--set", "algorithm.population=0").splitlines()[-1]
    for line in (heading, error):
        assert 'case 0: algorithm.seed_genomes=["[0,1]","[0,1]",' in line
        assert line.endswith("...") and len(line) < 300

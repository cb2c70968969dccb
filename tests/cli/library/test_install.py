"""Installs the project, builds the examples of docs/plugins.md against it, and runs them."""

import json
import math
import os
import re
import shutil
from pathlib import Path

import jsonschema
import pytest
from support.installed import COMPILER, call
from support.manual import follow_tutorial
from support.package import python
from support.program import READERS, ROOT, assert_same_results, evoterra, refusal

EXAMPLES = ROOT / "docs" / "examples"


@pytest.fixture
def sphere(examples):
    """A copy of the sphere's experiment and plug-in, which a test may change."""
    Path("build").mkdir()
    shutil.copy(examples / "problem" / "sphere.json", ".")
    return Path(shutil.copy(examples / "problem" / "build" / "libsphere.so", "build"))


@pytest.mark.parametrize("name", ["extending", "own-parts", "plugins", "python"])
def test_a_page_shows_only_code_of_the_example_that_it_linked_last(name):
    page = (ROOT / "docs" / f"{name}.md").read_text()
    blocks = list(re.finditer(r"```(?:cpp|cmake|json|python)\n(.*?)```", page, re.DOTALL))
    assert blocks
    for block in blocks:
        example = re.findall(r"\]\(examples/([^)]+)\)", page[: block.start()])[-1]
        assert block[1] in (EXAMPLES / example).read_text(), example


def test_the_package_stands_alone_and_passes_on_its_rounding(prefix, examples):
    headers = list((prefix / "include").rglob("*.hpp"))
    for header in headers:
        for name in re.findall(r'#include [<"](.*/.*)[>"]', header.read_text()):
            needs_eigen = header.parent.name == "nn" and name.startswith("Eigen/")
            assert needs_eigen or (prefix / "include" / name).exists(), (header, name)
    assert [header.name for header in headers if "experiments" in header.parts] == ["sweep.hpp"]
    for file in prefix.rglob("*.cmake"):
        assert str(ROOT) not in file.read_text()
    assert "-ffp-contract=off" in (examples / "library" / "build" / "build.ninja").read_text()


def test_the_installed_program_follows_the_first_tutorial(prefix):
    assert r"\textbf" in follow_tutorial("docs/tutorials/first-sweep.md", prefix / "bin")


def test_the_engine_as_a_library_finds_the_regular_polygon(examples):
    length, order = call(examples / "library" / "build" / "tour").split(":")
    assert float(length) == pytest.approx(24 * math.sin(math.pi / 12))
    assert sorted(map(int, order.split())) == list(range(12))


def test_a_plain_struct_is_a_problem(examples, run):
    result = run(examples / "problem" / "sphere.json").iloc[0]
    assert result.best_fitness == pytest.approx(sum(x * x for x in json.loads(result.best)))
    assert result.best_fitness < 0.1


def test_a_plugged_in_problem_has_parameters_noise_and_metrics(examples, run):
    path = examples / "problem" / "throw.json"
    runs = run(path)
    assert list(runs.reach) == pytest.approx([20, 40], abs=4)
    assert (runs.fresh_fitness > runs.best_fitness).all()
    message = refusal("run", path, "--set", "problem.parameters.target=far", "--dry-run")
    assert "problem.parameters.target: expected a number" in message


def test_a_plugin_adds_a_terrain_term_a_function_and_a_selection(examples, run):
    path = examples / "terrain" / "lakes.json"
    assert run(path).flooded[0] == pytest.approx(0.25, abs=0.02)
    # 0.6 is below the water's level only once it is rounded down to 0.5.
    level = ["--set", "problem.fitness.level=0.55"]
    scores = evoterra("score", path, "--genomes", "-", *level, input="0.6\nterrace(0.6)\n").stdout
    assert [json.loads(line)["flooded"] for line in scores.splitlines()] == [0, 1]


def test_symbolic_regression_evolves_with_the_function_of_a_plugin(examples, run, write_json):
    rows = [f"{x / 7},{math.floor(4 * (x / 7)) / 4}\n" for x in range(40)]
    Path("steps.csv").write_text("terrace,y\n" + "".join(rows))
    problem = {"data": "steps.csv", "target": "y", "functions": ["plus", "terrace"]}
    experiment = {
        "plugins": [str(examples / "terrain" / "build" / "liblakes.so")],
        "problem": {"type": "symbolic_regression", **problem},
        "algorithm": {"population": 100},
        "stop": {"generations": 5},
    }
    path = write_json(experiment)
    result = run(path).iloc[0]
    assert "terrace(" in result.best
    assert result.test_mse < 1e-20
    for precision in ("float64", "float32"):
        options = ["--genomes", "-", "--set", f"problem.precision={precision}"]
        score = json.loads(evoterra("score", path, *options, input="terrace(terrace_)").stdout)
        assert (score["fitness"], score["scale"]) == (0, 1)


def test_the_commands_of_the_page_run(examples, run):
    assert run(examples / "command" / "fit.json").best_fitness[0] < 0.1
    # The expected profit, sown - cost * sown^2, peaks at 17 and at 2.5.
    cheap, dear = run(examples / "command" / "harvest.json").sown
    assert dear <= 7 < 12 <= cheap


def test_list_and_schema_include_the_parts_of_a_plugin(examples):
    plugin = ["--plugin", examples / "terrain" / "build" / "liblakes.so"]
    listed = evoterra("list", *plugin).stdout
    assert 'function "terrace"' in listed
    assert "How often the better one wins" in listed
    schema = json.loads(evoterra("schema", *plugin).stdout)
    jsonschema.validate(json.loads((examples / "terrain" / "lakes.json").read_text()), schema)


def test_only_a_trusting_replay_loads_the_plugin_of_a_results_file(examples):
    def loads(*arguments, code=0):
        logging = {**os.environ, "LD_DEBUG": "files"}
        return "file=" + plugin in evoterra(*arguments, code=code, env=logging).stderr

    plugin = str(examples / "terrain" / "build" / "liblakes.so")
    built_in = ["--set", 'problem.functions=["plus", "cos"]']
    two_cases = ["--set", 'sweep={"grid": {"algorithm.elites": [1, 2]}}']
    assert loads("run", examples / "terrain" / "lakes.json", *built_in, *two_cases, "-o", "out.h5")
    for arguments in READERS:
        assert not loads(*arguments)
    assert not loads("render", "out.h5", "--run", 0, "-o", "heights.npy")
    assert not loads("replay", "out.h5", "--run", 0, code=2)
    assert loads("replay", "out.h5", "--run", 0, "--trust")


def test_a_changed_plugin_stops_a_resume(sphere):
    evoterra("run", "sphere.json", "-o", "out.h5")
    sphere.write_bytes(sphere.read_bytes().replace(b"The sum of squares", b"The sum of SQUARES"))
    assert "plugins[0] has other contents" in refusal("run", "sphere.json", "-o", "out.h5")


def test_a_plugin_that_is_overwritten_during_a_sweep_keeps_its_first_code(sphere, write_json):
    plan = json.loads(Path("sphere.json").read_text())
    first = {"type": "command", "command": ["sh", "worker.sh"], "genome": {"length": 1}}
    plan["sweep"] = {"cases": [{"problem": first}, {"problem": plan.pop("problem")}]}
    path = write_json({**plan, "stop": {"generations": 2}})
    answer = "while read genome; do echo 1; done"
    for output, before in [("whole.h5", ""), ("out.h5", f"echo spoilt > {sphere}")]:
        Path("worker.sh").write_text(f"{before}\n{answer}\n")
        evoterra("run", path, "-o", output, "--threads", 1)
    assert sphere.read_text() == "spoilt\n"
    assert_same_results("whole.h5", "out.h5")


def test_a_plugin_for_another_version_is_refused_before_any_of_it_runs(prefix, sphere):
    Path("old.cpp").write_text("""
        #include <stdio.h>
        extern "C" const char stamp[] = "This plug-in was built for evoterra 0.0.1";
        extern "C" void evoterra_plugin(void*) {}
        FILE* trace = fopen("trace", "w");""")
    call(COMPILER, "-shared", "-fPIC", "old.cpp", "-o", sphere)
    message = refusal("run", "sphere.json")
    assert re.search(r"libsphere\.so.* evoterra 0\.0\.1, an incompatible version.*rebuild", message)
    assert not Path("trace").exists()


def test_a_file_that_is_no_plugin_is_refused(prefix, sphere):
    def complaint(*plugins):
        return refusal("run", "sphere.json", "--set", f"plugins={json.dumps(plugins)}")

    Path("half.so").write_bytes(sphere.read_bytes()[:20_000])
    shutil.copy(sphere, "twin.so")
    assert "plugins[0]: cannot read the file" in complaint("absent.so")
    assert "is not a shared library" in complaint("sphere.json")
    assert "is cut short" in complaint("half.so")
    assert "is not a plug-in" in complaint(str(next(prefix.rglob("libevoterra.so"))))
    assert '"my_sphere" is registered twice' in complaint(str(sphere), "twin.so")


def test_python_loads_a_plugin_and_gets_the_same_run(examples, run):
    path = examples / "terrain" / "lakes.json"
    process = python("-c", f"import evoterra; print(evoterra.run({str(path)!r}).genome(0))")
    assert process.stdout.strip() == run(path).best[0], process.stderr

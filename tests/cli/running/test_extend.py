"""run --extend gives the results of the larger budget, and computes only the rest."""

import gzip
import subprocess
from pathlib import Path

import h5py
import pytest
from support.costly import asked, costly, stop_after
from support.program import PROGRAM, ROOT, assert_same_results, evoterra, refusal, table

RECORD = {"every": 4, "population": True, "evaluations": True, "state": True}
SPHERE = {"type": "sphere", "length": 4}


def run(output, generations, *options, **more):
    stop = ["--set", f"stop.generations={generations}"]
    return evoterra("run", "experiment.json", "-o", output, "--quiet", *stop, *options, **more)


def small(problem=SPHERE, algorithm=(), **others):
    algorithm = {"population": 8, **dict(algorithm)}
    return {"problem": problem, "algorithm": algorithm, "repeats": 2, "record": RECORD, **others}


def assert_as_from_the_start(generations, output="out.h5"):
    run("whole.h5", generations)
    assert_same_results("whole.h5", output)
    assert not Path(f"{output}.parts").exists()


ISLANDS = {"count": 3, "migration": {"type": "ring", "interval": 3, "migrants": 1}}
CASES = {
    "islands": small(islands=ISLANDS),
    "cma_es": small(algorithm={"type": "cma_es"}),
    "window": small(algorithm={"type": "steady_state", "window": 5}, islands=ISLANDS),
    "window of DE": small(algorithm={"type": "differential_evolution", "window": 20}),
    "restarts": small(algorithm={"type": "cma_es", "restarts": "bipop"}),
    "emitters": small({"type": "linear_projection"}, {"type": "map_elites", "emitter": "cma_mae"}),
    "front": small({"type": "zdt1"}, {"type": "nsga2"}),
    "programs": small({"type": "terrain_program", "grid": {"rows": 8, "columns": 8}}),
}


@pytest.mark.parametrize("name", CASES)
def test_extending_twice_equals_the_larger_budget_from_the_start(write_json, name):
    write_json(CASES[name])
    run("out.h5", 6)  # Its last generation is recorded only for being the last.
    for generations in (8, 13):
        assert run("out.h5", generations, "--extend").stderr == ""
    assert_as_from_the_start(13)


@pytest.mark.parametrize("fresh", [0, 5])
def test_a_users_problem_is_asked_only_for_the_rest(write_json, fresh):
    noise = {"noisy": {"samples": 2, "fresh_samples": fresh}, "parameters": {"noise": True}}
    write_json(small(costly(**noise if fresh else {}), record={"every": 2}))
    run("out.h5", 3)
    before = table("out.h5")
    asked()
    assert run("out.h5", 5, "--extend").stderr == ""
    after = table("out.h5")
    assert len(asked()) == (after.evaluations - before.evaluations).sum() + 2 * fresh
    assert (after.seconds > before.seconds).all()
    assert_as_from_the_start(5)


def test_a_long_history_is_carried_over(write_json):
    write_json(small(algorithm={"population": 2}, repeats=1, record={**RECORD, "every": 1}))
    run("out.h5", 4200)
    run("out.h5", 4300, "--extend")
    assert_as_from_the_start(4300)


def test_a_run_that_has_reached_its_target_only_gets_its_new_id(write_json):
    write_json(small(costly(), stop={"generations": 5, "fitness": 100}))
    run("out.h5", 5)
    asked()
    run("out.h5", 9, "--extend")
    assert asked() == []
    assert_as_from_the_start(9)


def test_a_sweep_over_the_budget_goes_on_from_its_longest_runs(write_json):
    def budgets(*generations):
        return write_json(small(costly(), sweep={"grid": {"stop.generations": generations}}))

    evoterra("run", budgets(1, 4), "-o", "out.h5")
    asked()
    evoterra("run", budgets(1, 4, 6), "-o", "out.h5", "--extend")
    spent = table("out.h5").groupby("case").evaluations.sum()
    assert len(asked()) == spent[2] - spent[1]
    evoterra("run", budgets(1, 4, 6), "-o", "whole.h5")
    assert_same_results("whole.h5", "out.h5")


@pytest.mark.parametrize(
    ("experiment", "reason"),
    [
        (small(record={}), "no state was kept"),
        (small(costly(constraints={"handling": "threshold"})), "depends on stop"),
        (small(algorithm={"type": "lshade"}), "depends on stop"),
    ],
)
def test_runs_that_cannot_go_on_are_computed_again_with_a_warning(write_json, experiment, reason):
    write_json(experiment)
    run("out.h5", 3)
    errors = run("out.h5", 5, "--extend").stderr
    assert "2 finished runs are computed again" in errors and reason in errors
    assert_as_from_the_start(5)


def test_a_released_file_is_computed_again():
    packed = ROOT / "tests/experiments/version_2/results.h5.gz"
    Path("out.h5").write_bytes(gzip.decompress(packed.read_bytes()))
    Path("w.py").write_text("import sys\nfor line in sys.stdin: print(line[1:-2], flush=True)")
    with h5py.File("out.h5") as file:
        experiment = file.attrs["experiment"]
    Path("experiment.json").write_text(experiment)
    assert "computed again" in run("out.h5", 3, "--extend").stderr
    assert_as_from_the_start(3)


def test_a_shard_of_format_version_3_opens_and_goes_on_from_its_states():
    """`run experiment.json --shard 1/2` wrote the fixture. Never write it again."""
    fixtures = ROOT / "tests/experiments/version_3"
    Path("out.h5").write_bytes(gzip.decompress((fixtures / "shard.h5.gz").read_bytes()))
    Path("experiment.json").write_text((fixtures / "experiment.json").read_text())
    for number in table("out.h5").run:
        evoterra("replay", "out.h5", "--run", number)
    assert run("out.h5", 7, "--shard", "1/2", "--extend", "--allow-different-build").stderr == ""
    run("whole.h5", 7, "--shard", "1/2")
    assert_same_results("whole.h5", "out.h5", aside="states")


@pytest.mark.parametrize(
    "options",
    [
        ["--set", "stop.generations=9"],
        ["--extend", "--set", "stop.generations=2"],
        ["--extend", "--set", "stop.stagnation=50"],
        ["--extend", "--set", "stop.fitness=-0.5"],
        ["--extend", "--set", "stop.generations=9", "--set", "algorithm.population=9"],
    ],
)
def test_anything_but_a_larger_stop_with_extend_is_refused(write_json, options):
    experiment = write_json(small(stop={"generations": 3, "fitness": -1}))
    run("out.h5", 3)
    before = Path("out.h5").read_bytes()
    assert "With --extend" in refusal("run", experiment, "-o", "out.h5", *options)
    assert Path("out.h5").read_bytes() == before and not Path("out.h5.parts").exists()


def test_an_interrupted_extension_keeps_the_old_file_and_can_go_further(write_json):
    experiment = write_json(small(costly(), stop={"generations": 2}))
    run("out.h5", 2)
    before, spent = Path("out.h5").read_bytes(), len(asked())
    longer = ["--extend", "--set", "stop.generations=6", "--threads", 1]
    stop_after(40, "run", experiment, "-o", "out.h5", *longer)
    assert Path("out.h5").read_bytes() == before
    assert "0 failed" in evoterra("status", "out.h5").stdout
    evoterra("merge", "out.h5", "-o", "snapshot.h5", code=1)
    assert "would lose them" in refusal("merge", "out.h5", "-o", "out.h5")

    run("out.h5", 9, "--extend")
    # The quick answers of the generations that were under way are asked for again.
    assert 0 <= spent + len(asked()) - table("out.h5").evaluations.sum() <= 16
    assert_as_from_the_start(9)


def test_an_unfinished_sweep_is_extended_from_its_checkpoints(write_json):
    experiment = write_json(small(costly(), stop={"generations": 6}))
    stop_after(70, "run", experiment, "-o", "out.h5", "--threads", 1)
    run("out.h5", 9, "--extend")
    assert 0 <= len(asked()) - table("out.h5").evaluations.sum() <= 16
    assert_as_from_the_start(9)


def test_a_failure_does_not_replace_a_run_that_was_done(write_json):
    write_json(small(costly(on_failure="fail", retries=0)))
    run("out.h5", 2)
    before = Path("out.h5").read_bytes()
    Path("broken").touch()
    assert "keeps the shorter runs" in run("out.h5", 4, "--extend", code=1).stderr
    assert Path("out.h5").read_bytes() == before
    Path("broken").unlink()
    run("out.h5", 4)  # The plan remembers what it extends.
    assert_as_from_the_start(4)


def test_shards_and_merged_files_are_extended(write_json):
    write_json(small(repeats=1, sweep={"grid": {"problem.length": [2, 3, 4]}}))
    for generations in (3, 5):
        for index in range(2):
            shard = ["--shard", f"{index}/2", "--extend"]
            assert run(f"{index}.h5", generations, *shard).stderr == ""
    evoterra("merge", "0.h5", "1.h5", "-o", "out.h5")
    assert "would lose" in run("out.h5", 7, "--extend", "--shard", "0/2", code=2).stderr
    assert run("out.h5", 7, "--extend").stderr == ""
    assert_as_from_the_start(7)


def test_ranks_extend_a_sweep(write_json, mpirun):
    experiment = write_json(small(costly(), repeats=4, stop={"generations": 5}))
    run("out.h5", 2)
    asked()
    before = table("out.h5").evaluations.sum()
    command = [*mpirun, "-n", "2", PROGRAM, "run", experiment, "-o", "out.h5", "--extend"]
    subprocess.run(command, check=True, capture_output=True, timeout=100)
    assert len(asked()) == table("out.h5").evaluations.sum() - before
    assert_as_from_the_start(5)


def test_states_can_be_dropped_without_computing(write_json):
    write_json(small(costly(), record={}))
    run("out.h5", 2)
    assert len(table("out.h5", "states/runs")) == 2
    asked()
    run("out.h5", 2, "--set", "record.state=false")
    with h5py.File("out.h5") as file:
        assert "states" not in file and asked() == []

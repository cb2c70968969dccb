"""Runs that release 0.1.0 left at a checkpoint go on to the results of an undisturbed run.

The release wrote each NAME.h5.parts when `evoterra run NAME.json --threads 1` got a SIGINT. Never
write them again.
"""

import shutil
from pathlib import Path

import pytest
from support.program import ROOT, assert_same_results, evoterra, table

FIXTURES = ROOT / "tests" / "experiments" / "version_1_checkpoints"
# The last generation that each run had finished.
GENERATIONS = {
    "cma_es": 72,
    "differential_evolution": 178,
    "nsga2": 81,
    "map_elites": 163,
    "steady_state": 50,
    "program": 49,
    "indexed": 70,
    "half_scored": 1,
    "half_sampled": 1,
}
NOT_RECORDED_THEN = (
    "improvements:|generations:(?!(run|generation|island|evaluations|best_fitness|mean_fitness"
    "|not_finite|mean_size|diversity)$)"
)


@pytest.fixture(autouse=True)
def with_a_copy_of_the_fixtures(tmp_path):
    shutil.copytree(FIXTURES, tmp_path, dirs_exist_ok=True)


def run(name, *options):
    """A checkpoint that cannot be used gets a warning, and its run starts again."""
    assert evoterra("run", f"{name}.json", "--quiet", "--threads", 1, *options).stderr == ""


@pytest.mark.parametrize("name", GENERATIONS)
def test_a_released_checkpoint_resumes_to_the_results_of_an_undisturbed_run(name):
    status = evoterra("status", f"{name}.h5").stdout
    assert f"has a checkpoint after generation {GENERATIONS[name]}" in status
    run(name, "--allow-different-build")
    run(name, "-o", "whole.h5")
    assert_same_results("whole.h5", f"{name}.h5", aside=NOT_RECORDED_THEN)
    assert table(f"{name}.h5", "improvements").empty
    evoterra("replay", f"{name}.h5", "--run", 0, "--trust")


def test_a_checkpoint_of_version_2_resumes_with_the_states_of_algorithms_and_migration(tmp_path):
    shutil.copytree(FIXTURES.with_name("version_2_checkpoints"), tmp_path, dirs_exist_ok=True)
    assert "has a checkpoint after generation" in evoterra("status", "islands.h5").stdout
    run("islands", "--allow-different-build")
    run("islands", "-o", "whole.h5")
    assert_same_results("whole.h5", "islands.h5", aside=NOT_RECORDED_THEN)


# Generations 0 and 1 took 24 answers. The others are in the checkpoint's journal.
@pytest.mark.parametrize(("name", "answered"), [("half_scored", 33), ("half_sampled", 30)])
def test_a_released_checkpoint_keeps_the_scores_of_a_generation_under_way(name, answered):
    log = Path("requests.log")
    run(name, "-o", "whole.h5")
    requests = log.read_text().splitlines()
    log.unlink()
    run(name, "--allow-different-build")
    assert log.read_text().splitlines() == requests[answered:]

"""The commands run, status, merge and replay, and the file as other programs see it."""

import json
import os
import pty
import re
import resource
import shutil
import subprocess
from pathlib import Path

import h5py
import numpy as np
import pytest
from support.program import PROGRAM, ROOT, assert_same_results, evoterra, refusal, table

TERRAINS = {
    "name": "Höhen",
    "repeats": 4,
    "problem": {"type": "terrain_program", "grid": {"rows": 12, "columns": 16}},
    "algorithm": {"population": 20},
    "stop": {"generations": 5},
    "record": {"population": True, "artifacts": 2},
    "sweep": {
        "grid": {
            "problem.terminals": {"Lärm": ["noise", "constant"], "plain": ["x", "y", "constant"]},
            "problem.fitness.area": [0.7, 0.9],
        }
    },
}


@pytest.fixture
def experiment(write_json):
    return write_json(TERRAINS)


@pytest.fixture
def whole(experiment):
    evoterra("run", experiment, "-o", "whole.h5", "--threads", 1)
    return Path("whole.h5")


def test_the_file_has_the_documented_layout(whole):
    runs = table(whole)
    assert list(runs) == [
        *["run", "id", "case", "repeat", "seed", "status", "stop_reason", "generations"],
        *["evaluations", "best_fitness", "best", "seconds", "problem.terminals"],
        *["problem.fitness.area", "accessible_cells", "depth", "size", "error"],
    ]
    assert list(runs["run"]) == list(runs["case"] * 4 + runs["repeat"]) == list(range(16))
    assert list(runs["problem.terminals"]) == ["Lärm"] * 8 + ["plain"] * 8
    assert list(runs["problem.fitness.area"]) == ([0.7] * 4 + [0.9] * 4) * 2
    assert set(runs["status"]) == {"done"} and runs["id"].is_unique and runs["seed"].max() < 2**53

    generations = table(whole, "generations").groupby("run")
    assert list(generations.size()) == [6] * 16
    assert list(generations["best_fitness"].min()) == list(runs["best_fitness"])
    assert list(generations["evaluations"].last()) == list(runs["evaluations"])
    assert len(table(whole, "population")) == 16 * 20
    assert json.loads(table(whole, "cases")["settings"][3])["algorithm"]["elites"] == 1

    with h5py.File(whole) as file:
        assert file.attrs["format_version"] == 3
        assert json.loads(file.attrs["experiment"]) == TERRAINS
        assert all(file.attrs[key] for key in ["version", "commit", "compiler", "processor"])
        assert file["generations"].compression == "gzip"
        assert h5py.check_string_dtype(file["runs"].dtype["best"]) == ("utf-8", None)
        best = runs.sort_values(["best_fitness", "run"]).groupby("case").head(2)["run"]
        assert sorted(map(int, file["artifacts"])) == sorted(best)
        assert file[f"artifacts/{best.iloc[0]}/heights"].shape == (12, 16)
    assert sorted(os.listdir()) == ["experiment.json", "whole.h5"]


def test_the_summary_gives_the_mean_and_the_standard_error(experiment):
    lines = evoterra("run", experiment).stdout.splitlines()
    sizes = table("experiment.h5").groupby("case")["size"]
    assert lines[0].split()[-1] == "size"
    for line, mean, error in zip(lines[1:5], sizes.mean(), sizes.sem(), strict=True):
        assert line.endswith(f"{mean:.4g} ({error:.2g})")


@pytest.mark.parametrize("threads", [2, 7])
def test_any_number_of_threads_writes_the_same_file(experiment, whole, threads):
    process = evoterra("run", experiment, "-o", "out.h5", "--threads", threads, "--quiet")
    assert process.stdout == process.stderr == ""
    assert_same_results(whole, "out.h5")


def test_a_terminal_gets_a_bar_and_a_log_gets_lines(experiment):
    assert "\r" not in evoterra("run", experiment, "-o", "log.h5", text=False).stderr.decode()
    screen, terminal = pty.openpty()
    evoterra("run", experiment, stderr=terminal, env={**os.environ, "TERM": "xterm"})
    os.close(terminal)
    assert b"\r[" + b"#" * 20 + b"] 16/16 runs" in os.read(screen, 1 << 16)
    os.close(screen)


def test_a_dry_run_prints_the_cases_and_writes_nothing(experiment):
    text = evoterra("run", experiment, "--dry-run").stdout
    cases = [json.loads(part) for part in re.split(r"(?m)^//.*$", text) if part.strip()]
    assert [case["problem"]["fitness"]["area"] for case in cases] == [0.7, 0.9, 0.7, 0.9]
    assert os.listdir() == ["experiment.json"]


def test_a_finished_file_is_not_touched(experiment, whole):
    before = whole.stat()
    again = evoterra("run", experiment, "-o", whole, "--set", "checkpoint=5")
    assert "nothing to compute" in again.stderr
    assert "algorithm.population is 20 there and 30 here" in refusal(
        "run", experiment, "-o", whole, "--set", "algorithm.population=30"
    )
    assert (whole.stat().st_ino, whole.stat().st_mtime_ns) == (before.st_ino, before.st_mtime_ns)
    assert not Path("whole.h5.parts").exists()


def test_a_file_that_is_not_ours_is_never_destroyed(experiment, whole):
    Path("notes.h5").write_text("three years of notes")
    Path("cut.h5").write_bytes(whole.read_bytes()[:9000])
    with h5py.File("other.h5", "w") as file:
        file["runs"] = np.arange(3)
    with h5py.File(shutil.copy(whole, "newer.h5"), "r+") as file:
        file.attrs["format_version"] = 99
    for name in ["notes.h5", "cut.h5", "other.h5", "newer.h5"]:
        before = Path(name).read_bytes()
        for command in [["run", experiment, "-o"], ["merge", whole, "-o"], ["status"]]:
            message = refusal(*command, name)
            assert message.startswith(f"evoterra: {name}: ") and message.count("\n") == 1
        assert Path(name).read_bytes() == before


def test_damage_anywhere_in_a_finished_file_is_refused(experiment, whole):
    intact = whole.read_bytes()
    flips = [*range(0, len(intact), len(intact) // 20), *range(len(intact) - 33, len(intact), 4)]
    copies = [intact[:at] + bytes([intact[at] ^ 1]) + intact[at + 1 :] for at in flips]
    for copy in [*copies, intact[:-4096] + bytes(4096)]:
        Path("bad.h5").write_bytes(copy)
        assert "bad.h5: is damaged" in refusal("merge", "bad.h5", "-o", "out.h5")
    for command in [["run", experiment, "-o"], ["status"], ["replay", "--run", 0]]:
        assert "bad.h5: is damaged" in refusal(*command, "bad.h5")
    assert "bad.h5: is damaged" in refusal("merge", "bad.h5", whole, "-o", "bad.h5")
    assert not list(Path().glob("out.h5*"))


@pytest.mark.parametrize(
    ("name", "value"),
    [("repeats", 0), ("repeats", 10**7), ("record_every", 0), ("shard", 1), ("shards", -1)],
)
def test_attributes_that_no_experiment_has_are_refused(whole, name, value):
    with h5py.File(whole, "r+") as file:
        file.attrs[name] = value
    assert "no experiment has such attributes" in refusal("status", whole)


def test_an_edit_with_hdf5_is_not_taken_for_damage(whole):
    with h5py.File(shutil.copy(whole, "noted.h5"), "r+") as file:
        file.attrs["note"] = "for figure 3"
    evoterra("merge", "noted.h5", "-o", "out.h5")
    assert_same_results(whole, "out.h5")


@pytest.mark.parametrize("output", [".", "missing/out.h5", "/dev/null", "", "new/", "x" * 252])
def test_an_output_that_cannot_be_written_is_refused_before_any_work(experiment, output):
    assert output in refusal("run", experiment, "-o", output)
    assert os.listdir() == ["experiment.json"]


def test_an_empty_file_or_a_link_can_be_the_output(experiment, whole):
    Path("empty.h5").touch()
    Path("link.h5").symlink_to("empty.h5")
    evoterra("run", experiment, "-o", "link.h5")
    assert Path("link.h5").is_symlink()
    assert_same_results(whole, "empty.h5")


def test_a_different_build_needs_a_flag(experiment, whole):
    with h5py.File(shutil.copy(whole, "old.h5"), "r+") as file:
        file.attrs["commit"] = "0ld"
    assert "--allow-different-build" in refusal("merge", whole, "old.h5", "-o", "out.h5")
    grow = ["run", experiment, "-o", "old.h5", "--set", "repeats=5"]
    assert "commit 0ld" in refusal(*grow)
    evoterra(*grow, "--allow-different-build")
    with h5py.File("old.h5") as file:
        assert "commit 0ld" in file.attrs["other_builds"] and len(file["runs"]) == 20


@pytest.mark.parametrize(
    ("share", "message"),
    [(0.05, "work not yet saved is lost"), (0.9, "No finished run is lost")],
)
def test_a_full_disk_costs_only_the_work_that_did_not_fit(experiment, whole, share, message):
    limit = int(share * os.path.getsize(whole))

    def limit_files():
        resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit))

    command = ["run", experiment, "-o", "out.h5"]
    errors = evoterra(*command, code=1, preexec_fn=limit_files).stderr
    assert "File too large" in errors and message in errors
    assert not Path("out.h5").exists()
    evoterra(*command)
    assert_same_results(whole, "out.h5")


def limit_open_files(count):
    hard = resource.getrlimit(resource.RLIMIT_NOFILE)[1]
    if hard < 2 * count:
        pytest.skip(f"a process may open only {hard} files here")
    return lambda: resource.setrlimit(resource.RLIMIT_NOFILE, (count, hard))


def test_more_parts_than_the_soft_limit_on_open_files_are_read(experiment, whole):
    limit = int(0.9 * os.path.getsize(whole))

    def leave_no_room_for_the_file():
        resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit))

    command = ["run", experiment, "-o", "out.h5"]
    evoterra(*command, code=1, preexec_fn=leave_no_room_for_the_file)
    part = next(Path("out.h5.parts").glob("*.part"))
    for copy in range(1100):
        os.link(part, part.with_stem(f"copy-{copy}"))
    assert "16 done" in evoterra("status", "out.h5", preexec_fn=limit_open_files(1024)).stdout
    evoterra(*command, preexec_fn=limit_open_files(1024))
    assert_same_results(whole, "out.h5")


def test_more_shards_than_the_soft_limit_on_open_files_are_merged(whole):
    copies = [shutil.copy(whole, f"{copy}.h5") for copy in range(40)]
    evoterra("merge", *copies, "-o", "out.h5", preexec_fn=limit_open_files(32))
    assert_same_results(whole, "out.h5")


def test_two_processes_on_one_output_do_no_damage(experiment, whole):
    command = [PROGRAM, "run", experiment, "-o", "out.h5", "--quiet", "--threads", "1"]
    processes = [subprocess.Popen(command) for _ in range(3)]
    assert [process.wait(120) for process in processes] == [0, 0, 0]
    assert_same_results(whole, "out.h5")


def test_three_shards_merge_into_the_file_of_one_process(experiment, whole):
    for index in range(3):
        evoterra("run", experiment, "--shard", f"{index}/3")
    shards = sorted(Path().glob("experiment.shard-*-of-3.h5"))
    assert [set(table(shard)["case"]) for shard in shards] == [{0, 1, 2, 3}] * 3
    assert [len(table(shard)) for shard in shards] == [5, 6, 5]
    assert "shard 1/3: 6 done, 0 failed, 0 left" in evoterra("status", shards[1]).stdout

    errors = evoterra("merge", *shards[:2], "lost.h5", "-o", "out.h5", code=1).stderr
    first_missing = table(shards[2])["run"][0]
    assert (
        "lost.h5: no such file" in errors and f"5 of 16 runs are missing: {first_missing}" in errors
    )
    assert "11 done, 0 failed, 5 left" in evoterra("status", "out.h5").stdout
    evoterra("merge", shards[2], shards[2], "-o", "out.h5")
    assert_same_results(whole, "out.h5")


@pytest.mark.parametrize("damage", ["a flipped bit", "cut short", "empty", "a lost plan"])
def test_a_damaged_shard_costs_a_merge_only_its_own_runs(experiment, whole, damage):
    for index in range(2):
        evoterra("run", experiment, "--shard", f"{index}/2", "-o", f"{index}.h5")
    intact = Path("1.h5").read_bytes()
    flipped = intact[:5000] + bytes([intact[5000] ^ 1]) + intact[5001:]
    damaged = {"a flipped bit": flipped, "cut short": intact[:9000]}.get(damage, b"")
    Path("1.h5").write_bytes(damaged)
    if damage == "a lost plan":
        Path("1.h5.parts").mkdir()
        Path("1.h5.parts/plan").write_bytes(b"evoter")

    errors = evoterra("merge", "0.h5", "1.h5", "-o", "out.h5", code=1).stderr
    cause = "is empty" if damage == "empty" else "damaged"
    assert re.search(f"left out 1.h5.*{cause}", errors) and "8 of 16 runs are missing" in errors
    assert list(table("out.h5")["id"]) == list(table("0.h5")["id"])
    assert Path("1.h5").read_bytes() == damaged
    evoterra("run", experiment, "-o", "out.h5")
    assert_same_results(whole, "out.h5")


def test_merge_refuses_a_shard_of_a_later_format(whole):
    with h5py.File(shutil.copy(whole, "newer.h5"), "r+") as file:
        file.attrs["format_version"] = 99
    assert "use a newer evoterra" in refusal("merge", whole, "newer.h5", "-o", "out.h5")


def test_merge_refuses_different_experiments(experiment, whole):
    evoterra("run", experiment, "-o", "other.h5", "--set", "stop.generations=4")
    assert "stop.generations is 4 there and 5 here" in refusal(
        "merge", whole, "other.h5", "-o", "out.h5"
    )
    assert not list(Path().glob("out.h5*"))


@pytest.mark.parametrize("shard", ["3/3", "1", "a/b", "0/0", "1/2/3"])
def test_a_bad_shard_is_refused(experiment, shard):
    assert "I from 0 to N - 1" in refusal("run", experiment, "--shard", shard)


def test_replay_needs_the_file_alone_and_notices_a_difference(experiment, whole):
    experiment.unlink()
    assert "run 6 " in evoterra("replay", whole, "--run", table(whole)["id"][6]).stdout
    assert "from 0 to 15" in refusal("replay", whole, "--run", 16)
    with h5py.File(whole, "r+") as file:
        for name, row, column in [("runs", 6, "evaluations"), ("generations", 0, "mean_size")]:
            changed = file[name][row]
            changed[column] += 1
            file[name][row] = changed
    assert "evaluations: stored" in evoterra("replay", whole, "--run", 6, code=1).stdout
    assert "/generations differ" in evoterra("replay", whole, "--run", 0, code=1).stdout


def test_the_python_example_of_the_docs_works(experiment):
    evoterra("run", experiment, "-o", "accessibility.h5")
    example = re.search(r"```python\n(.*?)```", (ROOT / "docs/results.md").read_text(), re.S)
    names = {}
    exec(example[1], names)
    assert names["runs"]["status"][0] == "done" and names["heights"].shape == (12, 16)

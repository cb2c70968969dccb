"""Runs and islands that wait for workers, and what is said of the workers' time."""

import json
import os
import re
import signal
import subprocess
from pathlib import Path

import pytest
from support.program import PROGRAM, assert_same_results, evoterra, table, wait_for
from support.workers import asked, with_workers

ONE_AT_A_TIME = {
    "algorithm": {"type": "random_search", "population": 1},
    "stop": {"generations": 3},
}


def run(path, *arguments, output="out.h5", **variables):
    return evoterra("run", path, "-o", output, *arguments, env=os.environ | variables).stderr


@pytest.mark.parametrize(
    "many",
    [
        {"repeats": 5},
        {"sweep": {"grid": {"problem.parameters.shift": [1, 2, 3, 4]}}},
        {"islands": {"count": 4, "migration": "none"}},
    ],
)
def test_one_thread_keeps_four_workers_busy_with_runs_or_islands_that_need_one(write_json, many):
    path = write_json({"problem": with_workers(4, on_failure="fail"), **ONE_AT_A_TIME, **many})
    run(path, "--threads", 1, MEET="4")
    assert len(set(asked())) == 4
    run(path, "--threads", 1, "--set", "problem.workers=1", output="one.h5")
    for name in ("runs", "generations"):
        ours, theirs = (
            table(file, name).drop(columns="seconds", errors="ignore")
            for file in ("out.h5", "one.h5")
        )
        assert ours.equals(theirs)


def test_runs_of_other_commands_wait_for_a_thread_and_are_all_computed(write_json):
    problem = with_workers(2)
    commands = [[*problem["command"], word] for word in "abc"]
    sweep = {"grid": {"problem.command": commands}}
    run(
        write_json({"problem": problem, **ONE_AT_A_TIME, "repeats": 3, "sweep": sweep}),
        "--threads",
        1,
    )
    assert list(table("out.h5").status) == ["done"] * 9
    assert len(asked()) == 9 * 4 and len(set(asked())) <= 3 * 2


def test_a_window_has_a_worker_for_each_thread_by_default(write_json):
    algorithm = {"type": "steady_state", "population": 3, "window": 6}
    path = write_json(
        {"problem": with_workers(None), "algorithm": algorithm, "stop": {"generations": 4}}
    )
    run(path, "--threads", 3, MEET="3")
    assert len(set(asked())) == 3
    run(path, "--threads", 1, output="one.h5")
    assert_same_results("out.h5", "one.h5")


def test_the_offspring_of_a_window_are_with_several_workers_at_once(write_json):
    # The first population's two answers come at once. The next wait until three are asked for.
    script = """while read genome; do
        echo >> requests
        if [ $(wc -l < requests) -gt 2 ]; then
            until [ $(wc -l < requests) -ge 5 ]; do sleep 0.01; done
        fi
        echo 1
    done"""
    problem = {"type": "command", "command": ["sh", "-c", script], "genome": {"length": 4}}
    problem |= {"workers": 3, "timeout": 20, "on_failure": "fail", "retries": 0}
    algorithm = {"type": "steady_state", "population": 2, "window": 3}
    algorithm["mutation"] = {"probability": 1}
    path = write_json({"problem": problem, "algorithm": algorithm, "stop": {"evaluations": 20}})
    run(path, "--threads", 1)
    assert list(table("out.h5").status) == ["done"]


def test_the_times_count_every_evaluation_and_outlast_a_resume_and_a_merge(write_json):
    content = {"problem": with_workers(2), "algorithm": {"population": 4, "elites": 0}}
    path = write_json({**content, "stop": {"generations": 8}, "checkpoint": 0.02})
    command = [PROGRAM, "run", path, "-o", "out.h5", "--quiet"]
    with subprocess.Popen(command, env=os.environ | {"SLEEP": "0.05"}) as program:
        wait_for(lambda: Path("asked").exists() and len(asked()) > 6)
        program.send_signal(signal.SIGINT)
    assert program.returncode == 75
    assert re.search(
        r"2 workers \d+% busy; evaluations: median", evoterra("status", "out.h5").stdout
    )

    assert "% busy" in run(path)
    evoterra("merge", "out.h5", "-o", "merged.h5")
    assert table("merged.h5", "timing").equals(table("out.h5", "timing"))
    timing = table("out.h5", "timing").iloc[0]
    counts = json.loads(timing.counts_by_seconds)
    assert sum(count for _, count in counts) >= table("out.h5").evaluations[0]
    assert sum(count for seconds, count in counts if seconds > 0.045) >= 4
    assert 4 * 0.05 <= timing.busy_seconds <= timing.offered_seconds
    assert timing.offered_seconds == pytest.approx(2 * timing.seconds_per_worker)


def test_idle_workers_draw_advice_in_the_progress_the_status_and_the_report(write_json):
    algorithm = {"type": "steady_state", "population": 2, "mutation": {"probability": 1}}
    content = {"problem": with_workers(8), "algorithm": algorithm, "stop": {"evaluations": 30}}
    advice = "Set algorithm.window to 64"
    assert f"{advice}, which changes" in run(write_json(content), SLEEP="0.05")
    assert advice in evoterra("status", "out.h5").stdout
    evoterra("report", "out.h5")
    assert advice in Path("out.html").read_text()


def test_a_problem_without_workers_has_no_times(write_json):
    assert "busy" not in run(write_json({"problem": "sphere", "stop": {"generations": 1}}))
    with pytest.raises(KeyError):
        table("out.h5", "timing")

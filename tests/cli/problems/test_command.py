"""The `command` problem, with workers that behave and workers that do not."""

import contextlib
import json
import os
import resource
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest
from support.program import (
    PROGRAM,
    READERS,
    assert_same_results,
    evoterra,
    is_running,
    refusal,
    table,
    wait_for,
)

WORKER = """\
import json, os, sys, time
with open("pids", "a") as file:
    print(os.getpid(), file=file)
for count, line in enumerate(sys.stdin):
    x = json.loads(line)
"""


@pytest.fixture
def experiment(write_json):
    """An experiment in a folder of its own. Its worker runs `lines` for each genome `x`."""

    def write(*lines, top=None, **problem):
        genome = {"type": "real", "length": 2, "bounds": [-5, 5]}
        command = [sys.executable, "-S", "worker.py"]
        content = {
            "problem": {"type": "command", "command": command, "genome": genome, **problem},
            "algorithm": {"population": 8},
            "stop": {"generations": 2},
            **(top or {}),
        }
        path = write_json(content, "my study/experiment.json")
        (path.parent / "worker.py").write_text(WORKER + "".join(f"    {one}\n" for one in lines))
        return path

    return write


def shell(script):
    return ["sh", "-c", script]


def answering_once_started(count):
    """A worker starts only while the others are busy, so none answers before all have started."""
    return f"""echo $$ >> pids; while [ $(wc -l < pids) -lt {count} ]; do sleep 0.01; done
               while read x; do echo 1; done"""


def score(path, *genomes, threads=1, code=0):
    text = "".join(json.dumps(genome) + "\n" for genome in genomes)
    process = evoterra("score", path, "--genomes", "-", "--threads", threads, input=text, code=code)
    return [json.loads(line) for line in process.stdout.splitlines()], process.stderr


def run(path, *arguments, output="out.h5", threads=1, code=0):
    return evoterra("run", path, "-o", output, "--threads", threads, *arguments, code=code).stderr


def started():
    path = Path("my study/pids")
    return [int(pid) for pid in path.read_text().split()] if path.exists() else []


@contextlib.contextmanager
def running(path):
    """The program, as a job of its own. A test that fails does not wait for it."""
    command = [PROGRAM, "run", path, "-o", "out.h5", "--threads", "1"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, start_new_session=True) as program:
        try:
            yield program
        finally:
            program.kill()


def test_each_key_that_is_left_out_gets_one_warning(experiment):
    answer = dict(fitness=1, objectivs=[1, 2], errors="none", metrics={"shape": [1]}, size=3)
    path = experiment(f"print(json.dumps({answer}))", workers=3, top={"repeats": 2})
    warnings = [line for line in run(path).splitlines() if "is left out" in line]
    assert len(warnings) == 3
    assert '"objectivs" is left out (did you mean "objectives"?)' in warnings[0]
    assert '"errors"' in warnings[1].split("(")[0] and '"shape"' in warnings[2]
    assert list(table("out.h5")["size"]) == [3, 3]


def test_ever_new_keys_do_not_flood_the_warnings(experiment):
    path = experiment("print(json.dumps({'fitness': 1, f'step {count}': 'done'}))")
    assert score(path, *[[1, 2]] * 50)[1].count("is left out") == 20


def test_score_gets_genomes_exactly_and_prints_the_metrics(experiment):
    path = experiment("print(json.dumps({'fitness': x[0], 'other': x[1]}))", maximize=True)
    scores, _ = score(path, [0.1 + 0.2, 5e-324], [-3, 1e300])
    assert scores == [{"fitness": 0.1 + 0.2, "other": 5e-324}, {"fitness": -3, "other": 1e300}]
    assert len(started()) == 1


def test_score_hands_over_bits_as_numbers_and_parameters_on_request(experiment):
    path = experiment(
        "assert x['genome'] == [0, 1, 1] and 0 <= x['seed'] < 2**53",
        "print(len(x['parameters']['text']))",
        genome={"type": "bits", "length": 3},
        request="object",
        parameters={"text": 'é"\n'},
    )
    assert score(path, [0, 1, 1])[0] == [{"fitness": 3}]


def test_score_passes_arguments_without_a_shell(experiment):
    word = "$(touch a); * 'b'"
    command = [sys.executable, "-S", "worker.py", word]
    path = experiment(f"print(int(sys.argv[1] == {word!r}))", command=command)
    assert score(path, [0, 0])[0] == [{"fitness": 1}]


@pytest.mark.parametrize(
    ("script", "fitness"),
    [
        (r"while read x; do printf '\357\273\277 7 \r\n\r\n'; done", 7),
        ("while read x; do echo NaN; done", None),
        ("while read x; do head -c 3000000 /dev/zero | tr '\\0' e >&2; echo 7; done", 7),
        ("read x; printf 7", 7),
    ],
)
def test_score_puts_up_with_untidy_workers(experiment, script, fitness):
    scores, errors = score(experiment(command=shell(script), on_failure="fail"), *[[1, 2]] * 3)
    assert scores == [{"fitness": fitness}] * 3
    assert "failed" not in errors
    assert len(errors) < 20_000


@pytest.mark.parametrize(
    ("script", "complaint"),
    [
        ("read x; echo oops >&2; exit 3", "exited with status 3 without an answer"),
        ("read x; sleep 60 & kill -KILL $$", "killed by signal 9"),
        ("exit 0", "before it read a genome"),
        ("read x; echo Starting", 'printed "Starting"'),
        (r"read x; printf '\377\033\0\n'", 'printed "\ufffd  "'),
        ("read x; exec cat /dev/zero", "more than 16 MiB"),
        ("read x; printf %02000d 0 | tr 0 [; echo", "nested more than 1000 deep"),
        ("yes 1", "out of step"),
        (r"while read x; do printf '1\n2\n'; done", 'printed "2" unasked'),
    ],
)
def test_score_says_how_a_worker_failed(experiment, script, complaint):
    _, errors = score(experiment(command=shell(script), on_failure="fail"), [1, 2], code=1)
    assert complaint in errors


@pytest.mark.parametrize(
    ("script", "advice"),
    [
        ("sed s/.*/1/", "flush"),
        ("sleep 60", "has not read"),
        ("read x; printf 1; sleep 60", "newline"),
        ("read x; yes ''", "flush"),
    ],
)
def test_score_says_why_a_worker_may_have_timed_out(experiment, script, advice):
    path = experiment(command=shell(script), on_failure="fail", timeout=0.5, retries=0)
    _, errors = score(path, [1, 2], code=1)
    assert "problem.timeout, 0.5 seconds" in errors
    assert advice in errors


def test_score_sends_a_genome_longer_than_a_pipe_holds(experiment):
    genome = {"type": "real", "length": 100_000}
    assert score(experiment("print(sum(x))", genome=genome), [0.5] * 100_000)[0] == [
        {"fitness": 50_000}
    ]
    path = experiment(command=["true"], genome=genome)
    assert "before it read a genome" in score(path, [0.5] * 100_000, code=1)[1]


def test_score_goes_on_after_many_bad_genomes_but_not_with_a_broken_command(experiment):
    script = 'while read x; do [ "$x" = [1,1] ] || exit 1; echo 7; {}; done'
    genomes = [[1, 1], *[[2, 2]] * 45, [1, 1]]
    scores, errors = score(experiment(command=shell(script.format(":"))), *genomes)
    assert [one["fitness"] for one in scores] == [7, *[None] * 45, 7]
    assert errors.count("failed attempt") < 15

    breaks = shell("[ -e broken ] && exit 1; " + script.format("touch broken"))
    assert "now always fails" in score(experiment(command=breaks), *genomes, code=1)[1]


@pytest.mark.parametrize(
    ("command", "advice"),
    [
        (["python3 worker.py"], "there is no shell"),
        (["worker.py"], '"./worker.py"'),
        (["./worker.py"], "chmod +x"),
        (["./absent"], "no such file"),
        ([], "the list is empty"),
        ("python3", "expected a list"),
    ],
)
def test_a_command_that_cannot_start_is_refused_before_any_work(experiment, command, advice):
    message = refusal("run", experiment(command=command), "-o", "out.h5")
    assert "problem.command" in message
    assert advice in message
    assert not list(Path().glob("out.h5*"))


def test_results_are_the_same_for_any_threads_and_workers(experiment):
    path = experiment(
        "print(sum(x['genome']) + x['seed'] / 2**53)",
        request="object",
        noisy=2,
        top={"repeats": 2, "islands": {"count": 2}},
    )
    run(path, output="one.h5")
    run(path, output="three.h5", threads=3)
    assert_same_results("one.h5", "three.h5")
    run(path, "--set", "problem.workers=4", "--set", "problem.retries=0", output="four.h5")
    columns = ["id", "best", "best_fitness", "fresh_fitness"]
    assert table("four.h5")[columns].equals(table("one.h5")[columns])


def test_a_flaky_worker_is_restarted_and_its_failures_are_shown_and_counted(experiment):
    run(experiment("print(sum(x))"), output="sound.h5")
    errors = run(experiment("assert count < 5, 'worn out'", "print(sum(x))"))
    assert "AssertionError: worn out" in errors
    sound, flaky = table("sound.h5").iloc[0], table("out.h5").iloc[0]
    assert flaky.best == sound.best
    assert sound.failures == 0
    assert flaky.failures == flaky.recovered_failures == (flaky.evaluations - 1) // 5 > 0


def test_a_failed_evaluation_scores_worst_or_fails_the_run(experiment):
    path = experiment(
        "assert x[0] < 0, open('crashes', 'a').write('x')", "print(x[0])", maximize=True, retries=0
    )
    run(path)
    result = table("out.h5").iloc[0]
    assert -5 <= result.best_fitness < 0
    assert result.failures == len((path.parent / "crashes").read_text()) > 0
    assert result.recovered_failures == 0
    errors = run(path, "--set", "problem.on_failure=fail", output="strict.h5", code=1)
    assert "AssertionError" in errors


def test_a_worker_that_always_fails_stops_the_run(experiment):
    errors = run(experiment(command=shell("read x; echo no licence >&2")), code=1)
    assert "always fails" in errors
    assert "no licence" in errors


def test_the_cases_of_a_sweep_share_their_workers(experiment):
    sweep = {"sweep": {"grid": {"problem.parameters.shift": list(range(12))}}}
    run(experiment("print(x['parameters']['shift'])", request="object", top=sweep), threads=2)
    assert list(table("out.h5").best_fitness) == list(range(12))
    assert len(started()) <= 2


def test_the_workers_of_a_swept_command_do_not_pile_up(experiment):
    commands = [[sys.executable, "-S", "worker.py", str(number)] for number in range(4)]
    living = "sum(os.path.exists(f'/proc/{int(pid)}') for pid in open('pids'))"
    run(experiment(f"print({living})", top={"sweep": {"grid": {"problem.command": commands}}}))
    assert list(table("out.h5").best_fitness) == [1, 1, 1, 1]


def test_more_workers_than_threads_work_at_once_and_may_finish_their_files(experiment):
    script = answering_once_started(4) + "; echo $$ >> finished"
    run(experiment(command=shell(script), workers=4, timeout=30, on_failure="fail"))
    assert len(started()) == len(Path("my study/finished").read_text().split()) == 4


def test_many_workers_get_past_a_low_soft_limit_on_open_files(experiment):
    def lower_limit():
        resource.setrlimit(resource.RLIMIT_NOFILE, (32, 256))

    script = answering_once_started(8)
    path = experiment(command=shell(script), workers=8, timeout=30, on_failure="fail")
    evoterra("run", path, preexec_fn=lower_limit)
    assert len(started()) == 8


def test_parameters_that_no_worker_is_sent_draw_one_warning(experiment):
    sweep = {"sweep": {"grid": {"problem.parameters.cost": [1, 2]}}}
    path = experiment("print(1)", top=sweep)
    assert run(path, "--dry-run").count("not sent problem.parameters") == 1
    assert "warning" not in run(path, "--dry-run", "--set", "problem.request=object")
    assert "warning" not in run(experiment("print(1)"), "--dry-run")


def test_a_changed_file_stops_a_resume_but_a_changed_timeout_does_not(experiment):
    path = experiment("print(1)", files=["worker.py"])
    run(path)
    run(path, "--set", "problem.timeout=77", "--set", "problem.workers=2")
    assert len(started()) == 1
    experiment("print(2)", files=["worker.py"])
    assert "worker.py" in run(path, code=2)


def test_only_a_trusting_replay_runs_the_command_of_a_results_file(experiment):
    run(experiment("print(sum(x))", top={"sweep": {"grid": {"algorithm.elites": [1, 2]}}}))
    for arguments in READERS:
        evoterra(*arguments)
    refusal("render", "out.h5", "--run", 0, "-o", "heights.npy")
    message = refusal("replay", "out.h5", "--run", 0)
    assert "worker.py" in message
    assert "--trust" in message
    assert len(started()) == 1
    assert "matches" in evoterra("replay", "out.h5", "--run", 0, "--trust").stdout


@pytest.mark.parametrize("sent", [signal.SIGKILL, signal.SIGINT, signal.SIGTERM])
def test_no_worker_or_child_of_one_outlives_the_program(experiment, sent):
    script = "trap '' TERM INT HUP; read x; sleep 60 & echo $$ $! >> pids; wait"
    with running(experiment(command=shell(script), workers=2)) as program:
        wait_for(lambda: len(started()) == 4)
        os.killpg(program.pid, sent)  # As a terminal does.
        _, errors = program.communicate(timeout=20)
    assert program.returncode == (-sent if sent == signal.SIGKILL else 75)
    assert b"failed attempt" not in errors
    wait_for(lambda: not any(map(is_running, started())))


def test_a_signal_to_the_whole_job_is_no_failure_and_the_run_resumes(experiment):
    path = experiment(
        "if count == 12 and os.path.exists('pause'): os.remove('pause'); time.sleep(60)",
        "print(sum(x))",
        retries=0,
    )
    run(path, output="undisturbed.h5")
    pause = path.parent / "pause"
    pause.touch()
    with running(path) as program:
        wait_for(lambda: not pause.exists())
        os.kill(started()[-1], signal.SIGTERM)
        time.sleep(0.1)
        program.terminate()
        assert program.wait(timeout=20) == 75
    run(path)
    assert_same_results("out.h5", "undisturbed.h5")

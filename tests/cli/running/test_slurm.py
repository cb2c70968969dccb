"""`slurm`: the script that it prints, and its jobs on a real Slurm."""

import json
import os
import re
import signal
import subprocess
from pathlib import Path

import h5py
import pytest
from support import mpi, slurm
from support.program import PROGRAM, assert_same_results, evoterra, refusal, table, wait_for
from support.workers import asked, with_workers

AWKWARD = """it's a "test" 100%j $(echo x) `echo y` *"""
SWEEP = {
    "problem": {"type": "sphere", "length": 5},
    "repeats": 3,
    "stop": {"generations": 10},
    "sweep": {"grid": {"algorithm.population": [10, 20]}},
}


@pytest.fixture(scope="module")
def cluster():
    if reason := slurm.unavailable():
        pytest.skip(reason)
    with slurm.running_cluster() as running:
        yield running


@pytest.fixture
def mock_sbatch(tmp_path):
    """An environment whose sbatch only notes its arguments and input, as job-N.json."""
    mock = tmp_path / "sbatch"
    mock.write_text(
        "#!/usr/bin/env python3\n"
        "import glob, json, sys\n"
        "if '--partition=none' in sys.argv: sys.exit('no such partition')\n"
        "number = len(glob.glob('job-*.json')) + 1\n"
        "json.dump([sys.argv[1:], sys.stdin.read()], open(f'job-{number}.json', 'w'))\n"
        "print(f'{number};cluster')\n"
    )
    mock.chmod(0o755)
    return {**os.environ, "PATH": f"{tmp_path}:{os.environ['PATH']}"}


def submit(cluster, *arguments):
    """The numbers of the array and of the merge."""
    process = evoterra("slurm", *arguments, "--submit", env=cluster.environment)
    return re.findall(r"job (\d+)", process.stdout)


def test_the_printed_script_hands_every_option_to_sbatch(write_json, mock_sbatch):
    experiment = write_json({**SWEEP, "name": AWKWARD + "\nEND"})
    Path("prologue").write_bytes(b"\xef\xbb\xbfcat <<END\r\nEND\r\nmodule load gcc")
    options = "--jobs 4 --at-once 2 --cores 8 --time 1-12 --memory 4G --partition p --account a"
    script = evoterra(
        *("slurm", experiment, "-o", "out.h5", *options.split(), "--prologue", "prologue"),
        *("--sbatch", "--qos=long", f"--sbatch=--comment={AWKWARD}"),
    ).stdout
    assert not Path("out.h5.shards").exists()
    subprocess.run(["sh"], input=script, text=True, env=mock_sbatch, check=True)

    (array, array_job), (merge, _) = (json.loads(Path(f"job-{n}.json").read_text()) for n in (1, 2))
    both = {"--time=1-12", "--mem=4G", "--partition=p", "--account=a", "--qos=long"}
    both.add(f"--comment={AWKWARD}")
    assert both | {"--array=0-3%2", "--cpus-per-task=8", "--signal=B:USR1@120"} <= set(array)
    assert f"--job-name={AWKWARD}\nEND" in array
    assert both | {"--dependency=afterany:1"} <= set(merge)
    assert "\ncat <<END\nEND\nmodule load gcc\n" in array_job


@pytest.mark.parametrize(
    ("time", "warning"),
    [("1", 15), ("4:00", 60), ("0:06:00", 90), ("0-0:2", 30), ("UNLIMITED", 120)],
)
def test_a_short_time_limit_gets_a_short_warning(write_json, time, warning):
    script = evoterra("slurm", write_json(SWEEP), "-o", "o.h5", "--jobs", 99, "--time", time).stdout
    assert f"--signal=B:USR1@{warning} " in script
    assert "--array=0-5 " in script


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("-o o.h5 --jobs 0", "--jobs: expected a whole number of at least 1"),
        ("-o o.h5 --jobs 2 --time 2h", "--time: expected MINUTES"),
        ("-o o.h5 --jobs 2 --time 1:2-3", "--time: expected MINUTES"),
        ("-o o.h5 --jobs 2 --time 1 --warning 60", "less than the 60 seconds"),
        ("-o o.h5 --jobs 2 --sbatch qos=long", "expected an option"),
        ("-o o.h5 --jobs 2 --sbatch=--array=1", "set by --jobs"),
        ("-o o.h5 --jobs 2 --prologue none", "none: cannot read"),
        ("-o o.h5 --jobs 2 --set problem.lenght=1", 'did you mean "length"?'),
        ("-o o.h5", "give --jobs N for an array of shards, or --nodes N"),
        ("-o o.h5 --nodes 0", "--nodes: expected a whole number of at least 1"),
        ("-o o.h5 --nodes 1 --at-once 2", "--at-once: needs --jobs"),
        ("-o o.h5 --jobs 2 --launcher mpirun", "--launcher: needs --nodes"),
        ("-o nowhere/o.h5 --jobs 2", "cannot be written"),
    ],
)
def test_what_cannot_work_is_refused_before_it_is_queued(write_json, options, message):
    assert message in refusal("slurm", write_json(SWEEP), *options.split())


def test_a_job_extends_its_output(write_json, mock_sbatch):
    experiment = write_json(SWEEP)
    evoterra("run", experiment, "-o", "o.h5")
    longer = (experiment, "--set", "stop.generations=20", "-o")
    assert "With --extend" in refusal("slurm", *longer, "o.h5", "--nodes", 1)
    assert "Move it away" in refusal("slurm", *longer, "o.h5", "--jobs", 2, "--extend")
    options = ("--nodes", 1, "--launcher", "env", "--extend", "--submit")
    evoterra("slurm", *longer, "o.h5", *options, env=mock_sbatch)
    job = json.loads(Path("job-1.json").read_text())[1]
    subprocess.run(["bash", "-c", job], check=True, capture_output=True)
    evoterra("run", *longer, "whole.h5")
    assert_same_results("o.h5", "whole.h5")


@pytest.mark.parametrize("earlier", ["o.h5", "o.h5.shards/shard-1.h5"])
def test_earlier_results_that_a_job_would_refuse_are_refused_at_once(write_json, earlier):
    experiment = write_json(SWEEP)
    Path("o.h5.shards").mkdir()
    evoterra("run", experiment, "-o", earlier, "--shard", "0/1" if earlier == "o.h5" else "1/2")
    command = ("slurm", experiment, "-o", "o.h5", "--jobs", 2)
    assert "--allow-different-build" not in evoterra(*command, "--set", "repeats=4").stdout
    message = refusal(*command, "--set", "seed=2")
    assert f"{earlier}: holds a different experiment: seed is 1 there and 2 here" in message

    with h5py.File(earlier, "r+") as file:
        file.attrs["commit"] = "0ld"
    assert "commit 0ld" in refusal(*command)
    script = evoterra(*command, "--allow-different-build").stdout
    assert script.count(" --allow-different-build") == 2

    Path(earlier).write_text("three years of notes")
    assert "is not a results file" in refusal(*command)


def test_a_refusal_by_sbatch_is_a_failure(write_json, mock_sbatch):
    arguments = ("slurm", write_json(SWEEP), "-o", "o.h5", "--jobs", 2, "--partition", "none")
    assert "no such partition" in evoterra(*arguments, "--submit", env=mock_sbatch, code=1).stderr


def test_a_job_whose_prologue_uses_up_its_time_is_not_requeued_for_ever(write_json, mock_sbatch):
    Path("prologue").write_text("kill -s USR1 $$")
    arguments = (write_json(SWEEP), "-o", "o.h5", "--jobs", 1, "--prologue", "prologue")
    evoterra("slurm", *arguments, "--submit", env=mock_sbatch)
    _, job = json.loads(Path("job-1.json").read_text())
    # With no PATH, the job cannot reach a real scontrol.
    process = subprocess.run(["/bin/bash", "-c", job], env={"PATH": ""}, capture_output=True)
    assert process.returncode == 1
    assert b"raise --time" in process.stderr


@pytest.mark.parametrize(
    ("answers", "generations"),
    [
        ([0], 100),
        ([2, 1, 0], 100),  # Some scores of the first generation are all that is new.
        ([4, 0], 100),  # A generation is.
        ([4, 0], 0),  # A finished run is.
    ],
)
def test_a_shard_is_requeued_only_if_it_has_saved_new_work(
    write_json, mock_sbatch, answers, generations
):
    """In each attempt, the worker gives so many answers, and then hangs."""
    worker = """
        while read x; do
          left=$(cat left); [ $left -gt 0 ] || { touch hangs; sleep 100; }
          echo $((left - 1)) > left; sleep 0.05; echo 1
        done"""
    genome = {"type": "real", "length": 2, "bounds": [0, 1]}
    content = {
        "problem": {"type": "command", "command": ["sh", "-c", worker], "genome": genome},
        "algorithm": {"population": 4},
        "stop": {"generations": generations},
        "repeats": 2,
    }
    arguments = (write_json(content), "-o", "o.h5", "--jobs", 1, "--submit")
    evoterra("slurm", *arguments, env=mock_sbatch)
    _, job = json.loads(Path("job-1.json").read_text())
    Path("scontrol").write_text('#!/bin/sh\necho "$@" >> requeued\n')
    Path("scontrol").chmod(0o755)
    Path("requeued").touch()
    task = {"SLURM_ARRAY_JOB_ID": "7", "SLURM_ARRAY_TASK_ID": "0", "SLURM_CPUS_PER_TASK": "1"}
    for count in answers:
        Path("left").write_text(str(count))
        Path("hangs").unlink(missing_ok=True)
        with subprocess.Popen(
            ["bash", "-c", job], env=mock_sbatch | task, stderr=subprocess.PIPE, text=True
        ) as shard:
            wait_for(Path("hangs").exists)
            shard.send_signal(signal.SIGUSR1)
            errors = shard.communicate(timeout=60)[1]
        assert shard.returncode == (75 if count > 0 else 1)
    assert Path("requeued").read_text() == "requeue 7_0\n" * (len(answers) - 1)
    assert "raise --time" in errors


def test_an_array_gives_the_tables_of_one_process_whatever_the_names(cluster, write_json):
    experiment = write_json(SWEEP, f"{AWKWARD}/{AWKWARD}.json")
    output = f"{AWKWARD}/{AWKWARD}.h5"
    overrides = ("--set", f"name={AWKWARD}", "--set", 'algorithm.selection={"size": 3}')
    resources = ("--cores", 2, "--memory", "100M", "--partition", "other", "--time", 5)
    array, merge = submit(cluster, experiment, "-o", output, "--jobs", 3, *overrides, *resources)
    cluster.drain()

    assert cluster.job(merge)["JobState"] == "COMPLETED"
    assert cluster.job(f"{array}_1")["CPUs/Task"] == "2"
    assert "6 of 6 runs are done" in Path(f"{output}.shards/merge.log").read_text()
    evoterra("run", experiment, "-o", "alone.h5", *overrides)
    assert_same_results(output, "alone.h5")


def test_the_merge_names_what_a_failed_shard_left_out_and_a_second_try_adds_it(cluster, write_json):
    Path("prologue").write_text('[ "$SLURM_ARRAY_TASK_ID" != 1 ] || exit 3')
    arguments = (write_json(SWEEP), "-o", "out.h5", "--jobs", 3)
    _, merge = submit(cluster, *arguments, "--prologue", "prologue")
    cluster.drain()
    assert cluster.job(merge)["JobState"] == "FAILED"
    log = Path("out.h5.shards/merge.log").read_text()
    assert "shard-1.h5: no such file" in log
    assert "2 of 6 runs are missing" in log
    assert len(table("out.h5")) == 4

    submit(cluster, *arguments)
    cluster.drain()
    evoterra("run", arguments[0], "-o", "alone.h5")
    assert_same_results("out.h5", "alone.h5")


def test_a_cancelled_shard_saves_its_work_and_stays_stopped(cluster, write_json):
    experiment = write_json({"problem": "sphere", "stop": {"seconds": 100}, "checkpoint": 0.05})
    array, _ = submit(cluster, experiment, "-o", "out.h5", "--jobs", 1)
    wait_for(lambda: any(Path("out.h5.shards").glob("**/*.checkpoint")))
    cluster.ask("scancel", array)
    cluster.drain()
    assert cluster.job(array)["JobState"] == "CANCELLED"
    assert "the work so far is saved" in Path("out.h5.shards/shard-0.log").read_text()


def test_a_shard_near_its_time_limit_checkpoints_and_requeues_itself(cluster, write_json):
    # The last shard has the long run: its job's number is also that of the whole array.
    grid = {"stop.generations": [1, 8000]}
    experiment = write_json({"problem": "sphere", "sweep": {"grid": grid}})
    Path("prologue").write_text("set -eu")
    options = ("-o", "out.h5", "--jobs", 2, "--time", 10, "--prologue", "prologue")
    array, merge = submit(cluster, experiment, *options, "--set", "checkpoint=0.05")
    task, log = f"{array}_1", Path("out.h5.shards/shard-1.log")

    # Slurm looks at time limits twice a minute. The run is held until then, to spare the processor.
    wait_for(lambda: any(Path("out.h5.shards").glob("shard-1.h5.parts/**/*.checkpoint")))
    processes = re.findall(r"^\d+", cluster.ask("scontrol", "listpids", array), re.MULTILINE)
    (program,) = (int(p) for p in processes if Path(f"/proc/{p}/comm").read_text() == "evoterra\n")
    os.kill(program, signal.SIGSTOP)
    cluster.ask("scontrol", "update", f"JobId={task}", "TimeLimit=2")
    wait_for(lambda: "time limit is near" in log.read_text())
    os.kill(program, signal.SIGCONT)

    wait_for(lambda: cluster.job(task)["JobState"] == "PENDING")
    assert cluster.job(merge)["JobState"] == "PENDING"
    assert "interrupted; the work so far is saved" in log.read_text()
    # Slurm would keep a requeued job waiting for two minutes. It must wait a little: a node refuses
    # a job that starts in the very second in which its last credential was revoked.
    cluster.ask("scontrol", "update", f"JobId={task}", "TimeLimit=10", "StartTime=now+4")
    cluster.drain()

    assert [cluster.job(f"{array}_{shard}")["Restarts"] for shard in (0, 1)] == ["0", "1"]
    evoterra("run", experiment, "-o", "alone.h5", "--set", "checkpoint=0.05")
    assert_same_results("out.h5", "alone.h5")


def srun(cluster, *arguments):
    """What two tasks print to standard error."""
    command = ["srun", "--ntasks=2", *map(str, arguments)]
    variables = cluster.environment | mpi.LOCAL_SETTINGS
    process = subprocess.run(command, env=variables, capture_output=True, text=True, timeout=120)
    assert process.returncode == 0, process.stderr
    return process.stderr


def test_plain_srun_warns_unless_each_task_has_a_shard(cluster, write_json):
    experiment = write_json(SWEEP)
    assert "did not connect" in srun(cluster, PROGRAM, "run", experiment, "-o", "whole.h5")
    script = '"$0" run "$1" --shard $SLURM_PROCID/2 -o part$SLURM_PROCID.h5'
    assert "evoterra:" not in srun(cluster, "sh", "-c", script, PROGRAM, experiment)
    evoterra("merge", "part0.h5", "part1.h5", "-o", "merged.h5")
    assert_same_results("merged.h5", "whole.h5")


def test_srun_with_pmix_shares_a_sweep_whose_workers_use_mpi(cluster, write_json, mpi_worker):
    genome = {"type": "bits", "length": 2}
    problem = {"type": "command", "command": [mpi_worker], "genome": genome, "on_failure": "fail"}
    errors = srun(cluster, "--mpi=pmix", PROGRAM, "run", write_json({**SWEEP, "problem": problem}))
    assert errors.count("6 of 6 runs are done") == 1
    assert "did not connect" not in errors
    assert list(table("experiment.h5").best_fitness) == [1] * 6


def test_each_shard_of_an_array_may_have_nodes_and_a_launcher(write_json, mock_sbatch, mpirun):
    options = ("--jobs", 2, "--nodes", 3, "--launcher", "mpirun --bind-to none", "--submit")
    evoterra("slurm", write_json(SWEEP), "-o", "o.h5", *options, env=mock_sbatch)
    (array, job), (merge, _) = (json.loads(Path(f"job-{n}.json").read_text()) for n in (1, 2))
    assert {"--array=0-1", "--nodes=3", "--ntasks-per-node=1"} <= set(array)
    assert "--nodes=1" in merge
    assert "\nmpirun --bind-to none \\\n" in job and "--shard" in job


def test_one_run_on_two_nodes_requeues_itself_and_changes_no_bit(cluster, write_json, mpirun):
    content = {"problem": with_workers(1), "algorithm": {"population": 8}}
    experiment = write_json({**content, "stop": {"generations": 10}})
    settings = "".join(f"export {name}={value}\n" for name, value in mpi.LOCAL_SETTINGS.items())
    # Both nodes are this machine. The first attempt is too slow to finish.
    settings += "export OMPI_MCA_btl=self,tcp OMPI_MCA_btl_tcp_if_include=lo MEET=2\n"
    Path("prologue").write_text(settings + "[ -e asked ] || export SLEEP=0.3")
    output = f"{AWKWARD}.h5"
    options = ("--nodes", 2, "--partition", "other", "--time", 10, "--prologue", "prologue")
    (job,) = submit(cluster, experiment, "-o", output, *options)
    wait_for(lambda: Path("asked").exists() and len(asked()) > 3)
    assert cluster.job(job)["NodeList"] == "node,second"

    cluster.ask("scancel", "--batch", "--signal=USR1", job)  # As Slurm does near the limit.
    wait_for(lambda: cluster.job(job)["JobState"] == "PENDING")
    cluster.ask("scontrol", "update", f"JobId={job}", "StartTime=now+2")
    cluster.drain()
    assert (cluster.job(job)["JobState"], cluster.job(job)["Restarts"]) == ("COMPLETED", "1")
    assert "2 workers" in Path(f"{output}.log").read_text()
    evoterra("run", experiment, "-o", "alone.h5")
    assert_same_results(output, "alone.h5")

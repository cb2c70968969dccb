"""What all commands share: help, usage errors, standard output and the check of the processor."""

import platform
import re
import shutil
import subprocess

import pytest
from support.program import PROGRAM, evoterra, refusal


def test_every_command_has_a_help():
    commands = re.findall(r"^  (\S+(?: \S+)?)  ", evoterra("--help").stdout, re.MULTILINE)
    assert {"score", "list", "schema"} <= set(commands)
    for command in commands:
        assert evoterra(*command.split(), "-h").stdout.startswith(f"Usage: evoterra {command}")


def test_the_version_names_the_commit():
    assert re.match(r"evoterra \d+\.\d+\.\d+ \(commit \w+", evoterra("--version").stdout)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("", "Usage: evoterra COMMAND"),
        ("scroe", 'unknown command "scroe" (did you mean "score"?'),
        ("sco", 'unknown command "sco"'),
        ("score e.json --genome g", 'unknown option "--genome" (did you mean "--genomes"?'),
        ("score e.json --genomes g -x", 'unknown option "-x"'),
        ("score e.json", "--genomes is missing"),
        ("score --genomes g", "EXP.json is missing"),
        ("score e.json f.json --genomes g", 'unexpected argument "f.json"'),
        ("score e.json --genomes g --genomes h", "--genomes is given twice"),
        ("score e.json --genomes", "--genomes"),
        ("score e.json --genomes --threads 2", "--genomes needs a value"),
        ("score e.json --genomes g --threads -1", 'from 1 to 4096, but found "-1"'),
        ("score e.json --genomes g --threads=1.5", "--threads: expected a whole number"),
        ("score e.json --genomes g --threads 2x", "--threads: expected a whole number"),
        ("list --markdown=no", "--markdown"),
    ],
)
def test_bad_usage_is_named(arguments, message):
    assert message in refusal(*arguments.split())


@pytest.mark.parametrize("command", ["--version", "schema"])
def test_output_that_cannot_be_written_is_a_failure(command):
    with open("/dev/full", "w") as full:
        assert "cannot write to standard output" in evoterra(command, stdout=full, code=1).stderr


@pytest.mark.parametrize("processor", ["Nehalem", "IvyBridge", "Haswell"])
def test_an_older_processor_gets_a_message_and_no_illegal_instruction(processor):
    if platform.machine() != "x86_64" or not shutil.which("qemu-x86_64"):
        pytest.skip("needs qemu-user on x86-64")
    command = ["qemu-x86_64", "-cpu", processor, PROGRAM, "list"]
    process = subprocess.run(command, capture_output=True, text=True, timeout=60)
    is_portable = b"needs an x86-64-v3" not in PROGRAM.read_bytes()
    if processor == "Haswell" or is_portable:
        assert process.returncode == 0, process.stderr
    else:
        assert process.returncode == 1
        assert "-DEVOTERRA_PORTABLE=ON" in process.stderr

"""Runs the manual's shell and Python blocks. docs/testing.md says what a new block may need."""

import json
import re
from pathlib import Path

import pytest
from manual.exceptions import EXCEPTIONS
from manual.reader import Reader, commands_in
from support import mpi
from support.manual import PAGES, blocks_of, save_files_of, text_of
from support.program import ROOT, evoterra

NO_COMMANDS = {"", "text", "json", "jsonc", "cpp", "cmake"}

# Of mpirun, srun, sbatch, pip and scripts/.
FOREIGN_OPTIONS = {
    "--bind-to",
    "--mpi",
    "--qos",
    "--config-settings",
    "--elevation",
    "--quick",
    "--print",
}


def pieces_of(block):
    return commands_in(block.text) if block.language == "sh" else [block.text]


def is_excepted(page, language, code):
    return any(one.covers(page, language, code) for one in EXCEPTIONS)


def is_experiment(block):
    """Whether it is a whole experiment, and names no plug-in or command that it would need."""
    try:
        keys = json.loads(re.sub(r"(?m)(^|\s)//.*", "", block.text))
    except ValueError:
        return False
    return (
        block.language in ("json", "jsonc")
        and "problem" in keys
        and "plugins" not in keys
        and '"command"' not in block.text
    )


@pytest.mark.parametrize("page", PAGES)
def test_the_commands_of_a_page_work(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    reader = Reader()
    save_files_of(page)
    for file in Path().glob("*.json"):
        reader.supply(file.read_text("utf-8"))
    for block in blocks_of(page):
        pieces = [code for code in pieces_of(block) if not is_excepted(page, block.language, code)]
        if is_experiment(block):
            reader.supply(block.text)
            Path("shown.json").write_text(block.text, "utf-8")
            evoterra("run", "shown.json", "--dry-run")
        elif block.language in NO_COMMANDS or not pieces:
            continue
        elif block.language == "python":
            reader.run_python(block.text)
        else:
            assert block.language == "sh", f"nothing runs a block of {block.language}"
            if "mpirun" in block.text and not mpi.is_built_in():
                pytest.skip("this build has no MPI")
            reader.run_shell(pieces)


@pytest.mark.parametrize("page", PAGES)
def test_a_block_without_a_language_hides_no_command(page):
    for block in blocks_of(page):
        is_synopsis = re.search(r"\[--\w+", block.text)
        if block.language in ("", "text") and not is_synopsis:
            assert not re.match(r"(\$ )?(build/)?evoterra \w|scripts/|import ", block.text)


def test_every_exception_is_needed_and_names_its_test_or_a_reason():
    pieces = [
        (page, block.language, code)
        for page in PAGES
        for block in blocks_of(page)
        for code in pieces_of(block)
    ]
    for one in EXCEPTIONS:
        assert any(one.covers(*piece) for piece in pieces), one
        assert bool(one.test) != bool(one.reason), one
        if one.test:
            file, name = one.test.split("::")
            assert f"def {name}(" in (ROOT / "tests" / file).read_text("utf-8"), one


def test_every_option_in_the_text_is_one_of_the_program():
    commands = re.findall(r"(?m)^  (\w+(?: \w+)?)  ", evoterra("--help").stdout)
    helps = "".join(evoterra(*command.split(), "--help").stdout for command in commands)
    known = {"--help", *re.findall(r"--\w[\w-]*", helps), *FOREIGN_OPTIONS}
    for page in PAGES:
        spans = " ".join(re.findall(r"(?<!`)`([^`\n]+)`(?!`)", text_of(page)))
        assert set(re.findall(r"(?<![\w-])--\w[\w-]*", spans)) - known == set(), page

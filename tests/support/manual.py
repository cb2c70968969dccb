"""The pages of the manual, and their blocks of code."""

import os
import re
import subprocess
from pathlib import Path
from typing import NamedTuple

from support.program import ROOT

PAGES = ["README.md", *sorted(str(page.relative_to(ROOT)) for page in ROOT.glob("docs/**/*.md"))]

FENCED = re.compile(r"^( *)```(\w*)\n(.*?)^\1```", re.DOTALL | re.MULTILINE)


class Block(NamedTuple):
    language: str
    text: str


def text_of(page):
    return (ROOT / page).read_text("utf-8")


def blocks_of(page):
    return [
        Block(language, re.sub(f"(?m)^{indent}", "", text))
        for indent, language, text in FENCED.findall(text_of(page))
    ]


def code_of(page, language):
    return "\n".join(block.text for block in blocks_of(page) if block.language == language)


def save_files_of(page):
    """Writes each block that starts with a file's name, as in `// sweep.json`, to that file."""
    for block in blocks_of(page):
        if name := re.match(r"// (\S+\.json)\n", block.text):
            Path(name[1]).write_text(block.text, "utf-8")


def follow_tutorial(page, programs):
    """Runs a tutorial with the `evoterra` and `python` of that folder, and returns its output."""
    save_files_of(page)
    environment = {"PATH": f"{programs}{os.pathsep}{os.environ['PATH']}"}
    output = ""
    for language, command in [("sh", ["bash", "-ec"]), ("python", [programs / "python", "-c"])]:
        if code := code_of(page, language):
            process = subprocess.run(
                [*command, code], env=environment, capture_output=True, text=True, check=False
            )
            assert process.returncode == 0, (page, process.stderr)
            output += process.stdout
    return output

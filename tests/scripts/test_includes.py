"""Includes that Debian 12's libraries forgive, and others do not."""

import re

import pytest
from support.program import ROOT


@pytest.mark.parametrize(
    ("use", "headers"),
    [
        ("fmt::join", "ranges"),  # From fmt 11.
        ("fmt::format_to", "format|ranges"),  # Or Clang's program does not link.
    ],
)
def test_a_file_that_uses_a_part_of_fmt_includes_its_header(use, headers):
    folders = [path.parent for path in ROOT.glob("*/CMakeLists.txt")]
    files = [path for folder in folders for path in folder.rglob("*.[ch]pp")]
    users = {path: text for path in files if use in (text := path.read_text())}
    assert users
    assert not [path for path, text in users.items() if not re.search(f"<fmt/({headers}).h>", text)]

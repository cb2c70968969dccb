"""The one script behind results/."""

import re
import subprocess
import sys

from studies.__main__ import STUDIES
from support.program import PROGRAM, ROOT

RESULTS = ROOT / "results"


def reproduce(folder, *arguments):
    folders = ["--runs", folder / "runs", "--output", folder]
    command = [sys.executable, "-m", "studies", "--program", PROGRAM, *folders, *arguments]
    return subprocess.run(command, cwd=ROOT / "scripts", capture_output=True, encoding="utf-8")


def test_every_file_of_the_results_is_a_page_of_a_study_or_a_file_on_one():
    written = {"README.md"}
    for study, pages in STUDIES.items():
        for name in pages:
            text = (RESULTS / f"{name}.md").read_text("utf-8")
            assert text.endswith(f"Written by `scripts/reproduce {study}`.\n")
            written |= {f"{name}.md", *re.findall(r"!\[.*\]\((.*)\)", text)}
            written |= set(re.findall(r"\]\(([\w-]+\.(?:txt|tex))\)", text))
    assert {path.name for path in RESULTS.iterdir()} == written


def test_a_study_gives_the_page_that_is_kept_but_for_its_times(tmp_path):
    def without_times(folder):
        text = (folder / "mountains.md").read_text("utf-8")
        return re.sub(r"(\| \d\.\d{3} )\| \d+\.\d{3} ", r"\1", text)

    assert reproduce(tmp_path, "mountains").returncode == 0
    assert without_times(tmp_path) == without_times(RESULTS)
    assert (tmp_path / "mountains-5.png").is_file()
    assert "(mountains.md)" in (tmp_path / "README.md").read_text("utf-8")


def test_an_unknown_study_is_refused_before_any_is_run(tmp_path):
    refused = reproduce(tmp_path, "mountains", "errosion")
    assert refused.returncode == 2
    assert "no study 'errosion'" in refused.stderr and "erosion" in refused.stderr
    assert not list(tmp_path.iterdir())


def test_a_run_that_fails_stops_the_study_with_the_programs_own_message(tmp_path):
    (tmp_path / "runs").mkdir()
    (tmp_path / "runs" / "islands.h5").write_text("not results")
    stopped = reproduce(tmp_path, "islands")
    assert stopped.returncode == 2
    assert "islands.h5" in stopped.stderr and "Traceback" not in stopped.stderr
    assert not (tmp_path / "islands.md").exists()

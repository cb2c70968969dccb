"""The name by which a sweep tells one build from another."""

import re
import subprocess

from support.program import ROOT


def test_each_edit_of_the_code_names_another_build_and_no_other_edit_does(tmp_path):
    def run(*command):
        subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)

    def commit_after_writing(name, text):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
        script = ROOT / "cmake" / "DescribeBuild.cmake"
        run("cmake", f"-DSOURCE={tmp_path}", "-DOUTPUT=build.cpp", "-P", script)
        return re.search(r'return {"", "(.*?)"', (tmp_path / "build.cpp").read_text())[1]

    other = commit_after_writing("gp/src/old.cpp", "another")
    archive = commit_after_writing("gp/src/old.cpp", "0")
    assert re.fullmatch("unknown-[0-9a-f]{8}", archive) and archive != other
    assert commit_after_writing("experiments/papers/sweep.json", "0") == archive

    run("git", "init")
    run("git", "add", "gp", "experiments")
    run("git", "-c", "user.name=test", "-c", "user.email=", "commit", "--no-gpg-sign", "-m", "0")

    clean = commit_after_writing("experiments/papers/sweep.json", "1")
    assert re.fullmatch("[0-9a-f]{12}", clean)
    edits = [(f"gp/src/{name}.cpp", text) for name in ["old", "new"] for text in "12"]
    edited = {commit_after_writing(*edit) for edit in edits}
    assert len(edited) == 4 and all(name.startswith(f"{clean}-dirty-") for name in edited)

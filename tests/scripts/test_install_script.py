"""scripts/install on a machine whose package tools are stand-ins that install nothing."""

import re
import shutil
import subprocess

import pytest
from support.program import ROOT

TOOLS = {
    "dpkg-query": '[[ " $MISSING " == *" ${@: -1} "* ]] || echo installed',
    "apt-get": 'echo "apt-get $*" >>calls; [[ -z $ABSENT || " $* " != *" $ABSENT "* ]]',
    "sudo": 'echo "sudo $*" >>calls; exit 1',
    "id": 'if [[ $1 == -u ]]; then echo "$USER_ID"; else echo users; fi',
}


@pytest.fixture
def install(tmp_path):
    copy = tmp_path / "my copy"
    shutil.copytree(ROOT / "scripts", copy / "scripts")
    tools = tmp_path / "tools"
    tools.mkdir()
    for name in ("bash", "dirname", "env", "paste", "sort"):
        (tools / name).symlink_to(shutil.which(name))
    for name, code in TOOLS.items():
        (tools / name).write_text(f"#!/usr/bin/env bash\n{code}\n")
        (tools / name).chmod(0o755)

    def run(missing, user=0, without=(), **variables):
        """The exit status, what it said, and the packages that it asked apt-get for."""
        for name in without:
            (tools / name).unlink()
        (copy / "calls").write_text("")
        variables |= {"PATH": str(tools), "MISSING": missing, "USER_ID": str(user)}
        command = [copy / "scripts" / "install", "build"]
        process = subprocess.run(command, env=variables, capture_output=True, text=True)
        asked = re.findall(r"--no-install-recommends (.*)", (copy / "calls").read_text())
        return process.returncode, process.stderr, " ".join(asked).split()

    return run


def test_only_what_is_missing_is_installed(install):
    assert install("") == (0, "", [])
    status, _, asked = install("libfmt-dev libgdal-dev")
    assert (status, asked) == (0, ["libfmt-dev", "libgdal-dev"])
    assert install("libfmt-dev", EVOTERRA_NO_INSTALL="1") == (0, "", [])


@pytest.mark.parametrize("without", [[], ["sudo"], ["apt-get"]])
def test_a_user_who_cannot_install_is_told_what_to_ask_for(install, without):
    status, said, asked = install("libfmt-dev libgdal-dev", user=1000, without=without)
    assert (status, asked) == (1, [])
    assert "  apt-get install libfmt-dev libgdal-dev\n" in said


def test_a_user_who_lacks_only_optional_packages_goes_on(install):
    assert install("libgdal-dev", user=1000) == (0, "Going on without libgdal-dev (GeoTIFF)\n", [])


def test_a_package_that_the_system_lacks_stops_the_build_only_if_it_is_required(install):
    status, said, asked = install("libgdal-dev libtinygltf-dev", ABSENT="libgdal-dev")
    assert (status, asked) == (0, ["libgdal-dev", "libtinygltf-dev"])
    assert "Going on without libgdal-dev" in said and "without libtinygltf" not in said
    assert install("libfmt-dev", ABSENT="libfmt-dev")[0] == 1

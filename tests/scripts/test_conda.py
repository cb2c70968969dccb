"""A build takes its libraries from where its compiler comes from."""

import os
import re
import subprocess

import pytest
from support.program import ROOT

PROJECT = """
cmake_minimum_required(VERSION 3.22)
project(probe NONE)
include("${MODULE}")
find_package(only_in_conda QUIET)
find_path(system_header stdio.h)
message(NOTICE "found <${only_in_conda_FOUND}> <${system_header}>")
"""


@pytest.fixture
def found(tmp_path):
    """With a conda environment first in PATH: whether its package and /usr/include are found."""
    for folder in ("bin", "conda-meta", "lib/cmake/only_in_conda"):
        (tmp_path / "conda" / folder).mkdir(parents=True)
    (tmp_path / "conda/lib/cmake/only_in_conda/only_in_condaConfig.cmake").touch()
    (tmp_path / "CMakeLists.txt").write_text(PROJECT)
    environment = {"PATH": f"{tmp_path}/conda/bin:{os.environ['PATH']}"}

    def configure(compiler, *options):
        command = ["cmake", "-GNinja", "-B", "build", f"-DMODULE={ROOT}/cmake/Conda.cmake"]
        command += [f"-DCMAKE_CXX_COMPILER={compiler}", *options]
        process = subprocess.run(
            command, cwd=tmp_path, env=environment, capture_output=True, text=True, check=True
        )
        package, header = re.search("found <(.*)> <(.*)>", process.stderr).groups()
        return package == "1", header == "/usr/include"

    return configure


def test_condas_compiler_gets_nothing_of_the_system(found, tmp_path):
    version = subprocess.run(["cmake", "--version"], capture_output=True, text=True, check=True)
    if " 3.22." in version.stdout:
        pytest.skip("needs CMake 3.23, as environment.yml does")
    assert found(tmp_path / "conda/bin/c++") == (True, False)


def test_the_systems_compiler_gets_nothing_of_conda(found):
    assert found("/usr/bin/c++") == (False, True)


def test_a_prefix_that_the_user_names_is_searched_all_the_same(found, tmp_path):
    assert found("/usr/bin/c++", f"-DCMAKE_PREFIX_PATH={tmp_path}/conda") == (True, True)

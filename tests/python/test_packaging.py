import platform
import re
import shutil
import sys
import sysconfig
import zipfile
from os import environ
from pathlib import Path

import pytest
from support.installed import call
from support.manual import PAGES, follow_tutorial
from support.package import python
from support.program import PROGRAM, ROOT

PIP = [sys.executable, "-m", "pip", "--disable-pip-version-check"]


def option(name):
    return re.search(rf"^{name}:\w+=(.*)", (ROOT / "build/CMakeCache.txt").read_text(), re.M)[1]


def wheel_from_git(folder):
    """With the ordinary build's flags and relative paths, the compiler's cache has most of it."""
    source = folder / "source"
    shutil.copytree(ROOT, source, ignore=shutil.ignore_patterns(".*", "build", "*.h5*"))
    shutil.copy(ROOT / ".gitignore", source)
    git = ["git", "-C", source, "-c", "user.name=test", "-c", "user.email=test@example.org"]
    for words in (["init"], ["add", "."], ["commit", "--no-gpg-sign", "-m", "Copy"]):
        call(*git, *words)
    shared = ("CMAKE_CXX_COMPILER", "EVOTERRA_WERROR", "EVOTERRA_PORTABLE")
    variables = {
        "TMPDIR": str(folder),
        "CCACHE_BASEDIR": str(folder),
        "CCACHE_NOHASHDIR": "1",
        "SKBUILD_BUILD_DIR": "build",
        "SKBUILD_CMAKE_DEFINE": ";".join(f"{name}={option(name)}" for name in shared),
    }
    offline = ["--no-build-isolation", "--no-deps", "--no-index", "--no-cache-dir"]
    call(*PIP, "wheel", *offline, f"git+{source.as_uri()}", env=environ | variables)
    (wheel,) = folder.glob("*.whl")
    return wheel


def test_a_wheel_from_a_git_url_gives_the_package_and_the_command(tmp_path):
    wheel = wheel_from_git(tmp_path)
    shutil.rmtree(tmp_path / "source")
    names = {Path(name) for name in zipfile.ZipFile(wheel).namelist()}
    assert {Path("evoterra/py.typed"), Path("evoterra/_core.pyi")} <= names
    assert not [name for name in names if name.suffix in (".a", ".hpp", ".cpp", ".cmake")]

    call(sys.executable, "-m", "venv", "--without-pip", "fresh")
    fresh = tmp_path / "fresh" / "bin"
    (packages,) = Path("fresh").glob("lib/python*/site-packages")
    (packages / "dependencies.pth").write_text(sysconfig.get_path("purelib"))
    call(*PIP, "--python", fresh / "python", "install", "--no-index", wheel)

    clean = {"env": {"PATH": environ["PATH"]}}
    example = shutil.copy(ROOT / "docs/examples/python/sowing.py", ".")
    assert "fresh_fitness" in call(fresh / "python", example, **clean)
    assert "done" in call(fresh / "evoterra", "status", "sowing.h5", **clean)
    for page in PAGES:
        assert "tutorials" not in page or follow_tutorial(page, fresh)
    assert wheel.name.split("-")[1] in call(PROGRAM, "--version").split()
    assert "libmpi" not in call("ldd", fresh / "evoterra", *packages.glob("evoterra/*.so"))
    where = "import evoterra; print(evoterra.__file__)"
    for folder in (ROOT, ROOT / "python"):
        assert "fresh" in call(fresh / "python", "-c", where, cwd=folder, **clean)


def test_a_failed_build_names_packages_that_the_project_lists():
    advice = re.search(r"apt-get install(.*?)\n\n", (ROOT / "pyproject.toml").read_text(), re.S)[1]
    listed = re.findall(r"^\S+", (ROOT / "scripts/packages/build.txt").read_text(), re.M)
    assert set(advice.replace("\\", "").split()) <= set(listed)


def test_unknown_kernels_fail_the_import():
    process = python("-c", "import evoterra", before=["env", "EVOTERRA_KERNELS=sse"])
    assert 'ImportError: EVOTERRA_KERNELS: "sse" is no instruction set' in process.stderr


def test_an_older_processor_gets_an_import_error():
    if platform.machine() != "x86_64" or not shutil.which("qemu-x86_64"):
        pytest.skip("needs qemu-user on x86-64")
    process = python("-c", "import evoterra", before=["qemu-x86_64", "-cpu", "Nehalem"])
    if option("EVOTERRA_PORTABLE") == "ON":
        assert process.returncode == 0, process.stderr
    else:
        assert process.returncode == 1
        assert "ImportError: evoterra: this build needs an x86-64-v3" in process.stderr

"""Follows a page of the manual as its reader would, in a folder like the checkout."""

import json
import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

from support import mpi
from support.program import PROGRAM, ROOT
from support.world import serving, skip_if_not_built

PROGRAMS = Path(__file__).with_name("bin")
USUAL_SERVER = "http://127.0.0.1:8080"


def written(content):
    return f"echo {shlex.quote(json.dumps(content))} > {{}}"


RASTER = "evoterra render --program 'multiply(0.1,myNoise(x,y))' --size 48 -o {}"
TERRAINS = "evoterra run experiments/papers/accessibility.json -o {}"
SWEEP = written({"problem": "sphere", "repeats": 20, "stop": {"generations": 2}})

# The files that pages take for granted, each with a command that writes it to {}.
GIVEN = {
    **dict.fromkeys(["valley.tif", "valley.asc", "survey.tif", "coast.asc", "hills.png"], RASTER),
    **dict.fromkeys(["accessibility.h5", "out.h5"], TERRAINS),
    **dict.fromkeys(["sweep.json", "costly.json"], SWEEP),
    "design.json": written({"problem": "sphere", "stop": {"evaluations": 1000}}),
    "bbob.h5": "evoterra run experiments/examples/bbob.json -o {}",
    "pendulum.csv": "cp experiments/examples/pendulum.csv {}",
    "valley.csv": r"printf 'calm,hill\nhill,steep\n' > {}",
    "N39W105.hgt": f"head -c {2 * 1201 * 1201} /dev/zero > {{}}",
}


def commands_in(text):
    """A command goes on after a backslash or a pipe at the end of a line."""
    return [command for command in re.split(r"(?<![\\|])\n", text) if command.strip()]


class Reader:
    def __init__(self):
        self._names = {"__name__": "__main__"}
        paths = [PROGRAMS, Path(sys.executable).parent, os.environ["PATH"]]
        self._environment = {
            **os.environ,
            **mpi.LOCAL_SETTINGS,
            "OMPI_MCA_rmaps_base_oversubscribe": "1",
            "PRTE_MCA_prte_set_default_slots": "8",  # The same for Open MPI 5.
            "EVOTERRA_PROGRAM": str(PROGRAM),
            "PATH": os.pathsep.join(map(str, paths)),
            "PYTHONPATH": str(ROOT / "build" / "python"),
        }
        for folder in ("experiments/examples", "experiments/papers", "docs/examples", "results"):
            shutil.copytree(ROOT / folder, folder)
        shutil.copytree(PROGRAMS, "build")
        Path("scripts").mkdir()
        shutil.copy(ROOT / "scripts" / "quickstart", "scripts")
        Path("scripts/build").symlink_to(shutil.which("true"))

    def supply(self, code):
        """Makes the given files that the code names, unless it writes them itself."""
        for name, command in GIVEN.items():
            first = re.search(rf"(-o |> )?(?<![\w/.-]){re.escape(name)}\b", code)
            if first and not first[1] and not Path(name).exists():
                self._bash(command.replace("{}", name))

    def run_python(self, code):
        self.supply(code)
        exec(code, self._names)

    def run_shell(self, commands):
        """`world serve` does not return, so it comes last. Every server takes a free port."""
        servers = [command for command in commands if "evoterra world serve" in command]
        script = "\n".join(command for command in commands if command not in servers)
        self.supply("\n".join(commands))
        if USUAL_SERVER in script:
            with serving() as server:
                self._bash(script.replace(USUAL_SERVER, f"http://127.0.0.1:{server.port}"))
        else:
            self._bash(script)
        for command in servers:
            with serving(*shlex.split(command, comments=True)[3:]) as server:
                server.get("/api/worlds/main/chunks/0/0.json?lod=4")

    def _bash(self, script):
        strict_curl = """curl() { command curl --fail --noproxy '*' "$@"; }\n"""
        process = subprocess.run(
            ["bash", "-euxo", "pipefail", "-c", strict_curl + script],
            env=self._environment,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            timeout=300,
            check=False,
        )
        if process.returncode != 0:
            skip_if_not_built(process.stderr.splitlines()[-1])
        assert process.returncode == 0, process.stderr

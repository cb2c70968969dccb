"""Runs the papers' experiments, and writes their pages and pictures.

Finished runs are kept, so the same command resumes.
"""

import argparse
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory

from studies import accessibility, bbob, contents, islands, land
from studies.erosion import conclusions, example, fast, fast_choices, tables
from studies.generators import landscapes, mountains
from studies.lab import ROOT, Lab
from studies.markdown import document

# For each study, the names of its pages and what makes them. The quick ones come first.
STUDIES: dict[str, dict[str, Callable[[Lab], list[str]]]] = {
    "landscapes": {"landscapes": landscapes.page},
    "mountains": {"mountains": mountains.page},
    "accessibility": {"accessibility": accessibility.page},
    "islands": {"islands": islands.page},
    "bbob": {"bbob": bbob.page},
    "land": {"land": land.page},
    "fast-erosion": {"fast-erosion": fast.page, "fast-erosion-choices": fast_choices.page},
    "erosion": {
        "erosion-example": example.page,
        "erosion-tables": tables.page,
        "erosion-conclusions": conclusions.page,
    },
}


def options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="scripts/reproduce", description=__doc__)
    names = ", ".join(STUDIES)
    parser.add_argument("studies", nargs="*", metavar="STUDY", help=f"of {names}; by default all")
    for flag, default, meaning in [
        ("--program", "build/evoterra", "an evoterra to use in place of building one"),
        ("--runs", "build/results", "the folder of HDF5 files"),
        ("--output", "results", "the folder of pages"),
    ]:
        parser.add_argument(flag, type=Path, default=ROOT / default, help=f"{meaning} ({default})")
    parser.add_argument(
        "--elevation", type=Path, help="a folder of elevation files, for land and fast-erosion"
    )
    chosen = parser.parse_args()
    if chosen.elevation and not chosen.elevation.is_dir():
        parser.error(f"there is no folder {chosen.elevation}")
    for study in chosen.studies:
        if study not in STUDIES:
            parser.error(f"no study {study!r}; there are {names}")
    if not chosen.program.is_file():
        parser.error(f"there is no program {chosen.program}")
    return chosen


def write(path: Path, blocks: list[str], command: str) -> None:
    path.write_text(document([*blocks, f"Written by `{command}`."]), encoding="utf-8")
    print(path, flush=True)


def reproduce(chosen: argparse.Namespace) -> None:
    chosen.runs.mkdir(parents=True, exist_ok=True)
    chosen.output.mkdir(parents=True, exist_ok=True)
    with TemporaryDirectory() as scratch:
        lab = Lab(
            chosen.program.resolve(), chosen.runs, chosen.output, Path(scratch), chosen.elevation
        )
        for study in chosen.studies or STUDIES:
            for name, page in STUDIES[study].items():
                write(lab.pages / f"{name}.md", page(lab), f"scripts/reproduce {study}")
    write(chosen.output / "README.md", contents.page(chosen.output, STUDIES), "scripts/reproduce")


def main() -> int:
    try:
        reproduce(options())
    except KeyboardInterrupt:
        print("Interrupted. The same command resumes.", file=sys.stderr)
        return 75
    except subprocess.CalledProcessError as error:
        # The program has given the cause.
        print(f"Stopped at: {' '.join(map(str, error.cmd))}", file=sys.stderr)
        return max(error.returncode, 1)
    except OSError as error:
        print(f"scripts/reproduce: {error}", file=sys.stderr)
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())

"""Writes results/landscapes.md and results/mountains.md, with their pictures.

.venv/bin/python scripts/reproduce_generators.py
"""

import argparse
from pathlib import Path
from tempfile import TemporaryDirectory

from generator_study import landscapes, mountains
from generator_study.studio import Studio

ROOT = Path(__file__).resolve().parents[1]
PAGES = {"landscapes": landscapes.page, "mountains": mountains.page}


def main() -> None:
    parser = argparse.ArgumentParser(description="Reproduces the papers on the two generators.")
    parser.add_argument("--only", choices=PAGES, action="append", help="write just this page")
    parser.add_argument("--program", type=Path, default=ROOT / "build" / "evoterra")
    parser.add_argument("--output", type=Path, default=ROOT / "results", help="the pages' folder")
    arguments = parser.parse_args()
    if not arguments.program.is_file():
        parser.error(f"there is no {arguments.program}; run scripts/build first")

    arguments.output.mkdir(parents=True, exist_ok=True)
    with TemporaryDirectory() as scratch:
        studio = Studio(arguments.program.resolve(), Path(scratch), arguments.output)
        for name in arguments.only or PAGES:
            blocks = [*PAGES[name](studio), "Written by `scripts/reproduce_generators.py`."]
            path = arguments.output / f"{name}.md"
            path.write_text("\n\n".join(blocks) + "\n", encoding="utf-8")
            print(path)


if __name__ == "__main__":
    main()

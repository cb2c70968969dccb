"""Runs the experiments on erosion networks, and writes results/erosion*.md and islands.md.

    .venv/bin/python scripts/reproduce_erosion.py

Runs that are finished are kept in the folder of HDF5 files, so the same command resumes.
"""

import argparse

from erosion_study import conclusions, example, islands, tables
from erosion_study.lab import open_lab

PAGES = {
    "erosion-tables": tables.page,
    "erosion-conclusions": conclusions.page,
    "erosion-example": example.page,
    "islands": islands.page,
}


def main() -> None:
    parser = argparse.ArgumentParser(description="Reproduces the study of erosion networks.")
    parser.add_argument("--only", choices=PAGES, action="append", help="write just this page")
    lab, arguments = open_lab(parser)
    for name in arguments.only or PAGES:
        blocks = [*PAGES[name](lab), "Written by `scripts/reproduce_erosion.py`."]
        path = arguments.output / f"{name}.md"
        path.write_text("\n\n".join(blocks) + "\n", encoding="utf-8")
        print(path)


if __name__ == "__main__":
    main()

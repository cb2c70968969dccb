"""Runs the generators, and saves small pictures."""

import re
import resource
import subprocess
from dataclasses import dataclass
from io import BytesIO
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import NDArray
from PIL import Image

SIDE = 48


@dataclass
class Studio:
    program: Path
    scratch: Path
    output: Path

    def generate(self, *arguments: object) -> str:
        command = [str(self.program), "generate", *map(str, arguments)]
        return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout

    def densities(self, classes: int, entropy: float, *options: object) -> NDArray[np.float64]:
        """The edges for each cell of 50 maps. The first map is left as `first_map`."""
        printed = self.generate(
            *("landscape", "--size", SIDE, "--classes", classes, "--entropy", entropy, *options),
            *("--count", 50, "-o", self.scratch / "map.png"),
        )
        return np.array(re.findall(r"total edge (\d+)", printed), dtype=np.float64) / SIDE**2

    def first_map(self) -> NDArray[np.uint8]:
        with Image.open(self.scratch / "map_000.png") as picture:
            return np.asarray(picture.convert("RGB"))

    def mountains(self, *options: object) -> NDArray[np.float64]:
        self.generate("mountains", *options, "-o", self.scratch / "heights.npy")
        return np.asarray(np.load(self.scratch / "heights.npy"), dtype=np.float64)

    def mountain_seconds(self, *options: object) -> float:
        """The least processor time of the whole command."""

        def spent() -> float:
            usage = resource.getrusage(resource.RUSAGE_CHILDREN)
            return usage.ru_utime + usage.ru_stime

        times = []
        for _ in range(5):
            start = spent()
            self.mountains(*options)
            times.append(spent() - start)
        return min(times)

    def save(self, figure: Figure, name: str, description: str) -> str:
        """Returns the Markdown that shows the picture."""
        full = BytesIO()
        figure.savefig(full, format="png", dpi=80, bbox_inches="tight")
        with Image.open(full) as picture:
            small = picture.convert("RGB").quantize(128, Image.Quantize.FASTOCTREE)
            small.save(self.output / f"{name}.png", optimize=True)
        return f"![{description}]({name}.png)"


def table(header: list[str], rows: list[list[str]]) -> str:
    return "\n".join(f"| {' | '.join(row)} |" for row in [header, ["---"] * len(header), *rows])

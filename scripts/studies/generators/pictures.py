from io import BytesIO

from matplotlib.figure import Figure
from PIL import Image

from studies.lab import Lab


def save(lab: Lab, figure: Figure, name: str, description: str) -> str:
    """Writes a small PNG beside the pages, and returns the Markdown that shows it."""
    full = BytesIO()
    figure.savefig(full, format="png", dpi=80, bbox_inches="tight")
    with Image.open(full) as picture:
        small = picture.convert("RGB").quantize(128, Image.Quantize.FASTOCTREE)
        small.save(lab.pages / f"{name}.png", optimize=True)
    return f"![{description}]({name}.png)"

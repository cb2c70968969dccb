"""A page is a list of blocks: headings, tables, pictures and paragraphs."""

import textwrap
from collections.abc import Iterable, Sequence


def table(heads: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [heads, ["---"] * len(heads), *rows]
    return "\n".join("| " + " | ".join(map(str, line)) + " |" for line in lines)


def document(blocks: Iterable[str]) -> str:
    """Paragraphs are filled to 100 columns."""

    def laid_out(block: str) -> str:
        if block.startswith(("#", "|", "![")):
            return block
        return textwrap.fill(" ".join(block.split()), 100, break_on_hyphens=False)

    return "\n\n".join(map(laid_out, blocks)) + "\n"

"""Puts findings into docs/performance.md, between its marks, and leaves the rest as it is."""

import re
import textwrap
from collections.abc import Sequence

from findings import Findings, Race, duration, table, times

HEADER = ["Work", "Peer", "Peer's time", "Ours", "Faster by", "Target"]
OLDER = "†"


def verdict(race: Race) -> str:
    if race.target is None:
        return ""
    target = f"{race.target:g}×"
    if race.ratio >= race.target:
        return target
    is_hidden = times(race.ratio) == times(race.target)  # By the rounding of the ratio.
    return f"{target}, **missed**" + (f" ({race.ratio:.4g}×)" if is_hidden else "")


def row(race: Race, topic: str) -> list[str]:
    ratio = times(race.ratio) if race.ratio >= 1 else f"**{times(race.ratio)}**"
    spent = [duration(race.peer_seconds), duration(race.our_seconds)]
    return [f"[{race.work}](#{topic})", race.peer, *spent, ratio, verdict(race)]


def wrapped(text: str) -> str:
    """Paragraphs are filled to 100 columns; tables, lists and code stay."""
    return "\n\n".join(
        block
        if block.startswith(("|", "- ", "```", "#"))
        else textwrap.fill(" ".join(block.split()), 100, break_on_hyphens=False)
        for block in re.split(r"\n\n+", text.strip())
    )


def section(topic: str, findings: Findings) -> str:
    return f'## <a id="{topic}"></a>{findings.title}\n\n{wrapped(findings.text)}'


def block_of(page: str, name: str) -> re.Match[str]:
    found = re.search(f"<!-- {name} -->\n(.*?)<!-- /{name} -->", page, re.DOTALL)
    if found is None:
        raise ValueError(f"the page lacks the lines <!-- {name} --> and <!-- /{name} -->")
    return found


def with_block(page: str, name: str, text: str) -> str:
    start, end = block_of(page, name).span(1)
    return f"{page[:start]}\n{text}\n\n{page[end:]}"


def kept_rows(lines: list[str], topic: str, lacking: Sequence[str]) -> list[str]:
    """Those of instruction sets that were not measured anew, marked as older."""
    link = f"](#{topic})"
    kept = [line for line in lines if any(f", {name}{link}" in line for name in lacking)]
    return [line.replace(f"{link} |", f"{link} {OLDER} |") for line in kept]


def with_findings(page: str, topics: list[str], topic: str, findings: Findings) -> str:
    """The rows of other topics stay, and all stand in the order of `topics`."""
    lines = block_of(page, "headline")[1].splitlines()
    new = table(HEADER, [row(race, topic) for race in findings.races]).splitlines()
    new += kept_rows(lines, topic, findings.lacking)
    rows = [
        line
        for name in topics
        for line in (new if name == topic else lines)
        if f"](#{name}) " in line
    ]
    page = with_block(page, "headline", "\n".join([table(HEADER, []), *rows]))
    return with_block(page, topic, section(topic, findings))


def with_machine(page: str, topic: str, description: str) -> str:
    """Names the machine at the end of a topic's new section, and lists those that are named."""
    listed = re.findall(r"^- Machine (\d+): (.*)$", block_of(page, "machine")[1], re.MULTILINE)
    numbers = {text: int(number) for number, text in listed}
    numbers.setdefault(description, max(numbers.values(), default=0) + 1)
    note = "Measured on [machine {}](#machines)."
    own = block_of(page, topic)[1].strip()
    page = with_block(page, topic, f"{own}\n\n{note.format(numbers[description])}")
    lines = [f"- Machine {n}: {text}" for text, n in numbers.items() if note.format(n) in page]
    return with_block(page, "machine", "\n".join(lines))

"""What a topic of the benchmark finds, and how figures are written."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Race:
    """A row of the headline table: the same work, timed on both sides in one run."""

    work: str
    peer: str
    peer_seconds: float
    our_seconds: float
    target: float | None = None

    @property
    def ratio(self) -> float:
        return self.peer_seconds / self.our_seconds


@dataclass(frozen=True)
class Findings:
    """`text` is a section of Markdown without its heading: the method, and the details."""

    title: str
    text: str
    races: Sequence[Race] = field(default_factory=tuple)
    lacking: Sequence[str] = ()  # Instruction sets that could not be measured here.


class AnswersDiffer(Exception):
    """The two sides did not do the same work, so their times say nothing."""


def require(agreed: bool, difference: str) -> None:
    if not agreed:
        raise AnswersDiffer(difference)


def digits(value: float) -> str:
    """Two or three significant digits, as a noisy machine allows."""
    if value >= 9.95:
        return f"{value:,.0f}"
    return f"{value:.1f}" if value >= 1.95 else f"{value:#.3g}" if value >= 1 else f"{value:#.2g}"


def duration(seconds: float) -> str:
    for unit, size in (("s", 1.0), ("ms", 1e-3), ("µs", 1e-6)):
        if seconds >= size:
            return f"{digits(seconds / size)} {unit}"
    return f"{digits(seconds / 1e-9)} ns"


def times(ratio: float) -> str:
    return f"{digits(ratio)}×"


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    def line(cells: Sequence[object]) -> str:
        return "| " + " | ".join(str(cell) for cell in cells) + " |"

    return "\n".join([line(header), "|---" * len(header) + "|", *map(line, rows)])

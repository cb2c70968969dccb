"""Shows a sweep's progress: in a notebook, on a terminal, or in a log."""

import html
import os
import sys
import time
from typing import Any

from ._arguments import one_of

_CELLS = 20


class ProgressBar:
    """This one draws nothing. A text is empty until a run is computed."""

    _latest = (0.0, "")
    _due = 0.0  # Nothing is drawn before this time.

    def show(self, share: float, text: str) -> None:
        if text and (share, text) != self._latest and time.monotonic() >= self._due:
            self._latest = (share, text)
            self._draw(share, text)

    def close(self, share: float, text: str) -> None:
        if text:
            self._draw_last(share, text)

    def _draw(self, share: float, text: str) -> None:
        pass

    def _draw_last(self, share: float, text: str) -> None:
        self._draw(share, text)


def progress_bar(wanted: bool | None) -> ProgressBar:
    if one_of("progress", wanted, [True, False, None]) is False:
        return ProgressBar()
    if _is_in_a_notebook():
        return _NotebookBar(stays=bool(wanted))
    if not wanted or sys.stderr is None:
        return ProgressBar()
    is_terminal = sys.stderr.isatty() and os.environ.get("TERM") != "dumb"
    return _TerminalBar() if is_terminal else _LogLines()


def _is_in_a_notebook() -> bool:
    ipython = sys.modules.get("IPython")
    return hasattr(ipython and ipython.get_ipython(), "kernel")


def _as_line(share: float, text: str) -> str:
    return f"[{'#' * int(_CELLS * share):-<{_CELLS}}] {text}"


class _NotebookBar(ProgressBar):
    """Plain HTML, which needs no widgets. Unless it stays, it appears only after a second."""

    def __init__(self, stays: bool) -> None:
        self._stays = stays
        self._due = time.monotonic() + (0 if stays else 1)
        self._handle: Any = None

    def _draw(self, share: float, text: str) -> None:
        bar = f'<progress value="{share:.3f}"></progress> {html.escape(text)}'
        self._display({"text/html": bar, "text/plain": _as_line(share, text)})

    def _draw_last(self, share: float, text: str) -> None:
        if self._stays:
            self._draw(share, text)
        elif self._handle:
            self._display({"text/html": "", "text/plain": ""})

    def _display(self, forms: dict[str, str]) -> None:
        if self._handle:
            self._handle.update(forms, raw=True)
        else:
            self._handle = sys.modules["IPython.display"].display(forms, raw=True, display_id=True)


class _TerminalBar(ProgressBar):
    def _draw(self, share: float, text: str) -> None:
        width = os.get_terminal_size(sys.stderr.fileno()).columns or 80
        print(f"\r{_as_line(share, text)[: width - 1]}\x1b[K", end="", file=sys.stderr, flush=True)

    def _draw_last(self, share: float, text: str) -> None:
        self._draw(share, text)
        print(file=sys.stderr)


class _LogLines(ProgressBar):
    """Ever rarer, so that a sweep of days leaves a short log."""

    def __init__(self) -> None:
        self._began = time.monotonic()
        self._due = self._began + 2

    def _draw(self, share: float, text: str) -> None:
        now = time.monotonic()
        self._due = now + min(max((now - self._began) / 4, 2), 600)
        print(text, file=sys.stderr, flush=True)

import pty
import re
import sys
import time
import types

import evoterra
import numpy as np
import pytest
from support.package import vectors

SWEEP = {**vectors(), "repeats": 2}


def on_a_terminal(monkeypatch, **options):
    reader, writer = pty.openpty()
    with open(reader, "rb", buffering=0) as screen, open(writer, "w") as stream:
        with monkeypatch.context() as patch:
            patch.setenv("TERM", "xterm")
            patch.setattr(sys, "stderr", stream)
            evoterra.run(SWEEP, np.sum, **options)
        print("end", file=stream, flush=True)
        text = b""
        while not text.endswith(b"end\r\n"):
            text += screen.read(4096)
    return text.decode().removesuffix("end\r\n")


def test_a_terminal_gets_a_bar_only_on_request(monkeypatch):
    assert on_a_terminal(monkeypatch) == ""
    drawn = on_a_terminal(monkeypatch, progress=True)
    assert re.search(r"\r\[#{20}\] 2/2 runs, \d+s\x1b\[K\r\n$", drawn)
    assert drawn.count("\n") == 1


def test_a_log_gets_plain_lines(capsys):
    evoterra.run(SWEEP, np.sum, progress=True)
    printed = capsys.readouterr()
    assert printed.out == ""
    assert re.fullmatch(r"([ -~]+\n)*2/2 runs, \d+s\n", printed.err)


@pytest.fixture
def shown(monkeypatch):
    """What a stand-in for a Jupyter kernel is asked to display."""
    shown = []

    def display(forms, raw, display_id=None):
        shown.append(forms["text/html"])
        return types.SimpleNamespace(update=display)

    shell = types.SimpleNamespace(kernel=None)
    monkeypatch.setitem(sys.modules, "IPython", types.SimpleNamespace(get_ipython=lambda: shell))
    monkeypatch.setitem(sys.modules, "IPython.display", types.SimpleNamespace(display=display))
    return shown


def test_a_notebook_shows_a_long_sweep_unasked_and_then_clears_the_bar(shown):
    def wait_for_the_bar(now):
        time.sleep(0.05)
        return any("generation" in text for text in shown)

    evoterra.run(vectors(generations=600), np.sum, callback=wait_for_the_bar)
    under_way = r'<progress value="0\.\d+"></progress> 0/1 runs.*; run 0: gen'
    assert any(re.match(under_way, text) for text in shown)
    assert shown[-1] == ""


def test_a_notebook_keeps_a_bar_that_was_asked_for(shown):
    evoterra.run(SWEEP, np.sum, progress=False)
    assert shown == []
    evoterra.run(SWEEP, np.sum, progress=True)
    assert shown[-1].startswith('<progress value="1.000"></progress> 2/2 runs')

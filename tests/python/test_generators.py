"""`landscape` and `mountains` against the command line."""

import json

import evoterra
import numpy as np
import pytest
from support import program


def test_a_landscape_is_that_of_the_command_line(tmp_path):
    options = "--size 48x60 --classes 5 --entropy 1.2 --total-edge 2000 --seed 3 --count 2"
    program.evoterra("generate", "landscape", *options.split(), "-o", tmp_path / "a.npy")
    written = [np.load(tmp_path / name) for name in ("a_000.npy", "a_001.npy")]
    wish = {"entropy": 1.2, "total_edge": 2000, "seed": 3}
    np.testing.assert_array_equal(evoterra.landscape((48, 60), 5, **wish), written[0])
    np.testing.assert_array_equal(evoterra.landscape((48, 60), 5, count=2, **wish), written)


def test_mountains_are_those_of_the_command_line(tmp_path):
    tables = {"dunes": {"values": [0, 1], "probabilities": [[1, 2], [3, 1]]}}
    layout = [["dunes", "steep"]]
    (tmp_path / "tables.json").write_text(json.dumps(tables))
    (tmp_path / "layout.json").write_text(json.dumps(layout))
    start = "generate mountains --tables tables.json --parent columns --seed 2 -o a.npy"
    for options, wish in {
        "--layout layout.json": {"layout": np.array(layout)},
        "--tiles 3 --starting-height 9": {"tiles": 3, "starting_height": 9},
        "--type hill --tile-size 8": {"type": "hill", "tile_size": 8},
    }.items():
        program.evoterra(*start.split(), *options.split(), cwd=tmp_path)
        heights = evoterra.mountains(tables=tables, parent="columns", seed=2, **wish)
        np.testing.assert_array_equal(heights, np.load(tmp_path / "a.npy"))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: evoterra.landscape(48, 2, entropy=1), "from 0 to 0.693147"),
        (lambda: evoterra.landscape(48, 2), "needs an entropy"),
        (lambda: evoterra.mountains("hil"), 'did you mean "hill"'),
        (lambda: evoterra.mountains(layout=["calm"]), "rows of names"),
        (lambda: evoterra.mountains(tiles=2, layout=[["calm"]]), "either a layout"),
        (lambda: evoterra.mountains("hill", tables={"hill": {"value": [1]}}), "'values' or"),
        (lambda: evoterra.mountains("hill", tables={"hill": {"values": "a"}}), "list of numbers"),
    ],
)
def test_bad_arguments_are_named(call, message):
    with pytest.raises(evoterra.InputError, match=message):
        call()

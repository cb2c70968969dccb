"""The generators of `evoterra generate`, with the same bits for the same seed."""

from collections.abc import Mapping, Sequence
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._arguments import both, integer, number, one_of, refuse

_MOST = 2**53 - 1


def landscape(
    size: int | Sequence[int],
    classes: int,
    *,
    entropy: float | None = None,
    total_edge: int | None = None,
    epsilon: float | None = None,
    count: int | None = None,
    seed: int = 0,
) -> NDArray[np.int32]:
    """A map of classes with this entropy in nats, this number of unlike neighbours, or both.

    `size` is one number or (rows, columns). With `count`, so many different maps are stacked along
    a first axis. A target out of reach raises InputError, with the range that can be reached.
    """
    rows, columns = (integer("size", side, 1, 2**31) for side in both("size", size))
    maps = _core.landscapes(
        rows,
        columns,
        integer("classes", classes, 1, 4096),
        None if entropy is None else number("entropy", entropy),
        None if total_edge is None else integer("total_edge", total_edge, 0, _MOST),
        None if epsilon is None else number("epsilon", epsilon),
        integer("seed", seed, 0, _MOST),
        1 if count is None else integer("count", count, 1, 10**6),
    )
    return maps.reshape(rows, columns) if count is None else maps


def _types(tables: Mapping[str, Mapping[str, ArrayLike]]) -> list[tuple[str, Any, Any]]:
    types: dict[str, dict[str, Any]] = {
        name: {"values": values, "probabilities": probabilities}
        for name, values, probabilities in _core.paper_types()
    }
    if not isinstance(tables, Mapping):
        refuse("tables", "a dictionary from the names of types to their tables", tables)
    for name, given in tables.items():
        if not isinstance(name, str) or not isinstance(given, Mapping):
            refuse("tables", "a name with its 'values' and 'probabilities'", {name: given})
        own = types.setdefault(name, {"values": [], "probabilities": []})
        for key, content in given.items():
            is_list = one_of(f"tables[{name!r}]", key, list(own)) == "values"
            try:
                array = np.asarray(content, dtype=np.float64)
            except (TypeError, ValueError):
                array = np.zeros(())
            if array.ndim != (1 if is_list else 2):
                expected = "a list of numbers" if is_list else "a square table of numbers"
                refuse(f"tables[{name!r}][{key!r}]", expected, content)
            own[key] = array.tolist()
    return [(name, own["values"], own["probabilities"]) for name, own in types.items()]


def mountains(
    type: str | None = None,
    *,
    tiles: int | None = None,
    layout: Sequence[Sequence[str]] | NDArray[np.str_] | None = None,
    tile_size: int = 16,
    starting_height: float = 0,
    tables: Mapping[str, Mapping[str, ArrayLike]] | None = None,
    parent: Literal["rows", "columns"] = "rows",
    seed: int = 0,
) -> NDArray[np.float64]:
    """Heights from tiles of one `type`, of random types, or of the types in the rows of `layout`.

    `tiles` is their number on a side. `tables` adds types to "calm", "hill" and "steep", or changes
    them: {"NAME": {"values": [...], "probabilities": [[...], ...]}}.
    """
    if (layout is None) == (type is None and tiles is None):
        raise _core.InputError("give either a layout, or a type or a number of tiles")
    grid = np.asarray(layout, dtype=object)
    if layout is not None and (grid.ndim != 2 or grid.size == 0):
        refuse("layout", "rows of names of types, all of one length", layout)
    return _core.mountains(
        _types({} if tables is None else tables),
        None if type is None else str(type),
        [] if layout is None else grid.astype(str).tolist(),
        1 if tiles is None else integer("tiles", tiles, 1, 2**31),
        integer("tile_size", tile_size, 2, 2**31),
        number("starting_height", starting_height),
        one_of("parent", parent, ["rows", "columns"]) == "columns",
        integer("seed", seed, 0, _MOST),
    )

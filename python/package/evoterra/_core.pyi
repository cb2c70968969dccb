from typing import Any, TypeAlias, final

import numpy as np
from numpy.typing import NDArray

_Heights: TypeAlias = NDArray[np.float64]
_Pair: TypeAlias = tuple[float, float]

version: str

class InputError(ValueError): ...

def available_cores() -> int: ...

# problems.cpp

@final
class Call:
    @property
    def kind(self) -> str: ...
    def question(self) -> Any: ...
    def context(self) -> tuple[list[int], int, str, int, int, int]: ...

# parts.cpp

@final
class Lease:
    @property
    def key(self) -> int: ...
    def has_ended(self) -> bool: ...

# programs.cpp

@final
class Program:
    def text(self) -> str: ...
    def formula(self) -> str: ...
    def size(self) -> int: ...
    def depth(self) -> int: ...
    def inputs(self) -> list[str]: ...
    def evaluate(self, inputs: list[NDArray[Any]], /) -> NDArray[np.float64]: ...

def parse_program(text: str, inputs: list[str], /) -> Program: ...

# stepped_run.cpp

_Member: TypeAlias = tuple[str, Any, bool, float]

@final
class SteppedRun:
    def __init__(
        self,
        text: str,
        directory: bytes,
        origin: str,
        overrides: list[str],
        run: int | None,
        parts: str,
        state: bytes,
        /,
    ) -> None: ...
    def take(self) -> Call | None: ...
    def answer(self, call: Call, answer: Any, /) -> None: ...
    def is_in_state(self, call: Call, /) -> bool: ...
    def is_withdrawn(self, call: Call, /) -> bool: ...
    def rethrow(self) -> None: ...
    def settings(self) -> str: ...
    def generation(self) -> int: ...
    def evaluations(self) -> int: ...
    def stop_reason(self) -> str: ...
    def best(self) -> _Member: ...
    def outcome(self) -> tuple[dict[str, list[_Member]], dict[str, float]]: ...
    def save(self) -> bytes: ...

def take_warnings() -> list[str]: ...

# sweeps.cpp

@final
class Sweep:
    def __init__(
        self,
        text: str,
        directory: bytes,
        origin: str,
        overrides: list[str],
        output: bytes,
        threads: int,
        shard: str,
        allow_different_build: bool,
        extend: bool,
        has_function: bool,
        in_batches: bool,
        parts: str,
        has_callback: bool,
        /,
    ) -> None: ...
    def is_open(self) -> bool: ...
    def take(self) -> Call | None: ...
    def answer(self, call: Call, answer: Any, /) -> None: ...
    def request_stop(self) -> None: ...
    def wait(self) -> bool: ...
    def take_notes(self) -> list[str]: ...
    def progress(self) -> tuple[float, str]: ...
    def rethrow(self) -> None: ...

def read_experiment(path: bytes, /) -> str: ...
def examine_results(path: bytes, copy: bytes, /) -> tuple[int, list[str]]: ...
def unused_key_warning(key: bytes, /) -> str: ...

max_unused_keys: int

# analysis.cpp

@final
class StoredResults:
    def __init__(self, path: bytes, /) -> None: ...
    def absences(self) -> list[str]: ...
    def table(self, options: dict[str, object], /) -> list[list[str]]: ...
    def compare(self, options: dict[str, object], /) -> str: ...
    def plot(self, options: dict[str, object], /) -> str: ...
    def report(self, page: bytes, /) -> None: ...

def require_report_path(page: bytes, results: bytes, /) -> None: ...

# models.cpp

@final
class FittedModel:
    @staticmethod
    def from_json(models: str, size: int | None, /) -> FittedModel: ...
    @staticmethod
    def of_run(results: StoredResults, run: int, size: int | None, /) -> FittedModel: ...
    def rename_inputs(self, columns: list[str], /) -> None: ...
    def used_inputs(self) -> list[int]: ...
    def find_columns(self, names: list[str], /) -> list[int]: ...
    def predict(self, columns: NDArray[np.float64], /) -> tuple[NDArray[np.float64], list[str]]: ...
    def formula(self, format: str, digits: int | None, plain: bool, /) -> tuple[str, str]: ...

# terrain.cpp

def render(
    program: str,
    rows: int,
    columns: int,
    extent: _Pair,
    zoom: float,
    origin: _Pair,
    noise_seed: int,
    narrow: bool,
    threads: int,
    /,
) -> _Heights: ...
def erode(
    heights: _Heights,
    steps: int,
    wrap: bool,
    constants: list[float],
    thermal_steps: int,
    talus: float | None,
    network: str | None,
    threads: int,
    /,
) -> _Heights: ...
def stream_power(
    heights: _Heights, spacing: _Pair, settings: dict[str, float | str], /
) -> _Heights: ...
def slope(heights: _Heights, spacing: _Pair, /) -> _Heights: ...
def measure(
    heights: _Heights,
    spacing: _Pair,
    max_slope_percent: float,
    sites: int,
    site_radius: float,
    site_distance: float,
    reference_path: str | None,
    reference_json: str | None,
    reference_heights: _Heights | None,
    threads: int,
    /,
) -> str: ...
def accessibility(
    heights: _Heights, spacing: _Pair, max_slope_percent: float, area: float, corners: bool, /
) -> tuple[NDArray[np.bool_], int, float]: ...

# exports.cpp

def resample(heights: _Heights, rows: int, columns: int, by_corners: bool, /) -> _Heights: ...
def fill(heights: _Heights, /) -> _Heights: ...
def masks(
    heights: _Heights, spacing: _Pair, max_slope_percent: float, corners: bool, /
) -> tuple[NDArray[np.uint8], ...]: ...

# generators.cpp

_TypeTables: TypeAlias = tuple[str, list[float], list[list[float]]]

def landscapes(
    rows: int,
    columns: int,
    classes: int,
    entropy: float | None,
    total_edge: int | None,
    epsilon: float | None,
    seed: int,
    count: int,
    /,
) -> NDArray[np.int32]: ...
def paper_types() -> list[_TypeTables]: ...
def mountains(
    types: list[_TypeTables],
    only: str | None,
    layout: list[list[str]],
    tiles: int,
    tile_size: int,
    starting_height: float,
    by_columns: bool,
    seed: int,
    /,
) -> _Heights: ...

"""GDAL's own programs, as a second opinion on raster files, and grids typed as text."""

import json
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest
from support.program import ROOT, evoterra


def tool(name, *arguments):
    """What another program prints. The test is skipped if it is not installed."""
    if shutil.which(name) is None:
        pytest.skip(f"{name} is not installed")
    return subprocess.check_output([name, *map(str, arguments)], text=True)


def gdal_info(path):
    return json.loads(tool("gdalinfo", "-json", "--config", "AAIGRID_DATATYPE", "Float64", path))


def gdal_cells(path):
    """The cells as GDAL reads them, with no-data as its marker."""
    exact = ["--config", "AAIGRID_DATATYPE", "Float64", "-ot", "Float64"]
    tool("gdal_translate", "-q", *exact, "-of", "ENVI", path, "gdal.bin")
    return np.fromfile("gdal.bin")


def cells(path, *options):
    """The cells as we read them."""
    evoterra("convert", path, *options, "-o", "cells.npy")
    return np.load("cells.npy")


def measure(path, *options):
    return json.loads(evoterra("measure", path, "--json", *options).stdout)


def write_grid(path, heights, place="xllcorner 500\nyllcorner 9000\ncellsize 10", marker=-9999):
    rows, columns = heights.shape
    header = f"ncols {columns}\nnrows {rows}\n{place}\nNODATA_value {marker}"
    np.savetxt(path, np.nan_to_num(heights, nan=marker), "%.17g", header=header, comments="")
    return Path(path)


def real_file(name):
    path = ROOT.parent / "shared" / "data" / name
    if not path.exists():
        pytest.skip(f"{name}, from Landlab's tutorials, is not here")
    return path

"""Reading the atlas's rasters, with NaN outside the border.

The maps, the tables, the NetCDF file and the page all read each raster. So a process keeps those that are small.
"""

import math
from collections.abc import Iterator
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

import numpy as np
import rasterio

from renewmap.export.gis.geotiff import CACHE_BYTES, NODATA

# These hold a default atlas, in about 40 MB.
_MOST_KEPT_RASTERS = 128
_MOST_KEPT_CELLS = 165_000


class _Kept(NamedTuple):
    """A raster without the cells outside the border."""

    width: int
    packed_inside: np.ndarray  # one bit for each cell
    values: np.ndarray

    def whole(self) -> np.ndarray:
        inside = np.unpackbits(self.packed_inside, axis=1, count=self.width).view(bool)
        cells = np.full(inside.shape, np.nan, self.values.dtype)
        cells[inside] = self.values
        return cells


def read_rows(path: Path, rows: range) -> np.ndarray:
    """Some whole rows."""
    whole = _whole_if_small(path)
    if whole is not None:
        return whole[rows.start : rows.stop]
    with rasterio.open(path) as raster:
        return _rows_of(raster, rows)


def read_strips(path: Path, height: int) -> Iterator[tuple[range, np.ndarray]]:
    """The whole raster, so many rows at a time."""
    whole = _whole_if_small(path)
    if whole is not None:
        for rows in _strips(len(whole), height):
            yield rows, whole[rows.start : rows.stop]
        return
    with rasterio.Env(GDAL_CACHEMAX=CACHE_BYTES), rasterio.open(path) as raster:
        for rows in _strips(raster.height, height):
            yield rows, _rows_of(raster, rows)


def read_coarse(path: Path, most: int) -> np.ndarray:
    """The whole raster, with at most that many cells along a side."""
    whole = _whole_if_small(path)
    if whole is not None and max(whole.shape) <= most:
        return whole
    with rasterio.open(path) as raster:
        shrink = math.ceil(max(raster.shape) / most)
        return _with_nan(raster.read(1, out_shape=tuple(math.ceil(size / shrink) for size in raster.shape)))


def read_cell(path: Path, row: int, column: int) -> float:
    """One value."""
    return float(read_rows(path, range(row, row + 1))[0, column])


def _whole_if_small(path: Path) -> np.ndarray | None:
    status = path.stat()
    kept = _kept(path.absolute(), version=(status.st_ino, status.st_mtime_ns))
    if kept is None:
        return None
    return kept.whole()


@lru_cache(maxsize=_MOST_KEPT_RASTERS)
def _kept(path: Path, version: tuple[int, int]) -> _Kept | None:
    with rasterio.open(path) as raster:
        if raster.width * raster.height > _MOST_KEPT_CELLS:
            return None
        cells = raster.read(1)
    inside = cells != NODATA
    return _Kept(cells.shape[1], np.packbits(inside, axis=1), cells[inside])


def _strips(all_rows: int, height: int) -> list[range]:
    return [range(top, min(top + height, all_rows)) for top in range(0, all_rows, height)]


def _rows_of(raster: rasterio.DatasetReader, rows: range) -> np.ndarray:
    return _with_nan(raster.read(1, window=((rows.start, rows.stop), (0, raster.width))))


def _with_nan(cells: np.ndarray) -> np.ndarray:
    cells[cells == NODATA] = np.nan
    return cells

"""Writing the atlas's rasters."""

import math
import warnings
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import NamedTuple

import numpy as np
import rasterio
import rasterio.shutil

from renewmap.errors import RenewmapError
from renewmap.files import atomic
from renewmap.geo.grid import Grid

NODATA = -9999.0
CACHE_BYTES = 64 * 2**20  # for GDAL; it holds a row of blocks, even of 30,000 cells across
_SMALLEST_BLOCK, _LARGEST_BLOCK, _BLOCK_STEP = 128, 512, 16  # cells along a side; TIFF asks for the step
_TAGGED_STATISTICS = ("minimum", "maximum", "mean", "stddev", "valid_percent")
_COG = {"driver": "COG", "COMPRESS": "DEFLATE", "LEVEL": 1, "PREDICTOR": "YES", "BIGTIFF": "IF_SAFER"}
_WRITING = {
    "GDAL_CACHEMAX": CACHE_BYTES,
    "GDAL_PAM_ENABLED": False,
    "GDAL_DISABLE_READDIR_ON_OPEN": "EMPTY_DIR",
    "COG_TMP_COMPRESSION": "NONE",  # else the overviews are compressed twice
}


class Label(NamedTuple):
    """What a raster says of itself."""

    description: str
    unit: str
    background: str = ""  # the credit of the background that it starts from


def write_cog(
    path: Path,
    grid: Grid,
    blocks: Iterable[tuple[range, np.ndarray]],
    label: Label,
    statistics: Mapping[str, float],
    circular: bool = False,
) -> None:
    """Write a Cloud-Optimized GeoTIFF from runs of rows with NaN outside the border. Angles are `circular`."""
    try:
        with (
            atomic(path) as partial,
            rasterio.Env(**_WRITING),
            warnings.catch_warnings(action="ignore"),
        ):
            plain = partial.with_name(f"{partial.name}.plain")  # the COG driver can only copy a finished raster
            try:
                _write_plain(plain, grid, blocks, label, statistics)
                resampling = "NEAREST" if circular else "AVERAGE"
                rasterio.shutil.copy(plain, partial, RESAMPLING=resampling, BLOCKSIZE=_block_side(grid), **_COG)
                _check_whole(partial)
            finally:
                plain.unlink(missing_ok=True)
    except (rasterio.errors.RasterioError, rasterio._err.CPLE_BaseError, SystemError) as error:
        raise RenewmapError(
            f"{path.absolute()} could not be written ({error}). Check that the disk has room."
        ) from None


def _block_side(grid: Grid) -> int:
    """A small raster is one block, and no larger than it must be, since the padding is packed and unpacked too."""
    longer_side = max(grid.width, grid.height, _SMALLEST_BLOCK)
    return min(_BLOCK_STEP * math.ceil(longer_side / _BLOCK_STEP), _LARGEST_BLOCK)


def _check_whole(path: Path) -> None:
    """GDAL does not always notice a full disk. The block in the south-east corner is the last that it writes."""
    with rasterio.open(path) as raster:
        (row, column), _ = list(raster.block_windows(1))[-1]
        start = int(raster.get_tag_item(f"BLOCK_OFFSET_{column}_{row}", "TIFF", bidx=1) or 0)
        if not start or start + raster.block_size(1, row, column) > path.stat().st_size:
            raise rasterio.errors.RasterioError("it was cut short")


def _write_plain(
    path: Path, grid: Grid, blocks: Iterable[tuple[range, np.ndarray]], label: Label, statistics: Mapping[str, float]
) -> None:
    profile = {
        "width": grid.width,
        "height": grid.height,
        "count": 1,
        "dtype": "float32",
        "nodata": NODATA,
        "crs": grid.crs,
        "transform": rasterio.Affine(grid.dx, 0, grid.west, 0, -grid.dy, grid.north),
    }
    with rasterio.open(path, "w", driver="GTiff", BIGTIFF="IF_SAFER", **profile) as raster:
        for rows, block in blocks:
            filled = np.where(np.isnan(block), np.float32(NODATA), block)
            raster.write(filled, 1, window=((rows.start, rows.stop), (0, grid.width)))
        raster.descriptions, raster.units = (label.description,), (label.unit,)
        raster.update_tags(TIFFTAG_IMAGEDESCRIPTION=label.description, TIFFTAG_SOFTWARE="renewmap", unit=label.unit)
        if label.background:
            raster.update_tags(background=label.background)
        raster.update_tags(1, **{f"STATISTICS_{name.upper()}": repr(statistics[name]) for name in _TAGGED_STATISTICS})

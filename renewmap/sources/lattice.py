"""Downloaded values as a GeoTIFF."""

from pathlib import Path

import numpy as np
import rasterio

from renewmap.files import atomic


def write_lattice(path: Path, bands: np.ndarray, lon: float, lat: float, dx: float, dy: float) -> None:
    """`lon` and `lat` are the first cell's middle. An unchanged file keeps its date, and so causes no rerun."""
    transform = rasterio.Affine(dx, 0, lon - dx / 2, 0, -dy, lat + dy / 2)
    count, height, width = bands.shape
    with rasterio.MemoryFile() as memory:
        with memory.open(
            driver="GTiff",
            count=count,
            height=height,
            width=width,
            dtype="float32",
            nodata=np.nan,
            crs="EPSG:4326",
            transform=transform,
            compress="deflate",
            predictor=3,
            tiled=True,
        ) as raster:
            raster.write(bands.astype(np.float32, copy=False))
        content = memory.read()
    if not path.exists() or path.read_bytes() != content:
        with atomic(path) as partial:
            partial.write_bytes(content)

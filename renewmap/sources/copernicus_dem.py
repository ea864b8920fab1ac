"""The Copernicus 90 m elevation model: a Cloud-Optimized GeoTIFF for each degree, of which only an overview is read."""

import math
import time
from functools import partial
from pathlib import Path

import numpy as np
import rasterio
import shapely
from rasterio.enums import Resampling

from renewmap.constants import KM_PER_DEGREE
from renewmap.errors import counted
from renewmap.sources.client import Unavailable, service_url
from renewmap.sources.job import Job
from renewmap.sources.lattice import write_lattice

URL = "https://copernicus-dem-90m.s3.amazonaws.com"
ABOUT = {
    "credit": "Copernicus DEM GLO-90",
    "licence": (
        "free Copernicus licence; © DLR e.V. 2010-2014 and © Airbus Defence and Space GmbH 2014-2018, provided "
        "under COPERNICUS by the European Union and ESA"
    ),
    "url": URL,
}
_PIXELS = (30, 75, 150, 300, 600, 1200)  # a degree; the last is the model's own
_WORLD_MODEL_KM = 9


def fetch(job: Job) -> tuple[dict[str, list[Path]], str]:
    if job.resolution_km >= _WORLD_MODEL_KM:
        return {"elevation": []}, f"not needed: the bundled model is fine enough for cells of {job.resolution_km:g} km"
    pixels = next((size for size in _PIXELS if KM_PER_DEGREE / size <= job.resolution_km), _PIXELS[-1])
    west, south, east, north = job.boundary.shape.bounds
    lons, lats = range(math.floor(west), math.ceil(east)), range(math.ceil(north) - 1, math.floor(south) - 1, -1)
    wanted = [
        (lon, lat)
        for lat in lats
        for lon in lons
        if job.boundary.shape.intersects(shapely.box(lon, lat, lon + 1, lat + 1))
    ]
    mosaic, found = np.full((1, len(lats) * pixels, len(lons) * pixels), np.nan, np.float32), 0
    for number, (lon, lat) in enumerate(wanted):
        job.progress(f"Copernicus DEM, tile {number + 1} of {len(wanted)}", number / len(wanted))
        path = job.folder / str(pixels) / f"{tile_name(lon, lat)}.tif"
        if job.client.cached(path, partial(_download, job, lon, lat, pixels, path)):  # there are none over the sea
            top, left, found = lats.index(lat) * pixels, lons.index(lon) * pixels, found + 1
            with rasterio.open(path) as tile:
                mosaic[:, top : top + pixels, left : left + pixels] = tile.read()
    if not found:
        return {"elevation": []}, "it has no tile here, so the bundled model is used"
    write_lattice(
        path := job.folder / "elevation.tif",
        mosaic,
        lons[0] + 0.5 / pixels,
        lats[0] + 1 - 0.5 / pixels,
        1 / pixels,
        1 / pixels,
    )
    return {"elevation": [path]}, f"{counted(found, 'tile')} at {KM_PER_DEGREE / pixels:.2g} km"


def tile_name(lon: int, lat: int) -> str:
    """Named for the south-western corner. The 30 is tenths of an arc second."""
    lon = (lon + 180) % 360 - 180
    return f"Copernicus_DSM_COG_30_{'NS'[lat < 0]}{abs(lat):02d}_00_{'EW'[lon < 0]}{abs(lon):03d}_00_DEM"


def _download(job: Job, lon: int, lat: int, pixels: int, path: Path) -> bool:
    url, client = f"{service_url('copernicus_dem', URL)}/{path.stem}/{path.stem}.tif", job.client
    # GDAL cannot tell a missing tile from a failing server, so our own client asks first.
    if client.get(url, lambda start: start[:2] in (b"II", b"MM"), headers={"Range": "bytes=0-15"}) is None:
        return False
    options = {
        "GDAL_DISABLE_READDIR_ON_OPEN": "EMPTY_DIR",
        "GDAL_HTTP_TIMEOUT": math.ceil(client.timeout_s),
        "CPL_VSIL_CURL_NON_CACHED": f"/vsicurl/{url}",
    }
    for attempt in range(client.attempts):
        try:
            with rasterio.Env(**options), rasterio.open(f"/vsicurl/{url}") as tile:
                heights = tile.read(out_shape=(1, pixels, pixels), resampling=Resampling.average, masked=True).filled(
                    np.nan
                )
        except rasterio.errors.RasterioError:
            time.sleep(client.first_wait_s * 2**attempt)
            continue
        write_lattice(path, heights, lon + 0.5 / pixels, lat + 1 - 0.5 / pixels, 1 / pixels, 1 / pixels)
        return True
    raise Unavailable(f"{url} could not be read, after {client.attempts} tries")

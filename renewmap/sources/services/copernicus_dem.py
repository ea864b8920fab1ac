"""The Copernicus 90 m elevation model: a Cloud-Optimized GeoTIFF for each degree, of which only an overview is read."""

import math
from functools import partial
from pathlib import Path

import numpy as np
import rasterio
import shapely
from rasterio.enums import Resampling

from renewmap.config.sources import CopernicusDem
from renewmap.constants import KM_PER_DEGREE
from renewmap.errors import counted
from renewmap.sources.client import Client, in_parallel, service_url
from renewmap.sources.lattice import Lattice
from renewmap.sources.remote import TIFF, RemoteFile, check_dead_sea_tile, open_raster
from renewmap.sources.service import Delivery, Job, NotCovered, Order, Service

URL = "https://copernicus-dem-90m.s3.amazonaws.com"
# Article 6(b) of the licence prescribes these words for a derived work.
_DERIVED = (
    "produced using Copernicus WorldDEM-90 © DLR e.V. 2010-2014 and © Airbus Defence and Space GmbH 2014-2018 "
    "provided under COPERNICUS by the European Union and ESA; all rights reserved"
)
_PIXELS = (30, 75, 150, 300, 600, 1200)  # a degree; the last is the model's own
_COARSEST_OVERVIEW = 300  # pixels a degree
_BYTES_PER_PIXEL = 3.5  # once compressed
_WORLD_MODEL_KM = 9
_SLOPE_PIXELS = (300, 150, 75)  # a degree; fewer show no slopes, and more cost four times the download
_MOST_SLOPE_PIXELS = 30_000_000
Corner = tuple[int, int]  # the longitude and latitude of a tile's south-western corner


def tile_name(lon: int, lat: int) -> str:
    """The name of the tile with this south-western corner. The 30 is tenths of an arc second."""
    lon = (lon + 180) % 360 - 180
    return f"Copernicus_DSM_COG_30_{'NS'[lat < 0]}{abs(lat):02d}_00_{'EW'[lon < 0]}{abs(lon):03d}_00_DEM"


def _prepare(job: Job) -> Order:
    pixels = max(_pixels_for_cells(job), _pixels_for_slopes(job))
    if not pixels:
        summary = f"not needed, since the bundled model is fine enough for cells of {job.resolution_km:g} km"
        return Order(0, partial(Delivery, summary))
    west, south, east, north = job.boundary.shape.bounds
    tiles = {
        (lon, lat): job.folder / str(pixels) / f"{tile_name(lon, lat)}.tif"
        for lat in range(math.floor(south), math.ceil(north))
        for lon in range(math.floor(west), math.ceil(east))
        if job.boundary.shape.intersects(shapely.box(lon, lat, lon + 1, lat + 1))
    }
    missing = sum(not path.exists() for path in tiles.values())
    tile_bytes = max(pixels, _COARSEST_OVERVIEW) ** 2 * _BYTES_PER_PIXEL
    return Order(missing * tile_bytes, partial(_collect, job, tiles, pixels))


def _pixels_for_cells(job: Job) -> int:
    """The pixels a degree that the maps need, or 0 if the bundled model will do."""
    if job.resolution_km >= _WORLD_MODEL_KM:
        return 0
    return next((size for size in _PIXELS if KM_PER_DEGREE / size <= job.resolution_km), _PIXELS[-1])


def _pixels_for_slopes(job: Job) -> int:
    """The pixels a degree for the exclusion of steep land, or 0 if there is none or the area is too large."""
    if not job.for_land:
        return 0
    square_degrees = job.boundary.shape.envelope.area
    return next((size for size in _SLOPE_PIXELS if square_degrees * size**2 <= _MOST_SLOPE_PIXELS), 0)


def _collect(job: Job, tiles: dict[Corner, Path], pixels: int) -> Delivery:
    def obtain(corner: Corner) -> bool:
        return job.client.cached(tiles[corner], partial(_download, job.client, corner, pixels, tiles[corner]))

    found = [corner for corner, exists in zip(tiles, in_parallel(obtain, tiles), strict=True) if exists]
    if not found:  # there are none over the sea
        job.client.raise_any_failure()
        raise NotCovered("it has no tile here")
    (west, south), (east, north) = np.min(found, axis=0), np.max(found, axis=0) + 1
    mosaic = np.full((1, (north - south) * pixels, (east - west) * pixels), np.nan, np.float32)
    for lon, lat in found:
        top, left = (north - 1 - lat) * pixels, (lon - west) * pixels
        with rasterio.open(tiles[lon, lat]) as tile:
            mosaic[:, top : top + pixels, left : left + pixels] = tile.read()
    path = _lattice(mosaic, west, north, pixels).write(job.folder / "elevation.tif")
    return Delivery(f"{counted(len(found), 'tile')} at {KM_PER_DEGREE / pixels:.2g} km", elevation=[path])


def _find(client: Client, corner: Corner) -> RemoteFile | None:
    name = tile_name(*corner)
    return RemoteFile.find(client, f"{service_url('copernicus_dem', URL)}/{name}/{name}.tif", TIFF)


def _download(client: Client, corner: Corner, pixels: int, path: Path) -> bool:
    file = _find(client, corner)
    if file is None:
        return False
    with open_raster(file) as tile:
        heights = tile.read(out_shape=(1, pixels, pixels), resampling=Resampling.average, masked=True)
    _lattice(heights.filled(np.nan), corner[0], corner[1] + 1, pixels).write(path)
    return True


def _lattice(heights: np.ndarray, west: int, north: int, pixels: int) -> Lattice:
    step = 1 / pixels
    return Lattice(heights, west + step / 2, north - step / 2, step, step)


def _check(client: Client) -> None:
    check_dead_sea_tile(_find(client, (35, 31)), (35, 31, 36, 32), URL)


SERVICE = Service(
    title="Copernicus DEM GLO-90",
    url=URL,
    licence="the free Copernicus WorldDEM-90 licence",
    notice=(
        f"This atlas was {_DERIVED}. The organisations in charge of the Copernicus programme by law or by delegation "
        "do not incur any liability for any use of the Copernicus WorldDEM-90."
    ),
    map_credit=_DERIVED,
    prepare=_prepare,
    check=_check,
    settings=CopernicusDem,
    follows_grid=True,
    follows_land=True,
)

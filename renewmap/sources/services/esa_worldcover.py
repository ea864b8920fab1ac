"""ESA WorldCover 2021: a Cloud-Optimized GeoTIFF for each 3°, of which only an overview is read."""

import math
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np
import shapely
from rasterio.enums import Resampling
from rasterio.windows import Window

from renewmap.constants import KM_PER_DEGREE
from renewmap.errors import counted
from renewmap.files import digest
from renewmap.geo.boundary import Boundary
from renewmap.sources.client import Client, in_parallel, service_url
from renewmap.sources.lattice import Lattice
from renewmap.sources.remote import TIFF, RemoteFile, check_dead_sea_tile, open_raster
from renewmap.sources.service import Delivery, Job, NotCovered, Order, Service, excludes_land

URL = "https://esa-worldcover.s3.eu-central-1.amazonaws.com"
_CREDIT = (  # as its licence prescribes
    "© ESA WorldCover project 2021 / Contains modified Copernicus Sentinel data (2021) "
    "processed by ESA WorldCover consortium"
)
_TILE_DEGREES = 3
_SIDES = (36_000, 18_000, 9000, 4500, 2250, 1125, 562)  # in pixels, of a tile and of its overviews
_MOST_PIXELS = 16_000_000  # in the area's box, unless even the last overview has more
_BLOCK_SIDE = 1024
_BYTES_PER_PIXEL = 0.2  # once compressed


class _Piece(NamedTuple):
    """The part of one tile that lies under the area. Longitudes may run on past 180°."""

    west: int
    south: int
    side: int  # the pixels along the whole tile
    rows: range
    columns: range

    @property
    def expected_bytes(self) -> float:
        height = min(len(self.rows) + _BLOCK_SIDE, self.side)
        width = min(len(self.columns) + _BLOCK_SIDE, self.side)
        return height * width * _BYTES_PER_PIXEL


def tile_name(west: int, south: int) -> str:
    """The name of the tile with this south-western corner."""
    west = (west + 180) % 360 - 180
    return f"ESA_WorldCover_10m_2021_v200_{'NS'[south < 0]}{abs(south):02d}{'EW'[west < 0]}{abs(west):03d}_Map"


def _prepare(job: Job) -> Order:
    pieces = _pieces(job.boundary)
    expected_bytes = sum(piece.expected_bytes for piece in pieces if not _path(job, piece).exists())
    return Order(expected_bytes, partial(_collect, job, pieces))


def _collect(job: Job, pieces: list[_Piece]) -> Delivery:
    def obtain(piece: _Piece) -> bool:
        return job.client.cached(_path(job, piece), partial(_download, job, piece))

    found = [piece for piece, exists in zip(pieces, in_parallel(obtain, pieces), strict=True) if exists]
    if not found:  # there are none over the open sea, nor south of 60° S
        job.client.raise_any_failure()
        raise NotCovered("it has no tile here")
    metres = 1000 * KM_PER_DEGREE * _TILE_DEGREES / found[0].side
    summary = f"{counted(len(found), 'tile')} at {round(metres, -1):.0f} m"
    return Delivery(summary, land_cover=[_path(job, piece) for piece in found])


def _pieces(boundary: Boundary) -> list[_Piece]:
    """Their pixels follow from the area alone, so that the size of the cells changes no total."""
    tiles = boundary.shape.envelope.area / _TILE_DEGREES**2
    side = next((side for side in _SIDES if tiles * side**2 <= _MOST_PIXELS), _SIDES[-1])
    least_lon, least_lat, most_lon, most_lat = boundary.shape.bounds
    pieces = []
    for south in _corners(least_lat, most_lat):
        for west in _corners(least_lon, most_lon):
            north = south + _TILE_DEGREES
            ground = boundary.shape & shapely.box(west, south, west + _TILE_DEGREES, north)
            if ground.area:
                left, bottom, right, top = ground.bounds
                rows = _pixels_between(north - top, north - bottom, side)
                columns = _pixels_between(left - west, right - west, side)
                pieces.append(_Piece(west, south, side, rows, columns))
    return pieces


def _corners(least: float, most: float) -> range:
    return range(_TILE_DEGREES * math.floor(least / _TILE_DEGREES), math.ceil(most), _TILE_DEGREES)


def _pixels_between(start: float, stop: float, side: int) -> range:
    """From degrees within a tile, with a pixel to spare at each end."""
    per_degree = side / _TILE_DEGREES
    return range(max(math.floor(start * per_degree) - 1, 0), min(math.ceil(stop * per_degree) + 1, side))


def _path(job: Job, piece: _Piece) -> Path:
    cut = digest(piece.side, piece.rows.start, piece.rows.stop, piece.columns.start, piece.columns.stop)[:8]
    return job.folder / f"{tile_name(piece.west, piece.south)}_{cut}.tif"


def _find(client: Client, west: int, south: int) -> RemoteFile | None:
    url = f"{service_url('esa_worldcover', URL)}/v200/2021/map/{tile_name(west, south)}.tif"
    return RemoteFile.find(client, url, TIFF)


def _download(job: Job, piece: _Piece) -> bool:
    file = _find(job.client, piece.west, piece.south)
    if file is None:
        return False
    top, left, height, width = piece.rows.start, piece.columns.start, len(piece.rows), len(piece.columns)
    with open_raster(file) as tile:
        scale = tile.width / piece.side
        window = Window(left * scale, top * scale, width * scale, height * scale)
        classes = tile.read(window=window, out_shape=(1, height, width), resampling=Resampling.nearest)
    step = _TILE_DEGREES / piece.side
    lon = piece.west + (left + 0.5) * step
    lat = piece.south + _TILE_DEGREES - (top + 0.5) * step
    Lattice(classes.astype(np.uint8), lon, lat, step, step).write(_path(job, piece))
    return True


def _check(client: Client) -> None:
    check_dead_sea_tile(_find(client, 33, 30), (33, 30, 36, 33), URL)


SERVICE = Service(
    title="ESA WorldCover 2021",
    url=URL,
    licence="CC BY 4.0",
    notice=f"{_CREDIT}.",
    map_credit=_CREDIT,
    prepare=_prepare,
    check=_check,
    by_default=lambda config: excludes_land(config) and not config.land_cover,
)

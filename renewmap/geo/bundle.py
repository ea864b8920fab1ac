"""How the world's shapes are stored in data/world, and found again by a box."""

import io
import zipfile
from collections.abc import Mapping
from functools import cache
from pathlib import Path

import numpy as np
import shapely

from renewmap.constants import BUNDLE

WORLD = BUNDLE / "data" / "world"
TURNS = (-360, 0, 360)  # a place has a longitude in each turn of the globe
STEPS_PER_DEGREE = 1000  # each corner is stored as a move from the last, in whole steps, because that packs well

Box = tuple[float, float, float, float]  # west, south, east, north


def as_moves(corners: np.ndarray) -> np.ndarray:
    """Corners in degrees, in the form in which they are stored."""
    steps = np.round(corners * STEPS_PER_DEGREE).astype(np.int32)
    return np.diff(steps, axis=0, prepend=np.int32(0))


def as_corners(moves: np.ndarray) -> np.ndarray:
    """Stored corners, in degrees."""
    return moves.cumsum(axis=0) / STEPS_PER_DEGREE


def turned(shapes: np.ndarray, degrees: float) -> np.ndarray:
    """Shapes moved to the east."""
    if not degrees:
        return shapes
    return shapely.transform(shapes, lambda corners: corners + np.array([degrees, 0]))


def touching(shapes: np.ndarray, box: Box) -> np.ndarray:
    """The whole shapes that touch a box. Their longitudes run on past 180° where the box's do."""
    west, south, east, north = box
    found = []
    for turn in TURNS:
        window = shapely.box(west - turn, south, east - turn, north)
        shapely.prepare(window)
        found.append(turned(shapes[shapely.intersects(window, shapes)], turn))
    return np.concatenate(found)


def read_member(archive: Path, name: str) -> str:
    """The text of one file in a bundled zip."""
    return _opened(archive).read(name).decode()


@cache
def _opened(archive: Path) -> zipfile.ZipFile:
    """Listing a zip's files takes longer than reading one. It is held in memory, so that no file stays open."""
    return zipfile.ZipFile(io.BytesIO(archive.read_bytes()))


def write_members(archive: Path, texts: Mapping[str, str]) -> None:
    """Write a zip without dates, so that the same texts give the same bytes."""
    with zipfile.ZipFile(archive, "w") as opened:
        for name, text in texts.items():
            opened.writestr(zipfile.ZipInfo(name), text, zipfile.ZIP_DEFLATED)

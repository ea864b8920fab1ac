"""The rasters on the page's own grid, which is in longitude and latitude and small enough for a browser."""

import math
from collections.abc import Sequence
from functools import cached_property

import numpy as np
from scipy import ndimage

from renewmap.export.gis.reading import read_rows, read_strips
from renewmap.export.results import LayerResult, MapResult, raster_path
from renewmap.geo.boundary import Boundary
from renewmap.geo.grid import LONLAT, Grid, make_grid
from renewmap.geo.raster import elevation_at
from renewmap.geo.raster.source import Raster
from renewmap.sphere import nearest_km

_MOST_VALUES = 5_000_000  # over all maps
_MOST_CELLS = 400_000  # in one
_ROWS_AT_ONCE = 512
_DISTANCE_SAMPLES = 80  # along the longer side; distance varies smoothly between them


def least_coarsening(results: Sequence[LayerResult], grid: Grid) -> int:
    """How many of the rasters' cells one of the page's must span."""
    cells = grid.width * grid.height
    inside = cells * results[0].lead.statistics["valid_percent"] / 100
    maps = sum(len(result.maps) for result in results)
    return math.ceil(math.sqrt(max(inside * maps / _MOST_VALUES, cells / _MOST_CELLS)))


class Cells:
    """Every map as a flat array over the cells inside the border, row by row. A "slot" is a position in those."""

    def __init__(
        self, source: Grid, boundary: Boundary, coarsening: int, any_stem: str, terrain: Raster | None
    ) -> None:
        self.source, self.boundary, self._terrain = source, boundary, terrain
        self.resampled = coarsening > 1 or source.crs != LONLAT
        self.grid = source
        if self.resampled:
            self.grid = make_grid(boundary, source.resolution_km * coarsening)
        self.inside = np.isfinite(self._read(any_stem))
        self.lon, self.lat = self.grid.lonlat(*np.nonzero(self.inside))
        self._values: dict[str, np.ndarray] = {}
        self._extrapolated: dict[bytes, np.ndarray] = {}

    def values(self, shown: MapResult) -> np.ndarray:
        """A map's values."""
        return self._flat(shown.stem)

    def errors(self, shown: MapResult) -> np.ndarray:
        """Standard errors. For a method that gives none, its usual miss at a station stands in everywhere."""
        if shown.sd_statistics:
            return self._flat(f"{shown.stem}_sd")
        return np.full(len(self.lon), shown.typical_error or 0)

    def extrapolated(self, shown: MapResult) -> np.ndarray:
        """True where a map from stations alone is far from them, in distance or in height."""
        reach = shown.reach(self.boundary)
        if reach is None:
            return np.zeros(len(self.lon), bool)
        sample = shown.sample
        key = np.r_[sample.lon, sample.lat].tobytes()
        if key not in self._extrapolated:
            far, high = reach.excess(self._km_to(sample.lon, sample.lat), self.elevation)
            self._extrapolated[key] = (far > 0) | (high > 0)
        return self._extrapolated[key]

    @cached_property
    def elevation(self) -> np.ndarray:
        """Each cell's height, in metres."""
        return elevation_at(self.lon, self.lat, self._terrain, self.grid.resolution_km)[0]

    @cached_property
    def slot_grid(self) -> np.ndarray:
        """For every cell of the grid, the slot of the nearest one inside the border."""
        slots = self.inside.cumsum().reshape(self.inside.shape) - 1
        nearest = ndimage.distance_transform_edt(~self.inside, return_distances=False, return_indices=True)
        return slots[tuple(nearest)]

    @cached_property
    def above(self) -> np.ndarray:
        """For each slot, that of the cell north of it, or -1 if that is outside the border."""
        slots = np.full((self.grid.height + 1, self.grid.width), -1)
        slots[1:][self.inside] = np.arange(len(self.lon))
        return slots[:-1][self.inside]

    def nearest_slot(self, lon: float, lat: float) -> int:
        """The slot of a place's cell or, at the border, of the nearest one inside."""
        return int(np.hypot((self.lon - lon) / self.grid.dx, (self.lat - lat) / self.grid.dy).argmin())

    def in_rasters(self, slots: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The rasters' own rows and columns under some slots."""
        rows, columns = self._source_cells if self.resampled else np.indices(self.inside.shape)
        return rows[self.inside][slots], columns[self.inside][slots]

    def spread(self, flat: np.ndarray) -> np.ndarray:
        """A flat array on the whole grid, with 0 outside the border."""
        whole = np.zeros(self.inside.shape)
        whole[self.inside] = flat
        return whole

    def _km_to(self, lon: np.ndarray, lat: np.ndarray) -> np.ndarray:
        step = math.ceil(max(self.inside.shape) / _DISTANCE_SAMPLES)
        rows, columns = np.mgrid[0 : self.grid.height + step : step, 0 : self.grid.width + step : step]
        sampled_lon, sampled_lat = self.grid.x[0] + columns * self.grid.dx, self.grid.y[0] - rows * self.grid.dy
        sampled_km = nearest_km(sampled_lon, sampled_lat, lon, lat)
        return ndimage.map_coordinates(sampled_km, np.array(np.nonzero(self.inside)) / step, order=1)

    def _flat(self, stem: str) -> np.ndarray:
        if stem not in self._values:
            self._values[stem] = self._read(stem)[self.inside]
        return self._values[stem]

    def _read(self, stem: str) -> np.ndarray:
        if not self.resampled:
            return read_rows(raster_path(stem), range(self.source.height))
        rows, columns = self._source_cells
        values = np.full(rows.shape, np.nan, np.float32)
        for strip, cells in read_strips(raster_path(stem), _ROWS_AT_ONCE):
            here = (rows >= strip.start) & (rows < strip.stop)
            values[here] = cells[rows[here] - strip.start, columns[here]]
        return values

    @cached_property
    def _source_cells(self) -> tuple[np.ndarray, np.ndarray]:
        """The rasters' row and column under each of the page's cells. The row is -1 where there is none."""
        exact = self.source.index(*np.meshgrid(self.grid.x, self.grid.y))
        rows, columns = np.floor(np.nan_to_num(exact, nan=-1, posinf=-1, neginf=-1)).astype(int)
        rows[(columns < 0) | (columns >= self.source.width)] = -1
        return rows, columns

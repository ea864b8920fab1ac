"""Reading what the potential is made of: a tile's land and distances, and the rasters of yield."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from renewmap.config.potential import Potential
from renewmap.export.gis.reading import read_rows
from renewmap.export.results import LayerResult, MapResult, raster_path
from renewmap.periods import YEAR
from renewmap.pipeline import folder
from renewmap.pipeline.plan import Plan
from renewmap.potential.costs import capacity_factor_of, connection_per_kw
from renewmap.potential.land import Land, Patch, load_land
from renewmap.potential.network import Distances
from renewmap.potential.plots import Plots

_PLOTS_AT_ONCE = 250_000


def potential_settings(plan: Plan) -> Potential:
    """The settings of the potential, in a rule that runs only if there is one."""
    settings = plan.config.wanted_potential
    assert settings
    return settings


def rows_of(plan: Plan, tile: int) -> range:
    """All rows of a tile."""
    strips = plan.tiles[tile]
    return range(strips[0].start, strips[-1].stop)


def land_of(tile: int) -> Land:
    """What the rule `land` found in a tile."""
    return load_land(Path(folder.LAND.format(tile=tile)))


def distances_of(tile: int) -> Distances:
    """The distances of a tile's cells, laid out in its rows."""
    with np.load(folder.DISTANCES.format(tile=tile)) as arrays:
        return Distances(grid_km=arrays["grid_km"], road_km=arrays["road_km"])


class TileOfYield:
    """One technology's yield and connection in the cells of a tile."""

    def __init__(self, plan: Plan, tile: int, technology: str, result: LayerResult) -> None:
        self._technology = technology
        self._connection = potential_settings(plan).connected
        self._distances = distances_of(tile)
        rows = rows_of(plan, tile)
        self._top = rows.start
        self._yields = read_rows(raster_path(f"{technology}_yield_annual"), rows)
        if result.has_error:
            self._errors = read_rows(raster_path(f"{technology}_yield_annual_sd"), rows)
        else:
            self._errors = np.full_like(self._yields, annual_map(result).typical_error)

    def plots(self, patch: Patch) -> Iterator[Plots]:
        """The plots of a patch of the tile's land, a bounded number at a time."""
        for start in range(0, len(patch.rows), _PLOTS_AT_ONCE):
            part = slice(start, start + _PLOTS_AT_ONCE)
            rows, columns = patch.rows[part], patch.columns[part]
            cells = rows - self._top, columns
            grid_km, road_km = self._distances.grid_km[cells], self._distances.road_km[cells]
            yield Plots(
                rows=rows,
                columns=columns,
                area_km2=patch.area_km2[part],
                available_km2=patch.available_km2[self._technology][part],
                capacity_factor=capacity_factor_of(self._yields[cells]),
                error=capacity_factor_of(self._errors[cells]),
                connection_per_kw=connection_per_kw(self._connection, grid_km=grid_km, road_km=road_km),
            )


def annual_map(result: LayerResult) -> MapResult:
    """The map of the year, from which the potential is reckoned."""
    return next(each for each in result.maps if each.period.name == YEAR.name)

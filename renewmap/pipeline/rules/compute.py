"""One tile of a layer of land or cost."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from renewmap.export.gis.reading import read_rows
from renewmap.export.results import raster_path
from renewmap.files import atomic_folder
from renewmap.pipeline import folder
from renewmap.pipeline.plan import Plan
from renewmap.pipeline.plots import distances_of, land_of, potential_settings, rows_of
from renewmap.pipeline.tiles import STORED_TYPE, strips_of
from renewmap.potential.costs import HIGHEST_COST, capacity_factor_of, connection_per_kw, prices_of


def run(plan: Plan, name: str, tile: str) -> None:
    """Write the tile's values, as `interpolate` does for other layers."""
    technology, kind = name.split("_")
    values_by_strip = _KINDS[kind](plan, technology, int(tile))
    with (
        atomic_folder(Path(folder.TILE.format(batch=name, tile=tile))) as partial,
        (partial / f"{name}_annual").open("wb") as file,
    ):
        for values in values_by_strip:
            file.write(values.astype(STORED_TYPE).tobytes())


def _shares(plan: Plan, technology: str, tile: int) -> Iterator[np.ndarray]:
    shares, top = land_of(tile).share[technology], rows_of(plan, tile).start
    for strip in strips_of(plan, tile, with_elevation=False):
        yield shares[strip.rows.start - top : strip.rows.stop - top][strip.inside]


def _costs(plan: Plan, technology: str, tile: int) -> Iterator[np.ndarray]:
    settings = potential_settings(plan)
    prices = prices_of(settings, technology)
    distances, top = distances_of(tile), rows_of(plan, tile).start
    for strip in strips_of(plan, tile, with_elevation=False):
        rows = slice(strip.rows.start - top, strip.rows.stop - top)
        grid_km, road_km = distances.grid_km[rows][strip.inside], distances.road_km[rows][strip.inside]
        connection = connection_per_kw(settings.connected, grid_km=grid_km, road_km=road_km)
        yields = read_rows(raster_path(f"{technology}_yield_annual"), strip.rows)[strip.inside]
        costs = prices.cost_per_mwh(capacity_factor_of(yields), connection)
        yield np.minimum(costs, HIGHEST_COST)


_KINDS = {"land": _shares, "cost": _costs}

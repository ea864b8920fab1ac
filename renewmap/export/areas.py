"""Figures for areas: each region's mean, and the land in each class of resource."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from renewmap.export.gis.reading import read_rows
from renewmap.export.results import LayerResult, raster_path
from renewmap.geo.boundary import Boundary
from renewmap.geo.grid import Grid
from renewmap.geo.provinces import Division
from renewmap.geo.zonal import Cover, Zones
from renewmap.layers.catalog import Layer
from renewmap.wind.classes import NREL_POWER

AREA_COLUMNS = ["layer", "class", "area_km2", "share"]
_POWER_EXPONENT = 3 / 7  # NREL gives classes at 10 and 50 m; other heights follow the same 1/7 law for speed
_CELLS_AT_ONCE = 2_500_000


def class_areas(
    results: Sequence[LayerResult], grid: Grid, boundary: Boundary, dni_threshold: float
) -> Iterator[tuple[str, str, float, float]]:
    """Rows of `AREA_COLUMNS`, for the year's maps of wind power and of DNI."""
    zones = Zones(grid, boundary)
    for result in results:
        breaks = class_breaks(result.layer, dni_threshold)
        if not breaks or not result.lead.period.whole_year:
            continue
        names = _class_names(result.layer, dni_threshold)
        areas = np.zeros(len(names))
        for _, cover in zones.by_strip([zones.border]):
            (values,) = _values_under([cover], result.lead.stem)
            known = ~np.isnan(values)
            areas += np.bincount(np.digitize(values[known], breaks), cover.km2[known], len(names))
        for name, area in zip(names, areas, strict=True):
            yield result.layer.name, name, area, area / areas.sum()


def class_breaks(layer: Layer, dni_threshold: float) -> list[float]:
    """The values at which a layer's classes part. Most layers have none."""
    if layer.name == "dni":
        return [dni_threshold / 365]
    if layer.kind != "wind_power_density_#m":
        return []
    scaled = np.round(np.array(NREL_POWER[10]) * (layer.number / 10) ** _POWER_EXPONENT, -1)
    return [float(power) for power in NREL_POWER.get(int(layer.number), scaled)]


def _class_names(layer: Layer, dni_threshold: float) -> list[str]:
    if layer.name == "dni":
        return [f"DNI {side} {dni_threshold:g} kWh/m²/year" for side in ("under", "above")]
    breaks = class_breaks(layer, dni_threshold)
    between = [f"{low:g} to {high:g}" for low, high in zip(breaks, breaks[1:], strict=False)]
    spans = [f"under {breaks[0]:g}", *between, f"over {breaks[-1]:g}"]
    return [f"wind class {number}: {span} W/m²" for number, span in enumerate(spans, 1)]


@dataclass
class _Tally:
    """One map over one region, summed part by part. Directions are summed as vectors, and have no extremes."""

    is_direction: bool
    total: complex = 0
    km2: float = 0
    minimum: float = np.nan
    maximum: float = np.nan

    def add(self, values: np.ndarray, km2: np.ndarray) -> None:
        known = ~np.isnan(values)
        values, km2 = values[known], km2[known]
        self.km2 += km2.sum()
        if self.is_direction:
            self.total += km2 @ np.exp(1j * np.radians(values))
        elif values.size:
            self.total += km2 @ values
            self.minimum = np.fmin(self.minimum, values.min())
            self.maximum = np.fmax(self.maximum, values.max())

    @property
    def mean(self) -> float:
        if not self.km2:
            return np.nan
        if self.is_direction:
            return float(np.angle(self.total, deg=True) % 360)
        return self.total.real / self.km2


def region_statistics(results: Sequence[LayerResult], grid: Grid, boundary: Boundary, regions: Division) -> list[dict]:
    """A row for each region and map. Means are weighted by the true area of the region in each cell.

    `standard_error` is the mean of the cells' own. That is the error of the region's mean if its cells err together.
    """
    maps = [(result.layer, each) for result in results for each in result.maps]
    is_direction = {each.stem: layer.over_months == "direction" for layer, each in maps}
    is_direction |= {f"{each.stem}_sd": False for _, each in maps if each.sd_statistics}
    tallies = {stem: [_Tally(turns) for _ in regions.shapes] for stem, turns in is_direction.items()}
    areas = np.zeros(len(regions.shapes))
    for batch in _in_batches(_covers_of(regions, Zones(grid, boundary)), grid.width):
        covers = [cover for _, cover in batch]
        for region, cover in batch:
            areas[region] += cover.km2.sum()
        for stem, by_region in tallies.items():
            for (region, cover), values in zip(batch, _values_under(covers, stem), strict=True):
                by_region[region].add(values, cover.km2)
    rows = []
    for region, name in enumerate(regions.shapes):
        for layer, each in maps:
            tally = tallies[each.stem][region]
            error = np.nan
            if each.sd_statistics:
                error = tallies[f"{each.stem}_sd"][region].mean
            labels = {"region": name, "layer": layer.name, "period": each.period.name}
            figures = {"mean": tally.mean, "minimum": tally.minimum, "maximum": tally.maximum}
            rows.append(labels | figures | {"unit": layer.unit, "area_km2": areas[region], "standard_error": error})
    return rows


def _covers_of(regions: Division, zones: Zones) -> Iterator[tuple[int, Cover]]:
    """The number of each region, and a part of its cover. A cell on the border also holds what lies just beyond it."""
    yield from zones.by_strip([zones.grid.to_crs(shape) for shape in regions.shapes.values()])
    if regions.beyond:
        nothing = shapely.MultiPolygon()
        yield from zones.on_map([zones.grid.to_crs(regions.beyond.get(name, nothing)) for name in regions.shapes])


def _in_batches(covers: Iterator[tuple[int, Cover]], width: int) -> Iterator[list[tuple[int, Cover]]]:
    """So that a raster is opened once for many regions. All the rows that a batch spans are read at once."""
    batch: list[tuple[int, Cover]] = []
    top = bottom = 0
    for region, cover in covers:
        first, last = int(cover.rows.min()), int(cover.rows.max())
        top, bottom = min(top, first), max(bottom, last)
        if batch and (bottom - top) * width > _CELLS_AT_ONCE:
            yield batch
            batch = []
        if not batch:
            top, bottom = first, last
        batch.append((region, cover))
    if batch:
        yield batch


def _values_under(covers: Sequence[Cover], stem: str) -> list[np.ndarray]:
    top = min(int(cover.rows.min()) for cover in covers)
    bottom = max(int(cover.rows.max()) for cover in covers)
    block = read_rows(raster_path(stem), range(top, bottom + 1))
    return [block[cover.rows - top, cover.columns].astype(float) for cover in covers]

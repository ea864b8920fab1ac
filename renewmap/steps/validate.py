"""Choose each map's stations, fit its model, and cross-validate it."""

from pathlib import Path
from typing import Any

import numpy as np
import shapely

from renewmap.constants import MIN_STATIONS
from renewmap.errors import RenewmapError, listed
from renewmap.files import digest, read_json, write_json
from renewmap.geo.boundary import Boundary
from renewmap.geo.surface import elevation_at, look_like_feet
from renewmap.layers.catalog import find_layer
from renewmap.layers.sample import Sample
from renewmap.layers.surface import Surface, covered, limiting
from renewmap.layers.validation import validate
from renewmap.steps import folder
from renewmap.steps.folder import Product
from renewmap.steps.plan import Plan

_LEAST_COVER = 0.9  # of the area, for a covariate
_LEAST_HELD = 0.5  # of the stations, by the 90% interval
_TELLING_KM2 = 2000  # in less, the world model may miss an island's peak


def run(plan: Plan, family: str) -> None:
    values = read_json(Path(folder.VALUES.format(family=family)))["layers"]
    months = {period.name: period.months for period in plan.periods}
    keys = {
        name: digest(plan.keys["validate"], samples, [months[period] for period in samples])
        for name, samples in values.items()
    }
    if values and plan.config.elevation:
        _check_elevation(plan)
    models = {}
    for name, samples in values.items():
        product = Product(f"model-{name}", keys[name])
        if not product.current:
            product.begin([])
            product.finish(_validated(plan, name, samples))
        limits = limiting(find_layer(name), list(values))
        models[name] = product.facts | {"limits": limits, "key": digest(keys[name], [keys[other] for other in limits])}
    write_json(Path(folder.MODELS.format(family=family)), models, indent=None)


def surface_of(plan: Plan, name: str, samples: dict[str, Sample], threads: int = 1) -> Surface:
    return Surface(
        find_layer(name),
        plan.periods,
        samples,
        plan.config.interpolation,
        plan.covariates(name),
        plan.grid.resolution_km,
        threads,
    )


def _validated(plan: Plan, name: str, plain: dict[str, Any]) -> dict[str, Any]:
    notes = _check_cover(plan, name)
    samples, unused, uncovered = {}, set(), set()
    for period, entry in plain.items():
        sample = Sample.from_plain(entry)
        if covariates := plan.covariates(name):
            inside = covered(covariates, sample.lon, sample.lat, plan.grid.resolution_km)
            if inside.sum() < MIN_STATIONS:
                raise RenewmapError(
                    f"covariates: {listed(covariates)} has values at only {inside.sum()} stations of {name}. "
                    f"Use a raster that covers at least {MIN_STATIONS}."
                )
            uncovered |= set(sample.station[~inside])
            sample = sample[inside]
        samples[period] = sample.best(weighs_errors=plan.config.interpolation.method == "auto")
        unused |= set(sample.station) - set(samples[period].station)
    if uncovered:
        notes.append(f"{listed(sorted(uncovered))} lie outside the covariate, so they are not used")
    if unused:
        notes.append(
            f"modelled or temperature-based values ({listed(sorted(unused), 3)}) are left out where better stations "
            "can make the map"
        )
    results = validate(surface_of(plan, name, samples))
    covers = [cover for result in results.values() if (cover := result["scores"]["coverage_90"]) is not None]
    if covers and np.mean(covers) < _LEAST_HELD:
        cause = ". One `sill` cannot serve several quantities or periods" if plan.config.interpolation.sill else ""
        notes.append(f"the standard errors are too small: the 90% interval holds under half of the stations{cause}")
    return {"periods": results, "notes": notes}


def _check_elevation(plan: Plan) -> None:
    lon, lat = _spread_over(plan.boundary)
    heights, gaps = elevation_at(lon, lat, plan.config.elevation, plan.grid.resolution_km)
    if gaps == len(lon):
        raise RenewmapError(
            f"elevation: {plan.config.elevation} covers none of {plan.place}. "
            "Check the file and its CRS, or remove the setting."
        )
    if plan.boundary.area_km2 > _TELLING_KM2 and look_like_feet(lon, lat, heights):
        raise RenewmapError(
            f"elevation: {plan.config.elevation} is about 3.3 times as high as the terrain, so it looks like feet. "
            "Multiply it by 0.3048 in QGIS's raster calculator."
        )


def _check_cover(plan: Plan, name: str) -> list[str]:
    """A raster for the wrong country must not pass for a helpful one."""
    notes = []
    for path in plan.covariates(name):
        share = covered([path], *_spread_over(plan.boundary), plan.grid.resolution_km).mean()
        if share < _LEAST_COVER:
            raise RenewmapError(
                f"covariates: {path} covers only {share:.0%} of {plan.place}. "
                "Use a larger raster, or map a part with `bbox`."
            )
        if share < 0.995:
            notes.append(f"{path.name} lacks {1 - share:.0%} of the area, where its mean at the stations stands in")
    return notes


def _spread_over(boundary: Boundary) -> tuple[np.ndarray, np.ndarray]:
    """Places all over the area, and at least one."""
    west, south, east, north = boundary.shape.bounds
    lon, lat = (axis.ravel() for axis in np.meshgrid(np.linspace(west, east, 60), np.linspace(south, north, 60)))
    inside = boundary.contains(lon, lat)
    middle = shapely.get_coordinates(boundary.shape.representative_point())[0]
    return np.r_[lon[inside], middle[0]], np.r_[lat[inside], middle[1]]

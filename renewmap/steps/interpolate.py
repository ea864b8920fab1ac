"""One tile of every map of a family, as plain runs of float32 for `join`."""

from pathlib import Path
from typing import Any

import numpy as np

from renewmap.files import read_json
from renewmap.interpolate._sphere import nearest_km
from renewmap.layers.sample import Sample
from renewmap.layers.surface import within_limits
from renewmap.steps import folder
from renewmap.steps.folder import Product
from renewmap.steps.grid import strips_of
from renewmap.steps.plan import Plan
from renewmap.steps.validate import surface_of


def run(plan: Plan, family: str, tile: str, threads: str) -> None:
    models = read_json(Path(folder.MODELS.format(family=family)))
    target = Path(folder.TILE.format(family=family, tile=tile))
    target.mkdir(parents=True, exist_ok=True)
    due = [name for name, model in models.items() if not Product(f"rasters-{name}", model["key"]).current]
    needed = dict.fromkeys(other for name in due for other in (name, *models[name]["limits"]))
    # Fitting again is quick and gives the same model, so no program state has to travel between jobs.
    surfaces = {name: surface_of(plan, name, _samples(models[name]), int(threads)) for name in needed}
    for number, strip in enumerate(strips_of(plan, int(tile))):
        rows, columns = np.nonzero(strip.inside)
        lon, lat = plan.grid.lonlat(rows + strip.rows.start, columns)
        limits = {
            other: surfaces[other].predict(lon, lat, strip.elevation)
            for name in due
            for other in models[name]["limits"]
        }
        distances: dict[tuple, np.ndarray] = {}
        for name in due:
            surface = surfaces[name]
            fields = limits.get(name) or surface.predict(lon, lat, strip.elevation)
            fields = within_limits(surface.layer, fields, [limits[other] for other in models[name]["limits"]])
            sparsest = min(surface.samples.values(), key=len)
            if tuple(sparsest.station) not in distances:
                distances[tuple(sparsest.station)] = nearest_km(lon, lat, sparsest.lon, sparsest.lat)
            arrays = {f"distance_{name}": distances[tuple(sparsest.station)]}
            for period, (values, sd) in fields.items():
                arrays |= {f"{name}_{period}": values, f"{name}_{period}_sd": sd}
            for stem, array in arrays.items():
                with (target / stem).open("ab" if number else "wb") as file:
                    file.write(array.astype("<f4").tobytes())


def _samples(model: dict[str, Any]) -> dict[str, Sample]:
    return {period: Sample.from_plain(result["sample"]) for period, result in model["periods"].items()}

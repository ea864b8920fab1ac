"""`renewmap point`: every layer of a finished atlas at one place."""

import math
from pathlib import Path
from typing import Any

import numpy as np
import rasterio

from renewmap.errors import RenewmapError
from renewmap.export.geotiff import read_cell
from renewmap.export.reach import Reach
from renewmap.files import read_json
from renewmap.geo.grid import Grid
from renewmap.geo.surface import elevation_at
from renewmap.steps import folder


def point(out: Path, lat: float, lon: float) -> dict[str, Any]:
    try:
        run = read_json(out / folder.RUN)
        if run["format"] > folder.FORMAT_VERSION:
            raise RenewmapError(f"{out} was made by a later renewmap ({run['version']}). Upgrade to read it.")
        grid = Grid(**run["grid"])
    except RenewmapError:
        raise
    except (OSError, ValueError, KeyError, TypeError):
        raise RenewmapError(
            f"{out} holds no finished atlas (no readable run.json). "
            "Give the folder that `renewmap run` wrote, such as results/chad."
        ) from None

    def cell(stem: str, at_lat: float = lat, at_lon: float = lon) -> float:
        row, column = grid.index(at_lon, at_lat)
        if not (0 <= row < grid.height and 0 <= column < grid.width):
            return math.nan
        try:
            return float(f"{read_cell(out / 'rasters' / f'{stem}.tif', int(row), int(column)):.7g}")
        except rasterio.errors.RasterioError:
            raise RenewmapError(
                f"{out / 'rasters' / stem}.tif is missing or damaged. "
                "Delete it if it is there, and run the atlas again."
            ) from None

    probe = f"distance_{next(iter(run['layers']))}"
    if math.isnan(cell(probe)):
        hint = (
            "It is inside with --lat and --lon swapped."
            if not math.isnan(cell(probe, lon, lat))
            else "South and west are negative."
        )
        raise RenewmapError(f"Latitude {lat:g}, longitude {lon:g} is outside the atlas of {run['place']}. {hint}")
    model = Path(run["config"]["elevation"] or "")  # the folder may have moved to a machine without it
    height = elevation_at(np.array([lon]), np.array([lat]), model if model.is_file() else None, grid.resolution_km)[0]
    layers = {
        name: {
            "unit": layer["unit"],
            "nearest_station_km": cell(f"distance_{name}"),
            "extrapolated": bool(
                np.max(Reach(**layer["reach"]).excess(np.array([cell(f"distance_{name}")]), height)) > 0
            ),
            "periods": {
                period: {
                    "value": cell(f"{name}_{period}"),
                    "sd": None if layer["method"] == "idw" else cell(f"{name}_{period}_sd"),
                    "rmse": scores["rmse"],
                    "no_skill": scores["no_skill"],
                }
                for period, scores in layer["periods"].items()
            },
        }
        for name, layer in run["layers"].items()
    }
    return {"place": run["place"], "lat": lat, "lon": lon, "layers": layers}

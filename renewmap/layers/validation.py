"""How well a map predicts stations that it has not seen."""

from typing import Any

import numpy as np

from renewmap.interpolate import IDW
from renewmap.interpolate._sphere import arc_km, cartesian, separation
from renewmap.layers.sample import Sample
from renewmap.layers.surface import Surface

LEAST_SKILL = 0.05  # under this, a map is said to do no better than the average
_Z_90 = 1.6449
_BINS, _MOST_FOR_PAIRS = 10, 600


def validate(surface: Surface) -> dict[str, dict[str, Any]]:
    """By period: the stations, what was predicted for each, the scores, and the model."""
    results = {}
    predictions = surface.cross_validate()
    for period in surface.periods:
        sample, (predicted, sd) = surface.samples[period.name], predictions[period.name]
        model, column = surface.model_of(period)
        result = {"sample": vars(sample), "predicted": predicted, "scores": scores(sample.value, predicted, sd, surface.is_direction)}
        if isinstance(model, IDW):
            result |= {"model": f"power {model.power:g}", "variogram": _variogram(sample)}
        else:
            variogram = _variogram(sample)
            km = np.linspace(0.002, 1, 60) * max([*variogram["km"], 1])
            result |= {"model": model._describe(), "variogram": variogram | {"model_km": km, "model": model._semivariance(km, column)}}
        results[period.name] = result
    return results


def scores(seen: np.ndarray, predicted: np.ndarray, sd: np.ndarray, is_direction: bool = False) -> dict[str, Any]:
    """Skill is 1 − RMSE / RMSE of the other stations' plain average."""
    misses, plain_misses = predicted - seen, (seen.sum() - seen) / (len(seen) - 1) - seen
    if is_direction:
        arrows = np.exp(1j * np.radians(seen))
        misses, plain_misses = (misses + 180) % 360 - 180, np.angle((arrows.sum() - arrows) / arrows, deg=True)
    rmse, plain_rmse = (float(np.sqrt((each**2).mean())) for each in (misses, plain_misses))
    rounding = 1e-9 * np.abs(seen).max()
    return {
        "stations": len(seen),
        "rmse": rmse,
        "mae": float(np.abs(misses).mean()),
        "bias": float(misses.mean()),
        "skill": 1 - rmse / plain_rmse if plain_rmse > rounding else 0.0,
        "coverage_90": float((np.abs(misses) <= _Z_90 * sd + rounding).mean()) if np.isfinite(sd).all() else None,
    }


def _variogram(sample: Sample) -> dict[str, Any]:
    sample = sample[np.arange(0, len(sample), -(-len(sample) // _MOST_FOR_PAIRS))]
    points = cartesian(sample.lon, sample.lat)
    a, b = np.triu_indices(len(sample), 1)
    km, halves = arc_km(separation(points, points))[a, b], (sample.value[a] - sample.value[b]) ** 2 / 2
    bins = np.array_split(np.argsort(km), int(np.clip(len(km) // 5, 1, _BINS)))
    return {"km": [km[rows].mean() for rows in bins], "semivariance": [halves[rows].mean() for rows in bins]}

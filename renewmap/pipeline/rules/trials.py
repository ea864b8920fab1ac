"""One batch's layers, cross-validated by the papers' methods, for the comparison."""

from dataclasses import asdict
from pathlib import Path
from typing import Any

import numpy as np

from renewmap.files import read_json, write_json
from renewmap.layers.catalog import Layer, find_layer
from renewmap.pipeline import folder
from renewmap.pipeline.plan import Plan
from renewmap.pipeline.results import contents_of
from renewmap.surfaces.comparison import METHODS, Trials, cross_validated, trials_of, variogram_of

_LEAST_FOR_VARIOGRAM = 5  # stations; fewer have under ten pairs


def run(plan: Plan, batch: str) -> None:
    """Write, for each layer with stations, its variogram and the trials of the methods that it is not mapped by."""
    models = read_json(Path(folder.MODELS.format(batch=batch)))
    found = {}
    for mapped in contents_of(plan).members(batch):
        if mapped.has_distance:
            layer, own = find_layer(mapped.name), trials_of(models[mapped.name])
            found[mapped.name] = {
                "methods": _other_methods(plan, layer, own),
                "variogram": _variogram(plan, layer, own),
            }
    write_json(Path(folder.TRIALS.format(batch=batch)), found, indent=None)


def is_from_points(plan: Plan, layer: Layer) -> bool:
    """Whether a layer is mapped from model points. It then has no station of its own to be tested at."""
    return bool(plan.config.model_points and layer.background)


def _other_methods(plan: Plan, layer: Layer, own: Trials) -> dict[str, Any]:
    """Each in the form of a fitted layer. `auto` needs all the layers together, so it is left to `compare`."""
    if is_from_points(plan, layer):
        return {}
    by_method = {}
    for method in METHODS:
        if method not in ("auto", plan.config.interpolation.method):
            trials = cross_validated(plan.area, layer, method, reference=own)
            by_method[method] = {"periods": {period: trial.as_plain() for period, trial in trials.items()}}
    return by_method


def _variogram(plan: Plan, layer: Layer, trials: Trials) -> dict[str, Any] | None:
    """The variogram of the first period whose values differ, which is the one that ordinary kriging fits."""
    if layer.is_direction:
        return None
    for period, trial in trials.items():
        if len(trial.sample) >= _LEAST_FOR_VARIOGRAM and np.ptp(trial.sample.value) > 0:
            model, lags = variogram_of(plan.area, trial.sample)
            return {
                "period": period,
                "model": asdict(model),
                "lags": asdict(lags),
                "is_mapped": plan.config.interpolation.method == "ordinary_kriging",
                "of_model_points": bool(trial.sample.modelled.all()),
            }
    return None

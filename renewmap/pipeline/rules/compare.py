"""The fitted layers to a comparison of the methods: its two tables, and what the figures show."""

from collections.abc import Iterator
from dataclasses import asdict
from pathlib import Path
from typing import Any

import numpy as np

from renewmap.constants import MIN_STATIONS
from renewmap.errors import RenewmapError
from renewmap.export.figures.validation import Scatter
from renewmap.export.tables import write_csv
from renewmap.files import read_json, write_json
from renewmap.layers.catalog import Layer, find_layer
from renewmap.layers.values import Mark
from renewmap.pipeline import folder
from renewmap.pipeline.plan import Plan
from renewmap.pipeline.results import contents_of
from renewmap.pipeline.rules.trials import is_from_points
from renewmap.records.stations.climate import Station
from renewmap.surfaces.comparison import Compared, Trial, Trials, compare, trials_of
from renewmap.surfaces.family import fit_layers
from renewmap.surfaces.mapped import station_values
from renewmap.surfaces.model_points import by_method

_SCORES = ("stations", "rmse", "mae", "bias", "skill", "coverage_90")
METHOD_COLUMNS = ("layer", "period", "method", *_SCORES, "unit", "least_rmse", "mapped", "model")
LEFT_OUT_COLUMNS = ("station", "lon", "lat", "layer", "period", "method", "observed", "predicted", "error", "unit")
_YES = {True: "yes", False: ""}
_ESTIMATED = Mark.FROM_SUNSHINE | Mark.FROM_RANGE | Mark.FROM_POWER | Mark.ASSUMED_K | Mark.ASSUMED_SHEAR


def run(plan: Plan) -> None:
    """Write each method's scores and left-out predictions, and each layer's variogram and scatter of stations."""
    own_method = plan.config.interpolation.method
    models, others = _by_layer(plan, folder.MODELS), _by_layer(plan, folder.TRIALS)
    with_stations = [layer.name for layer in contents_of(plan).layers.values() if layer.has_distance]
    own = {find_layer(name): trials_of(models[name]) for name in with_stations}
    automatic = own if own_method == "auto" else _automatic_trials(plan, list(own))
    method_rows: list[dict[str, Any]] = []
    left_out_rows: list[tuple] = []
    figures = {}
    for layer, trials in own.items():
        from_points = is_from_points(plan, layer)
        made: dict[str, Trials] = {own_method: trials, "auto": automatic.get(layer, {})}
        if from_points:  # the model behind them is tested
            made = {"auto": automatic.get(layer, {})}
        made |= {method: trials_of(model) for method, model in others[layer.name]["methods"].items()}
        compared = compare(plan.area, layer, made)
        method_rows += _method_rows(layer, compared, mapped=None if from_points else own_method)
        left_out_rows += _left_out_rows(layer, compared)
        if not layer.is_direction:
            tested = "auto" if from_points else own_method
            figures[layer.name] = {
                "variogram": others[layer.name]["variogram"],
                "validation": _scatter(plan, layer, made[tested], tested, from_points),
            }
    write_csv(Path(folder.METHODS_TABLE), method_rows, METHOD_COLUMNS)
    write_csv(Path(folder.LEFT_OUT_TABLE), left_out_rows, LEFT_OUT_COLUMNS)
    write_json(Path(folder.COMPARISON), figures, indent=None)


def _by_layer(plan: Plan, pattern: str) -> dict[str, Any]:
    """The content of one kind of file, from all the batches that have stations."""
    content: dict[str, Any] = {}
    for batch in contents_of(plan).batches_with_stations:
        content |= read_json(Path(pattern.format(batch=batch)))
    return content


def _automatic_trials(plan: Plan, layers: list[Layer]) -> dict[Layer, Trials]:
    """The cross-validation that an atlas by `auto` would have."""
    stations = [Station.from_plain(plain) for plain in read_json(Path(folder.CLIMATE))["stations"]]
    if plan.config.model_points:  # they may have given the directions
        layers = [layer for layer in layers if not layer.is_direction]
    if not stations or not layers:
        return {}
    area = by_method(plan.area, "auto")
    try:
        mapped = station_values(area, layers, stations, Path(folder.SKIES))
    except RenewmapError:  # `auto` sets more records aside, and may be left with too few
        return {}
    trials = {}
    for values in mapped.values.values():
        for name, model in fit_layers(area, values, list(values["layers"])).items():
            trials[find_layer(name)] = trials_of(model)
    return trials


def _method_rows(layer: Layer, compared: Compared, mapped: str | None) -> Iterator[dict[str, Any]]:
    for period, trials in compared.items():
        least_rmse = min(trial.scores["rmse"] for trial in trials.values())
        for method, trial in trials.items():
            row = {"layer": layer.name, "period": period, "method": method, "unit": layer.unit, "model": trial.model}
            row["least_rmse"] = _YES[bool(trial.scores["rmse"] == least_rmse)]
            row["mapped"] = _YES[method == mapped]
            yield row | trial.scores


def _left_out_rows(layer: Layer, compared: Compared) -> Iterator[tuple]:
    for period, trials in compared.items():
        for method, trial in trials.items():
            sample, predicted = trial.sample, trial.predicted
            errors = predicted - sample.value
            if layer.is_direction:
                errors = (errors + 180) % 360 - 180
            for row in np.flatnonzero(np.isfinite(predicted)):
                place = sample.station[row], sample.lon[row], sample.lat[row]
                yield *place, layer.name, period, method, sample.value[row], predicted[row], errors[row], layer.unit


def _scatter(plan: Plan, layer: Layer, trials: Trials, method: str, from_points: bool) -> dict[str, Any] | None:
    """The stations of the year, or else of the first period."""
    years = [period.name for period in plan.periods if period.whole_year and period.name in trials]
    period = next(iter([*years, *trials]), None)
    if period is None:
        return None
    trial: Trial = trials[period]
    real = np.isfinite(trial.predicted)
    if real.sum() < MIN_STATIONS:
        return None
    scatter = Scatter(
        period=period,
        method=method,
        has_background=by_method(plan.area, method).starts_from_background(layer),
        behind_points=from_points,
        has_estimates=bool((trial.sample.marks[real].astype(int) & _ESTIMATED).any()),
        observed=trial.sample.value[real].tolist(),
        predicted=trial.predicted[real].tolist(),
        scores=trial.scores,
    )
    return asdict(scatter)

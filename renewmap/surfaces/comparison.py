"""The three methods of interpolation, cross-validated on the same stations."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np

from renewmap.constants import MIN_STATIONS
from renewmap.interpolate import OrdinaryKriging
from renewmap.interpolate.variogram import Lags, Variogram
from renewmap.layers.catalog import Layer
from renewmap.surfaces.area import Area
from renewmap.surfaces.kriged import StationSurface
from renewmap.surfaces.model_points import by_method
from renewmap.surfaces.sample import Sample
from renewmap.surfaces.validation import at_real_stations

METHODS = ("auto", "ordinary_kriging", "idw")


@dataclass(frozen=True)
class Trial:
    """How one method predicts the stations of one map, each without its own records."""

    sample: Sample
    predicted: np.ndarray  # NaN at a model's points
    scores: dict[str, Any]
    model: str

    @classmethod
    def from_plain(cls, plain: Mapping[str, Any]) -> Self:
        """A trial from one period of a fitted layer."""
        predicted = np.array(plain["predicted"], float)
        return cls(Sample.from_plain(plain["sample"]), predicted, plain["scores"], plain["model"])

    def as_plain(self) -> dict[str, Any]:
        """The trial in the form that `from_plain` reads."""
        return vars(self) | {"sample": vars(self.sample)}

    @property
    def tested(self) -> set[str]:
        """The names of the stations that it predicts."""
        return set(self.sample.station[np.isfinite(self.predicted)])

    @property
    def is_scored(self) -> bool:
        """Whether it has enough real stations."""
        return self.scores["stations"] >= MIN_STATIONS


Trials = dict[str, Trial]  # by period
Compared = dict[str, dict[str, Trial]]  # by period and method


def trials_of(model: Mapping[str, Any]) -> Trials:
    """The trials of a fitted layer."""
    return {period: Trial.from_plain(plain) for period, plain in model["periods"].items()}


def compare(area: Area, layer: Layer, made: Mapping[str, Trials]) -> Compared:
    """By period and method, the trials at the same stations. The first of those that are `made` sets the periods.

    `made` must include `auto`. It is missing from a period for which it sets too many of the stations aside.
    """
    reference = next(iter(made.values()))
    samples = _scored_samples(reference)
    trials = dict(made)
    for method in METHODS:
        if method not in made:
            trials[method] = cross_validated(area, layer, method, reference)

    compared = {}
    for period, sample in samples.items():
        shared = set(sample.station)
        taking_part = {}
        for method in METHODS:
            trial = trials[method].get(period)
            if trial and len(shared & trial.tested) >= MIN_STATIONS:
                shared &= trial.tested
                taking_part[method] = trial
        compared[period] = {method: _at(trial, shared, layer) for method, trial in taking_part.items()}
    return compared


def variogram_of(area: Area, sample: Sample) -> tuple[Variogram, Lags]:
    """The variogram that ordinary kriging has for a map's stations, and the pairs behind it."""
    settings = by_method(area, "ordinary_kriging").config.interpolation
    mostly_north = bool(np.median(sample.lat) >= 0)
    model = OrdinaryKriging(**settings.arguments(), threads=1).fit(sample.lon, sample.lat, sample.as_in(mostly_north))
    return model.fitted_variogram()


def cross_validated(area: Area, layer: Layer, method: str, reference: Trials) -> Trials:
    """The trials of a method at the stations of some other trials."""
    samples = _scored_samples(reference)
    if not samples:
        return {}
    # With equal grades, the method leaves out none of the poorer stations.
    alike = {period: replace(sample, grade=np.zeros_like(sample.grade)) for period, sample in samples.items()}
    return trials_of(StationSurface(by_method(area, method), layer, alike).validated(layer))


def _scored_samples(trials: Trials) -> dict[str, Sample]:
    return {period: trial.sample for period, trial in trials.items() if trial.is_scored}


def _at(trial: Trial, stations: set[str], layer: Layer) -> Trial:
    """The trial at those stations alone. `auto` may use others, since it fills gaps and sets wrong records aside."""
    if trial.tested == stations:
        return trial
    kept = np.isin(trial.sample.station, list(stations))
    sample, predicted = trial.sample[kept], trial.predicted[kept]
    unknown_sd = np.full(len(sample), np.nan)
    scores = at_real_stations(sample, predicted, unknown_sd, layer.is_direction)["scores"]
    return Trial(sample, predicted, scores, trial.model)

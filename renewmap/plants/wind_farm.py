"""The turbine that suits a place's wind, and what a farm of them yields.

IEC 61400-1 rates turbines by the mean wind that they can bear. A calm place takes a large rotor, and a windy one a
small rotor. Between two classes the two curves are blended, so that no map has a step.
"""

from functools import cache
from typing import NamedTuple

import numpy as np

from renewmap.config.resources import Wind
from renewmap.plants.capacity import CapacityTable
from renewmap.plants.turbine import Turbine, load_turbine

_HOURS_A_DAY = 24
_SPEED_STEP = 0.25  # m/s, of a blended curve


class WindClass(NamedTuple):
    """A class of IEC 61400-1, and a turbine of windpowerlib's library that stands for it."""

    numeral: str
    mean_speed: float  # the highest that it is made for, in m/s at the hub
    turbine: str


WIND_CLASSES = (
    WindClass("III", 7.5, "GE130/3200"),
    WindClass("II", 8.5, "V126/3450"),
    WindClass("I", 10.0, "V112/3450"),
)


def suited_turbine(settings: Wind, yearly_speed: float) -> Turbine:
    """The user's turbine, or else one that suits the year's mean speed at the hub."""
    if settings.names_turbine:
        return load_turbine(settings.turbine, settings.power_curve)
    weights = _class_weights(np.asarray(yearly_speed))
    used = [(each, float(weight)) for each, weight in zip(WIND_CLASSES, weights, strict=True) if weight > 0]
    turbines = [load_turbine(each.turbine, None) for each, _ in used]
    numerals = "–".join(each.numeral for each, _ in used)
    models = ", ".join(turbine.name for turbine in turbines)

    cut_out = max(turbine.speeds[-1] for turbine in turbines)
    speeds = np.arange(0, cut_out + _SPEED_STEP / 2, _SPEED_STEP)
    shares = np.zeros(len(speeds))
    for turbine, (_, weight) in zip(turbines, used, strict=True):
        shares += weight * turbine.power(speeds) / turbine.rated_kw
    return Turbine.at_standard_density(f"IEC {numerals} ({models})", speeds, shares * turbines[0].rated_kw)


class WindFarm:
    """Farms of the user's turbine, or else of the one that suits each place."""

    def __init__(self, settings: Wind, losses: float) -> None:
        self.losses = losses
        if settings.names_turbine:
            self._tables = [CapacityTable(load_turbine(settings.turbine, settings.power_curve))]
        else:
            self._tables = [_table_of(each) for each in WIND_CLASSES]

    def daily_yield(self, yearly_speed: np.ndarray, mean: np.ndarray, k: np.ndarray, density: np.ndarray) -> np.ndarray:
        """Net kWh per kW and day in Weibull winds. The year's mean speed at the hub chooses the turbine."""
        if len(self._tables) == 1:
            gross = self._tables[0](mean, k, density)
        else:
            gross = self._blended(yearly_speed, mean, k, density)
        return gross * (1 - self.losses) * _HOURS_A_DAY

    def _blended(self, yearly_speed: np.ndarray, mean: np.ndarray, k: np.ndarray, density: np.ndarray) -> np.ndarray:
        """The gross capacity factor. Most places have one class, so each table is read only where it counts."""
        mean, k, density, *weights = np.broadcast_arrays(mean, k, density, *_class_weights(yearly_speed))
        gross = np.zeros(mean.shape, np.float32)
        for weight, table in zip(weights, self._tables, strict=True):
            used = weight != 0
            if used.any():
                gross[used] += weight[used] * table(mean[used], k[used], density[used])
        return gross


@cache
def _table_of(wind_class: WindClass) -> CapacityTable:
    return CapacityTable(load_turbine(wind_class.turbine, None))


def _class_weights(yearly_speed: np.ndarray) -> list[np.ndarray]:
    """The share of each class at each place."""
    limits = [each.mean_speed for each in WIND_CLASSES]
    return [np.interp(yearly_speed, limits, only_this) for only_this in np.eye(len(limits))]

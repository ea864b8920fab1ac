"""The wind layers at a station."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

import numpy as np

from renewmap import wind
from renewmap.background.bundled import SHEAR_LIMITS
from renewmap.config.resources import Wind
from renewmap.config.study import Study
from renewmap.layers import weather
from renewmap.layers.catalog import Layer
from renewmap.layers.values import DAYS, SLOTS, Mark, Monthly, Value
from renewmap.periods import YEAR, Period
from renewmap.plants.turbine import Turbine, load_turbine
from renewmap.plants.wind_farm import suited_turbine
from renewmap.records.keys import key_of
from renewmap.records.series.steps import UNDER_A_DAY, UP_TO_HOURLY
from renewmap.records.stations.climate import NOTHING, Station
from renewmap.wind.profile import HeightLaw, Profile, exposure
from renewmap.wind.weibull import WITHIN_DAY_VARIANCE, Speeds, from_daily_means
from renewmap.words import Note

_HOURS_A_DAY = 24
_OWN_SHEAR_LIMITS = (0.0, 0.6)
_SHELTER_ERROR = 0.25  # of the wind at 100 m, from a reading at 10 m
_FROM_SURROUNDINGS = 0.5  # the share of a station's excess over the background that does not reach 100 m


class Shape(NamedTuple):
    """The distribution of speed in one slot, and where it comes from."""

    speeds: Speeds | None
    step: str = ""
    mark: Mark = Mark.NONE

    def with_mean(self, mean: float) -> "Shape":
        """The same shape, scaled to this mean speed. A calm stays a calm."""
        if not self.speeds:
            return self
        return self._replace(speeds=self.speeds.times(mean / (self.speeds.moment(1) or 1)))


class Lift(NamedTuple):
    """The factor that carries a speed to another height, and where it comes from."""

    factor: float
    step: str = ""
    mark: Mark = Mark.NONE
    error: float = 0.0  # as a share, where it is known


@dataclass
class Breeze:
    """The wind at one station, from which each of its wind layers follows."""

    station: Station
    temperature: Monthly
    settings: Wind
    turbine: Turbine
    losses: float = 0.0  # of a farm
    profile: Profile | None = None  # the background's at this place
    _at: dict[float, tuple[Monthly, list[Speeds | None]]] = field(default_factory=dict)
    _lifted: dict[tuple[str, float], tuple[Monthly, np.ndarray]] = field(default_factory=dict)
    _power: dict[float, Monthly] = field(default_factory=dict)
    _yields: dict[float, Monthly] = field(default_factory=dict)

    @cached_property
    def density(self) -> Monthly:
        """The density of the air in kg/m³."""
        values = wind.air_density(weather.pressure(self.station), self.temperature.values)
        measured = np.isfinite(weather.measured_pressure(self.station))
        methods = [
            f"from {'pressure' if own else 'elevation'} and {source}"
            for own, source in zip(measured, self.temperature.methods, strict=True)
        ]
        recorded = Monthly.of(self.station, "pressure")
        return replace(recorded, values=values, methods=methods, errors=np.zeros(SLOTS), marks=self.temperature.marks)

    def lifted(self, variable: str, height: float, power: int = 1) -> tuple[Monthly, np.ndarray]:
        """A variable carried to `height` from the nearest measuring height that has each month, and those heights.

        The variable goes as this `power` of the speed.
        """
        key = variable, height
        if key not in self._lifted:
            self._lifted[key] = self._from_nearest_heights(variable, height, power)
        return self._lifted[key]

    def _from_nearest_heights(self, variable: str, height: float, power: int) -> tuple[Monthly, np.ndarray]:
        result, origins = Monthly.of(self.station, "no record"), np.full(SLOTS, np.nan)
        for own in sorted(self.station.heights(variable), key=lambda own: abs(np.log(own / height))):
            lift = self._lift(own, height)
            recorded = Monthly.of(self.station, key_of(variable, own))
            origins[np.isnan(result.values)] = own
            carried = recorded.then(recorded.values * lift.factor**power, lift.step, lift.mark)
            result = result.otherwise(replace(carried, errors=np.hypot(carried.errors, power * lift.error)))
        return result, origins

    def at(self, height: float) -> tuple[Monthly, list[Speeds | None]]:
        """Mean speeds, with each month's distribution and its origin in the method."""
        if height not in self._at:
            self._at[height] = self._distributions(height)
        return self._at[height]

    def _distributions(self, height: float) -> tuple[Monthly, list[Speeds | None]]:
        means, origins = self.lifted("wind_speed", height)
        shapes = [Shape(None)] * SLOTS
        for slot in np.flatnonzero(np.isfinite(means.values)).tolist():
            shapes[slot] = self._shape(origins[slot], slot).with_mean(means.values[slot])
        steps = [shape.step for shape in shapes]
        marks = np.array([shape.mark for shape in shapes])
        return means.then(means.values, steps, marks), [shape.speeds for shape in shapes]

    def expected(self, height: float, of: Callable[[np.ndarray, float], np.ndarray], step: str) -> Monthly:
        """The mean of a function of speed and air density."""
        means, speeds = self.at(height)
        values = [
            each.shares @ of(each.values, density) if each else np.nan
            for each, density in zip(speeds, self.density.values, strict=True)
        ]
        steps = [f"{step}air density {method}" for method in self.density.methods]
        result = means.then(np.array(values), steps, self.density.marks)
        return replace(result, errors=3 * result.errors)

    def power_density(self, height: float) -> Monthly:
        """The power density in W/m²: as the records give it, else from the speeds."""
        if height not in self._power:
            given, _ = self.lifted("wind_power_density", height, power=3)
            from_speeds = self.expected(height, lambda speeds, density: density / 2 * speeds**3, step="")
            self._power[height] = given.otherwise(from_speeds)
        return self._power[height]

    @cached_property
    def capacity_factors(self) -> Monthly:
        """The mean output of the user's turbine, as a share of its rated power."""
        return self._share_of_rated(self.turbine, "without losses")

    def farm_yields(self, mean_speed: float) -> Monthly:
        """The net kWh per kW and day of a farm whose turbine suits this mean speed."""
        if mean_speed not in self._yields:
            turbine = suited_turbine(self.settings, mean_speed)
            gross = self._share_of_rated(turbine, f"with {self.losses:.0%} of losses")
            self._yields[mean_speed] = replace(gross, values=gross.values * _HOURS_A_DAY * (1 - self.losses))
        return self._yields[mean_speed]

    def _share_of_rated(self, turbine: Turbine, losses: str) -> Monthly:
        def output(speeds: np.ndarray, density: float) -> np.ndarray:
            return turbine.power(speeds, density) / turbine.rated_kw

        height = self.settings.hub_height
        return self.expected(height, output, step=f"{turbine.name} at {height:g} m {losses}, ")

    def speed_of_power(self, power: Monthly) -> Monthly:
        """The mean speeds at which a Weibull with the assumed k has these power densities."""
        k = self.settings.k
        at_unit_speed = wind.Weibull.from_mean(1, k=k).moment(3) * self.density.values / 2
        step = f"from power density, Weibull with an assumed k = {k:g}"
        speeds = power.then(np.cbrt(power.values / at_unit_speed), step, Mark.FROM_POWER)
        return replace(speeds, errors=speeds.errors / 3)

    def pooled(self, height: float, period: Period) -> Speeds | None:
        """The distribution of speed over a period."""
        means, speeds = self.at(height)
        values, days = [], []
        for slot in means.slots(period):
            of_slot = speeds[slot]
            if of_slot:
                values.append(of_slot.values)
                days.append(of_slot.shares * DAYS[slot])
        if not values:
            return None
        return Speeds.counted(np.concatenate(values), np.concatenate(days))

    def _shape(self, height: float, slot: int) -> Shape:
        """The distribution of speed at a measuring height, from the finest records that there are."""
        mean = self._recorded("wind_speed", height)[slot]
        sd = self._recorded("wind_speed_sd", height)[slot]
        within_day = self._recorded("wind_within_day", height)[slot]
        step, seen = self.station.seen_speeds(height, slot) or (None, None)
        if step and seen and step < UNDER_A_DAY:
            how_often = "hourly or finer" if step < UP_TO_HOURLY else f"{24 * step:.0f}-hourly"
            return Shape(seen, f"cubes of {how_often} speeds")
        if seen and mean > 0:
            allowance = within_day / seen.moment(2) if np.isfinite(within_day) else WITHIN_DAY_VARIANCE
            hours = Speeds.of(from_daily_means(seen, allowance))
            return Shape(hours, "Weibull from daily means, allowing for the hours", Mark.FROM_DAYS)
        if sd > 0:
            return Shape(Speeds.of(wind.Weibull.from_mean(mean, sd)), "Weibull from mean and standard deviation")
        k = self.settings.k
        words = "Weibull with an assumed k = 2 (Rayleigh)" if k == 2 else f"Weibull with an assumed k = {k:g}"
        return Shape(Speeds.of(wind.Weibull.from_mean(mean, k=k)), words, Mark.ASSUMED_K)

    def _recorded(self, variable: str, height: float) -> np.ndarray:
        return self.station.means.get(key_of(variable, height), NOTHING)

    def _lift(self, height: float, to_height: float) -> Lift:
        """By the station's own shear if it has two heights, else by the user's, the background's or the usual one."""
        if height == to_height:
            return Lift(1.0)
        step = f"from {height:g} m by"
        exponent = self._own_shear(height, to_height)
        if exponent is not None:
            factor = float(wind.power_law(1, height, to_height, exponent))
            return Lift(factor, f"{step} the station's own shear of {exponent:.3f}")
        if self.profile and not self.settings.fixes_profile:
            return self._lift_by_background(self.profile, height, to_height)
        law = height_law(self.settings)
        factor = law.factor(height, to_height)
        if law.is_logarithmic(height, to_height):
            return Lift(factor, f"{step} the log law with a roughness of {law.roughness:g} m")
        return Lift(factor, f"{step} a power law with an assumed shear of {law.exponent:.3f}", Mark.ASSUMED_SHEAR)

    def _lift_by_background(self, profile: Profile, height: float, to_height: float) -> Lift:
        """A station that reads more than is usual there stands in the open, where the wind grows less with height."""
        usual, unsheltered = float(profile.at(height)), exposure(height) - exposure(to_height)
        speeds = self._recorded("wind_speed", height)
        excess = speeds[speeds > 0].mean() / usual if (speeds > 0).any() else 1.0
        at_other_height = float(profile.at(to_height)) * excess ** (-_FROM_SURROUNDINGS * unsheltered)
        exponent = float(np.clip(wind.shear_exponent(usual, height, at_other_height, to_height), *SHEAR_LIMITS))
        factor = float(wind.power_law(1, height, to_height, exponent))
        return Lift(factor, f"from {height:g} m by the background's shear", error=_SHELTER_ERROR * abs(unsheltered))

    def _own_shear(self, height: float, to_height: float) -> float | None:
        """The exponent between `height` and the other height nearest to `to_height`, over their common months."""
        others = set(self.station.heights("wind_speed")) - {height}
        for other in sorted(others, key=lambda other: abs(np.log(other / to_height))):
            pair = np.array([self._recorded("wind_speed", each) for each in (height, other)])
            pair = pair[:, (pair > 0).all(axis=0)]
            if pair.size:
                exponent = wind.shear_exponent(pair[0].mean(), height, pair[1].mean(), other)
                return float(np.clip(exponent, *_OWN_SHEAR_LIMITS))
        return None


def prepare(stations: Sequence[Station], study: Study, sky_folder: Path) -> tuple[list[Breeze], list[Note], list[dict]]:
    """Each station's `Breeze`. Wind has no notes or table at this stage."""
    turbine = load_turbine(study.wind.turbine, study.wind.power_curve)
    rows = zip(stations, weather.temperatures_everywhere(stations), strict=True)
    return [Breeze(*row, study.wind, turbine, getattr(study, "wind_losses", 0.0)) for row in rows], [], []


# What the user should know of a value with each mark.
_ASSUMPTIONS = {
    Mark.FROM_DAYS: "surfaces.wind_from_days",
    Mark.FROM_POWER: "surfaces.wind_from_power",
    Mark.ASSUMED_K: "surfaces.station_k_assumed",
    Mark.ASSUMED_SHEAR: "surfaces.station_shear_assumed",
    Mark.STANDARD_TEMPERATURE: "surfaces.standard_temperature",
    Mark.NEIGHBOUR_TEMPERATURE: "surfaces.neighbour_temperature",
}


def assumptions(marks_of_stations: Sequence[Mark], settings: Wind) -> list[Note]:
    """A note for each thing that was assumed at some of these stations."""
    notes = []
    for mark, key in _ASSUMPTIONS.items():
        count = sum(mark in marks for marks in marks_of_stations)
        if count:
            stations = Note("surfaces.stations", count=count)
            notes.append(Note(key, stations=stations, k=settings.k, shear=settings.exponent))
    return notes


def height_law(settings: Wind) -> HeightLaw:
    """The user's `roughness` or `shear`, or else the usual shear."""
    return HeightLaw(settings.exponent, settings.roughness)


def speed(breeze: Breeze, layer: Layer, period: Period) -> Value | None:
    """The mean speed at the layer's height."""
    means, _ = breeze.lifted("wind_speed", layer.number)
    if not breeze.station.heights("wind_speed"):
        means = breeze.speed_of_power(breeze.lifted("wind_power_density", layer.number, power=3)[0])
    return means.over(period)


def power_density(breeze: Breeze, layer: Layer, period: Period) -> Value | None:
    """The mean power through a square metre at the layer's height."""
    return breeze.power_density(layer.number).over(period)


def weibull_scale(breeze: Breeze, layer: Layer, period: Period) -> Value | None:
    """Weibull's c at the layer's height."""
    return _weibull_parameter("c", breeze, layer.number, period)


def weibull_shape(breeze: Breeze, layer: Layer, period: Period) -> Value | None:
    """Weibull's k at the layer's height."""
    return _weibull_parameter("k", breeze, layer.number, period)


def _weibull_parameter(name: str, breeze: Breeze, height: float, period: Period) -> Value | None:
    means, _ = breeze.at(height)
    mean, speeds = means.over(period), breeze.pooled(height, period)
    if not mean or not speeds:
        return None
    fit = wind.fit_weibull(speeds.values, breeze.settings.weibull, speeds.shares)
    method = f"{mean.method}, fitted by {breeze.settings.weibull.replace('_', ' ')}"
    return mean._replace(value=getattr(fit, name), method=method)


def capacity_factor(breeze: Breeze, layer: Layer, period: Period) -> Value | None:
    """The mean output of the user's turbine, as a share of its rated power."""
    return breeze.capacity_factors.over(period)


def farm_yield(breeze: Breeze, layer: Layer, period: Period) -> Value | None:
    """The net kWh per kW and day of a farm, whose turbine suits the station's wind."""
    speeds, _ = breeze.lifted("wind_speed", breeze.settings.hub_height)
    mean_speed = speeds.over(YEAR) or speeds.over(period)
    if not mean_speed:
        return None
    return breeze.farm_yields(mean_speed.value).over(period)


def direction(breeze: Breeze, layer: Layer, period: Period) -> Value | None:
    """Where the wind comes from on average, in degrees from north."""
    east = Monthly.of(breeze.station, "wind_east").over(period)
    north = Monthly.of(breeze.station, "wind_north").over(period)
    if not east or not north or np.hypot(east.value, north.value) < 1e-9:
        return None
    degrees = round(float(np.degrees(np.arctan2(east.value, north.value))), 6) % 360
    return Value(degrees, f"{east.method}, mean of unit vectors", grade=east.grade)


def air_density(breeze: Breeze, layer: Layer, period: Period) -> Value | None:
    """The mean density of the air."""
    return breeze.density.over(period)

"""The solar layers at a station."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path

import numpy as np

from renewmap.config.resources import PV, Solar
from renewmap.config.study import Study
from renewmap.constants import KWH_PER_DAY_PER_WATT
from renewmap.layers import weather
from renewmap.layers.calibration import estimate_ghi
from renewmap.layers.catalog import Layer
from renewmap.layers.sky import load_dated, station_sky
from renewmap.layers.values import DAYS, SLOTS, Mark, Monthly, Value
from renewmap.periods import YEAR, Period
from renewmap.plants.pv import TRACKER, mounted, pv_power
from renewmap.records.stations.climate import Station
from renewmap.solar import liu_jordan
from renewmap.solar.estimate import SEA_LEVEL_HPA
from renewmap.solar.geometry import monthly_extraterrestrial
from renewmap.solar.tilt import PerezPlane
from renewmap.words import Note

_TILT_STEP = 5.0
TILTS = np.arange(0, 91, _TILT_STEP)
_TROPICAL_TILTS = np.arange(-40, 91, _TILT_STEP)
_TROPICS = 30  # degrees of latitude; nearer to the equator, a summer's best plane can face the pole
_TILT_PER_LATITUDE = 0.85
_SPLIT_ERROR = 0.06  # that splitting GHI adds to DNI and DHI
_GHI_ERROR_IN_SPLIT = 1.5  # the per cent by which DNI and DHI err for each per cent in GHI
_YEAR, _MONTHS = slice(0, 1), slice(1, SLOTS)
_SPLITS = {"disc": "split by DISC", "erbs": "split by Erbs"}


@dataclass
class Sun:
    """The radiation at one station, from which each of its solar layers follows."""

    station: Station
    ghi: Monthly
    temperature: Monthly
    settings: Solar
    pv: PV
    sky_folder: Path
    calibration_pressure: float
    facing: int = 1  # towards the equator; −1 is away from it
    _components: dict[str, Monthly] = field(default_factory=dict)
    _tilted: dict[float, Monthly] = field(default_factory=dict)  # by signed tilt, so both facings share it

    @cached_property
    def skies(self) -> list[tuple[slice, PerezPlane]]:
        """The slots that each sky speaks for. A figure for the year alone is spread at one clearness."""
        found, model = [], self.settings.split
        if np.isfinite(self.ghi.values[1:]).any():
            months = np.nan_to_num(self.ghi.values[1:])
            found.append((_MONTHS, station_sky(self.station, months, model, self.pressure, self._dated)))
        if np.isfinite(self.ghi.values[0]):
            h0 = monthly_extraterrestrial(self.station.lat)
            months = h0 * self.ghi.values[0] / (h0 @ DAYS[1:] / 365)
            found.append((_YEAR, station_sky(self.station, months, model, self.pressure, {})))
        return [(slots, PerezPlane(sky, self.settings.albedo)) for slots, sky in found]

    @cached_property
    def turned(self) -> "Sun":
        """With planes that face as they do across the equator."""
        turned = replace(self, facing=-self.facing)
        turned.skies, turned._dated = self.skies, self._dated  # the sky is the same either way
        return turned

    @cached_property
    def pressure(self) -> float:
        """For splitting GHI. An estimate that ignores elevation is for the air that it was calibrated in."""
        if "ghi" in self.station.means or self.ghi.marked(Mark.BY_ELEVATION).any():
            return _mean_pressure(self.station)
        return self.calibration_pressure

    def monthly(self, compute: Callable[[PerezPlane], np.ndarray], step: str, hourly: bool = True) -> Monthly:
        """Twelve values that `compute` finds from the sky, with `step` added to their method."""
        values = np.full(SLOTS, np.nan)
        for slots, plane in self.skies:
            months = compute(plane)
            values[slots] = months if slots == _MONTHS else months @ DAYS[1:] / 365
        steps = [step] * 12
        if hourly:
            is_recorded = np.isfinite(self.station.monthly("ghi")) & ("weight" in self._dated)
            steps = np.where(is_recorded, f"{step} on recorded hours", f"{step} on synthetic hours").tolist()
        return self.ghi.then(values, [f"{step} at one clearness all year", *steps])

    def component(self, name: str) -> Monthly:
        """DNI or DHI, by its key: as measured, else split from GHI."""
        if name not in self._components:
            self._components[name] = self._component(name)
        return self._components[name]

    def _component(self, name: str) -> Monthly:
        split = self.monthly(lambda plane: plane.sky.monthly(getattr(plane.sky, name)), _SPLITS[self.settings.split])
        split = replace(split, errors=np.hypot(_GHI_ERROR_IN_SPLIT * split.errors, _SPLIT_ERROR))
        return Monthly.of(self.station, name, KWH_PER_DAY_PER_WATT).otherwise(split)

    def tilted(self, tilt: float) -> Monthly:
        """The insolation on a plane that faces the equator."""
        tilt *= self.facing
        if tilt not in self._tilted:
            self._tilted[tilt] = self._on_plane(tilt)
        return self._tilted[tilt]

    def _on_plane(self, tilt: float) -> Monthly:
        def by_perez(plane: PerezPlane) -> np.ndarray:
            return plane.sky.monthly(plane.hourly(tilt))

        def by_even_sky(plane: PerezPlane) -> np.ndarray:
            diffuse = self.station.monthly("dhi") * KWH_PER_DAY_PER_WATT
            return liu_jordan(self.station.lat, plane.sky.monthly(plane.sky.ghi), tilt, self.settings.albedo, diffuse)

        if self.settings.transposition == "perez":
            return self.monthly(by_perez, "Perez")
        return self.monthly(by_even_sky, "Liu and Jordan", hourly=False)

    def best_tilt(self, period: Period) -> float | None:
        """The top of a parabola through the best three tilts that are tried. A negative one faces the pole."""
        slots = self.ghi.slots(period)
        if not slots:
            return None
        tilts = self._tried_tilts
        sums = self._by_tilt[:, slots] @ DAYS[slots]
        if not sums.any():  # the polar night
            return 0.0
        best = int(sums.argmax())
        middle = min(max(best, 1), len(tilts) - 2)
        left, centre, right = sums[middle - 1 : middle + 2]
        bend = left - 2 * centre + right
        if bend >= 0:
            return float(tilts[best])
        top = tilts[middle] + _TILT_STEP / 2 * (left - right) / bend
        return float(np.clip(top, tilts[0], tilts[-1]))

    @property
    def array_tilt(self) -> float:
        """The user's tilt, or else the year's best for panels that face the equator."""
        if self.pv.tilt is not None:
            return self.pv.tilt
        best = self.best_tilt(YEAR)
        if best is None:  # some months are missing
            return abs(self.station.lat) * _TILT_PER_LATITUDE
        return max(best, 0.0)

    @cached_property
    def photovoltaic(self) -> Monthly:
        """The yield in kWh/kWp/day."""
        tilt = self.array_tilt
        spread = weather.daily_range(self.station)

        def power(plane: PerezPlane) -> np.ndarray:
            month = plane.sky.month + 1
            air = weather.hourly_temperature(self.temperature.values, spread, month, plane.sky.solar_hour)
            normal = mounted(plane, self.facing * tilt, self.pv.azimuth, self.pv.tracking)
            return plane.sky.monthly(pv_power(plane, normal, air, self.pv.losses, self.pv.temperature_coefficient))

        mounting = "on a single-axis tracker" if self.pv.tracking == TRACKER else f"at {tilt:.0f}°"
        if self.pv.azimuth is not None:
            mounting += f" facing {self.pv.azimuth:g}°"
        result = self.monthly(power, f"PVWatts {mounting} with {self.temperature.methods[1]}")
        return replace(result, marks=result.marks | self.temperature.marks[1])

    @cached_property
    def _dated(self) -> dict[str, np.ndarray]:
        return load_dated(self.station, self.sky_folder)

    @property
    def _tried_tilts(self) -> np.ndarray:
        return _TROPICAL_TILTS if abs(self.station.lat) < _TROPICS else TILTS

    @cached_property
    def _by_tilt(self) -> np.ndarray:
        return np.array([self.tilted(tilt).values for tilt in self._tried_tilts])


def prepare(stations: Sequence[Station], study: Study, sky_folder: Path) -> tuple[list[Sun], list[Note], list[dict]]:
    """Each station's `Sun`, notes on how GHI was estimated, and the table of the models that were compared."""
    estimates = estimate_ghi(stations, study.solar)
    pressure = SEA_LEVEL_HPA
    if estimates.on_pyranometers:
        measuring = [each for each in stations if "ghi" in each.means and not each.modelled]
        pressure = float(np.mean([_mean_pressure(each) for each in measuring]))
    rows = zip(stations, estimates.ghi, weather.temperatures_everywhere(stations), strict=True)
    suns = [Sun(*row, study.solar, getattr(study, "pv", PV()), sky_folder, pressure) for row in rows]
    return suns, estimates.notes, estimates.table


def _mean_pressure(station: Station) -> float:
    return float(weather.pressure(station)[1:].mean())


def ghi(sun: Sun, layer: Layer, period: Period) -> Value | None:
    """Global horizontal irradiation, measured or estimated."""
    return sun.ghi.over(period)


def dni(sun: Sun, layer: Layer, period: Period) -> Value | None:
    """Direct normal irradiation."""
    return sun.component("dni").over(period)


def dhi(sun: Sun, layer: Layer, period: Period) -> Value | None:
    """Diffuse horizontal irradiation."""
    return sun.component("dhi").over(period)


def at_fixed_tilt(sun: Sun, layer: Layer, period: Period) -> Value | None:
    """The insolation at the layer's tilt."""
    return sun.tilted(layer.number).over(period)


def at_best_tilt(sun: Sun, layer: Layer, period: Period) -> Value | None:
    """The insolation at the period's best tilt."""
    tilt = sun.best_tilt(period)
    if tilt is None:
        return None
    return sun.tilted(round(tilt)).over(period)


def best_tilt(sun: Sun, layer: Layer, period: Period) -> Value | None:
    """The tilt that receives most in the period."""
    tilt = sun.best_tilt(period)
    received = at_best_tilt(sun, layer, period)
    if tilt is None or received is None:
        return None
    return received._replace(value=tilt, error=0.0)


def pv_yield(sun: Sun, layer: Layer, period: Period) -> Value | None:
    """The yield of the user's array."""
    return sun.photovoltaic.over(period)

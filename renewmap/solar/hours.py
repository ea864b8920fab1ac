"""From monthly or daily global radiation to hours of global, direct and diffuse."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from renewmap.constants import KWH_PER_DAY_PER_WATT, MONTH_DAYS
from renewmap.errors import RenewmapError
from renewmap.solar.geometry import (
    DAYS,
    MONTH_OF_DAY,
    by_month,
    extraterrestrial,
    normal_irradiance,
    sun_direction,
    sunset_angle,
)

MIDDLE_HOURS = np.arange(24) + 0.5
LOWEST_SUN = 0.065  # cosine of the zenith angle below which no beam is inferred; pvlib's own limit
_CLEARNESS_MIN = 0.05
# Each day's place in its month's ranking. The golden ratio spreads dull days out, as storage would meet them.
_QUANTILES = np.concatenate([(np.argsort(np.argsort(np.arange(n) * 0.618034 % 1)) + 0.5) / n for n in MONTH_DAYS])


@dataclass(frozen=True)
class Sky:
    """Hours of radiation in W/m² at one place. Sums weighted by `weight` give each month's mean."""

    lat: float
    day: np.ndarray
    solar_hour: np.ndarray
    weight: np.ndarray
    ghi: np.ndarray
    dni: np.ndarray
    dhi: np.ndarray

    @cached_property
    def month(self) -> np.ndarray:
        """Of each hour, counted from 0."""
        return MONTH_OF_DAY[self.day - 1]

    def monthly(self, irradiance: np.ndarray) -> np.ndarray:
        """kWh/m²/day in each of the twelve months."""
        return np.bincount(self.month, irradiance * self.weight, 12) * KWH_PER_DAY_PER_WATT

    def scaled(self, factors: np.ndarray) -> "Sky":
        return replace(self, weight=self.weight * factors[self.month])

    def matching(self, dni: np.ndarray, dhi: np.ndarray) -> "Sky":
        """With beam traded against diffuse until the months have the given DNI, or failing that DHI (NaN: neither)."""
        up = sun_direction(self.lat, self.day, self.solar_hour)[0].clip(0)
        with np.errstate(divide="ignore", invalid="ignore"):
            from_diffuse = (self.monthly(self.ghi) - dhi) / self.monthly(self.dni * up)
            factors = np.where(np.isnan(dni), from_diffuse, dni / self.monthly(self.dni))
        beam = self.dni * np.where(np.isfinite(factors), factors, 1).clip(0)[self.month]
        beam = np.minimum(beam, np.minimum(self.ghi / np.maximum(up, 1e-9), normal_irradiance(self.day)))
        return replace(self, dni=beam, dhi=self.ghi - beam * up)


def daily_clearness(mean_clearness: ArrayLike, quantile: ArrayLike) -> np.ndarray:
    """The clearness index that a given share of a month's days stay under.

    The clearness index is global radiation over that above the atmosphere.

    Parameters
    ----------
    mean_clearness
        The month's mean. The model is for about 0.3 to 0.7. Outside 0.25 to 0.72, the nearest distribution is
        scaled to the mean.
    quantile
        The share of the days, 0 to 1.

    Returns
    -------
    A day's clearness index, without a unit.

    References
    ----------
    Bendt et al. (1981).

    Examples
    --------
    >>> round(float(daily_clearness(0.5, quantile=0)), 2)  # the dullest day
    0.05
    """
    mean = np.clip(mean_clearness, 0.25, 0.72)
    most = 0.6313 + 0.267 * mean - 11.9 * (mean - 0.75) ** 8
    xi = (most - _CLEARNESS_MIN) / (most - mean)
    gamma = -1.498 + (1.184 * xi - 27.182 * np.exp(-1.5 * xi)) / (most - _CLEARNESS_MIN)
    share = np.asarray(quantile)
    days = np.log((1 - share) * np.exp(gamma * _CLEARNESS_MIN) + share * np.exp(gamma * most)) / gamma
    return days * np.asarray(mean_clearness) / mean


def synthetic_days(lat: float, monthly_ghi: np.ndarray) -> np.ndarray:
    """365 daily sums whose monthly means are the given ones."""
    h0 = extraterrestrial(lat, DAYS)
    days = h0 * daily_clearness(ratio(monthly_ghi, by_month(h0))[MONTH_OF_DAY], _QUANTILES)
    days = np.where(by_month(days)[MONTH_OF_DAY] > 0, days, 1.0)  # twilight in the polar night
    return days * ratio(monthly_ghi, by_month(days))[MONTH_OF_DAY]


def hourly_components(
    lat: float,
    day: ArrayLike,
    daily_ghi: ArrayLike,
    model: str = "disc",
    pressure: float = 1013.25,
    solar_hour: ArrayLike = MIDDLE_HOURS,
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Hours of global, direct and diffuse radiation, from daily sums. The hours add up to the day.

    Parameters
    ----------
    lat
        Degrees north, -90 to 90.
    day
        Days of the year, 1 to 365.
    daily_ghi
        Global horizontal radiation on each of those days, in kWh/m²; 0 or more.
    model
        How it is split into direct and diffuse: "disc" hour by hour, or "erbs" by the day's diffuse fraction,
        as in the Iran paper.
    pressure
        At the station, in hPa. Only "disc" uses it.
    solar_hour
        The middle of each of the 24 hours, in solar time. Default: 0.5 to 23.5.

    Returns
    -------
    GHI, DNI and DHI in W/m², each as days by hours.

    Raises
    ------
    RenewmapError
        If `model` is neither of the two.

    References
    ----------
    Collares-Pereira and Rabl (1979) for the hours, Maxwell (1987) for "disc", and Erbs et al. (1982).

    Examples
    --------
    >>> ghi, dni, dhi = hourly_components(lat=32, day=[172], daily_ghi=[8.0])
    >>> ghi.shape, round(float(ghi.sum()))
    ((1, 24), 8000)
    """
    if model not in ("disc", "erbs"):
        raise RenewmapError(f"model must be 'disc' or 'erbs', not {model!r}.")
    days, total = np.atleast_1d(day)[:, None], np.atleast_1d(daily_ghi)[:, None] * 1000.0
    hours = np.asarray(solar_hour, float)
    height = sun_direction(lat, days, hours)[0]
    up = height.clip(0)
    # When the sun is up for no hour's middle, the little light there is goes to the hours around noon.
    diffuse_share = np.where(up.any(axis=1, keepdims=True), up, height >= height.max(axis=1, keepdims=True) - 1e-9)
    sunset = sunset_angle(lat, days)
    season = np.sin(sunset - np.pi / 3)
    share = diffuse_share * (
        0.409 + 0.5016 * season + (0.6609 - 0.4767 * season) * np.cos(np.radians(15 * (hours - 12)))
    ).clip(0.01)
    ghi = total * share / share.sum(axis=1, keepdims=True)
    if model == "disc":
        dni = beam_from_global(ghi, up, np.broadcast_to(days, up.shape), pressure)
    else:
        fraction = _erbs_daily(ratio(total / 1000, extraterrestrial(lat, days)), sunset)
        beam = (ghi - fraction * total * diffuse_share / diffuse_share.sum(axis=1, keepdims=True)).clip(0)
        dni = np.where(up > LOWEST_SUN, np.minimum(beam / np.maximum(up, LOWEST_SUN), normal_irradiance(days)), 0)
    return ghi, dni, ghi - dni * up


def beam_from_global(ghi: np.ndarray, up: np.ndarray, day: np.ndarray, pressure: float) -> np.ndarray:
    """DNI by pvlib's DISC; `up` is the cosine of the zenith angle."""
    from pvlib.irradiance import disc

    dni, lit = np.zeros(ghi.shape), (up > LOWEST_SUN) & (ghi > 0)
    beam = disc(ghi[lit], np.degrees(np.arccos(up[lit].clip(max=1))), day[lit], pressure * 100)["dni"]
    dni[lit] = np.minimum(beam, ghi[lit] / up[lit])
    return dni


def sky_from_days(lat: float, day: np.ndarray, daily_ghi: np.ndarray, model: str, pressure: float) -> Sky:
    ghi, dni, dhi = hourly_components(lat, day, daily_ghi, model, pressure)
    month = MONTH_OF_DAY[day - 1]
    days, hours = np.nonzero(ghi > 0)
    weight = 1 / (24 * np.bincount(month, minlength=12)[month[days]])
    return Sky(lat, day[days], MIDDLE_HOURS[hours], weight, ghi[days, hours], dni[days, hours], dhi[days, hours])


def ratio(top: np.ndarray, bottom: np.ndarray) -> np.ndarray:
    """0 where `bottom` is, as in the polar night; NaN stays NaN."""
    return top / np.where(bottom > 0, bottom, np.inf)


def _erbs_daily(clearness: np.ndarray, sunset: np.ndarray) -> np.ndarray:
    short = np.where(clearness < 0.715, np.polyval([9.3879, -11.9514, 2.4495, -0.2727, 1], clearness), 0.143)
    long = np.where(clearness < 0.715, np.polyval([0.8448, -2.5557, 0.2832, 1], clearness), 0.175)
    return np.where(sunset <= np.radians(81.4), short, long).clip(max=1)

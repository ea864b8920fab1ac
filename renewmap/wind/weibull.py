"""The Weibull distribution of wind speed, and seven ways to fit it."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from renewmap.constants import STANDARD_AIR_DENSITY
from renewmap.errors import RenewmapError

_K_LIMITS = (0.6, 20.0)


@dataclass(frozen=True)
class Weibull:
    """The Weibull distribution of wind speed, with a share of calm.

    Parameters
    ----------
    k
        The shape of the speeds that are not calm, above 0. It is usually 1.5 to 3, and higher for steadier
        wind.
    c
        Their scale, in m/s.
    calm
        The share of the time with no wind, 0 to 1.

    References
    ----------
    Justus et al. (1978). Vafaeipour et al. (2014) for the characteristic speeds.

    Examples
    --------
    >>> round(Weibull.from_mean(6.0).power_density())  # 6/π × ½ × 1.225 × 6³
    253
    """

    k: float
    c: float
    calm: float = 0.0

    @classmethod
    def from_mean(cls, mean: float, sd: float | None = None, k: float = 2.0) -> "Weibull":
        """The distribution with a given mean, and no calm.

        Parameters
        ----------
        mean
            The mean speed, in m/s.
        sd
            The standard deviation of the speeds, in m/s. With it, k = (sd / mean) ** −1.086, which is good for k of
            1 to 10 (Justus et al. 1978).
        k
            The shape, if there is no `sd`. 2 gives Rayleigh's distribution.
        """
        if sd is not None and sd > 0 and mean > 0:
            k = float(np.clip((sd / mean) ** -1.086, *_K_LIMITS))
        return cls(k, mean / math.gamma(1 + 1 / k))

    def moment(self, order: int) -> float:
        """The mean of the speed in m/s to the power `order`, calms included. Order 1 is the mean speed."""
        return (1 - self.calm) * self.c**order * math.gamma(1 + order / self.k)

    def power_density(self, density: float = STANDARD_AIR_DENSITY) -> float:
        """The wind's mean power in W/m²: ½ ρ times the mean cube, for air of `density` in kg/m³."""
        return 0.5 * density * self.moment(3)

    def energy_density(self, density: float = STANDARD_AIR_DENSITY, hours: float = 8760) -> float:
        """The wind's energy in kWh/m² over that many `hours`, for air of `density` in kg/m³."""
        return self.power_density(density) * hours / 1000

    @property
    def most_probable_speed(self) -> float:
        """The peak of the distribution, in m/s, apart from calms. It is 0 where k is 1 or less."""
        return self.c * max(1 - 1 / self.k, 0) ** (1 / self.k)

    @property
    def speed_of_most_energy(self) -> float:
        """The speed that brings the most energy over time, in m/s."""
        return self.c * (1 + 2 / self.k) ** (1 / self.k)

    def cdf(self, speed: ArrayLike) -> np.ndarray:
        """The share of time at or under `speed` in m/s, calms included."""
        return 1 - (1 - self.calm) * np.exp(-((np.asarray(speed) / max(self.c, 1e-9)) ** self.k))

    def pdf(self, speed: ArrayLike) -> np.ndarray:
        """The probability per m/s at a `speed` in m/s, which must be above 0."""
        return self.k / np.asarray(speed) * (np.asarray(speed) / max(self.c, 1e-9)) ** self.k * (1 - self.cdf(speed))


@dataclass(frozen=True)
class Speeds:
    """Any distribution of speed, measured or modelled: values, and shares of time that add up to 1."""

    values: np.ndarray
    shares: np.ndarray

    @classmethod
    def counted(cls, speeds: ArrayLike, weights: ArrayLike | None = None) -> "Speeds":
        given: np.ndarray = np.ma.asarray(speeds, float).filled(np.nan).ravel()
        known = np.isfinite(given)
        if not known.any() or (given[known] < 0).any():
            raise RenewmapError("speeds must hold at least one number, and none below 0.")
        values, place = np.unique(given[known], return_inverse=True)
        counts = np.ones(len(given)) if weights is None else np.asarray(weights, float).ravel()
        if len(counts) != len(given) or not ((counts[known] >= 0).all() and 0 < counts[known].sum() < np.inf):
            raise RenewmapError("weights must hold a number of 0 or more for each speed, and not only zeros.")
        shares = np.bincount(place, counts[known])
        return cls(values, shares / shares.sum())

    @classmethod
    def of(cls, weibull: Weibull) -> "Speeds":
        """Gauss-Legendre nodes, which give the moments to six digits."""
        nodes, weights = _quadrature()
        scaled = nodes**2 * 30 ** (1 / weibull.k)
        shares = weights * nodes * scaled ** (weibull.k - 1) * np.exp(-(scaled**weibull.k))
        windy_shares = shares / shares.sum() * (1 - weibull.calm)
        return cls(np.append(0, scaled * weibull.c), np.append(weibull.calm, windy_shares))

    def moment(self, order: int) -> float:
        return float(self.shares @ self.values**order)

    def times(self, factor: float) -> "Speeds":
        return Speeds(self.values * factor, self.shares)


def fit_weibull(speeds: ArrayLike, method: str = "power_density", weights: ArrayLike | None = None) -> Weibull:
    """The Weibull distribution that fits measured speeds. Calms are counted apart.

    Parameters
    ----------
    speeds
        Measured speeds in m/s, 0 or more. NaN is left out. Give hourly or finer readings: daily means hide much
        of the power.
    method
        "power_density", which keeps the mean and the mean cube; or "standard_deviation",
        "energy_pattern_factor", "moments", "graphical", "maximum_likelihood" or "rayleigh".
    weights
        How often each speed occurred, as counts or shares. Default: once each.

    Returns
    -------
    A `Weibull`, with c in m/s.

    Raises
    ------
    RenewmapError
        For an unknown method, a negative speed or weight, or no speed at all.

    References
    ----------
    Justus et al. (1978). Akdağ and Dinler (2009) for the energy pattern factor.

    Examples
    --------
    >>> fit = fit_weibull([0, 2, 4, 6])
    >>> fit.calm, round(fit.moment(1), 6), round(fit.moment(3), 6)
    (0.25, 3.0, 72.0)
    """
    if method not in METHODS:
        raise RenewmapError(f"method must be one of {', '.join(METHODS)}, not {method!r}.")
    every = Speeds.counted(speeds, weights)
    blowing = (every.values > 0) & (every.shares > 0)
    if not blowing.any():
        return Weibull(2.0, 0.0, 1.0)
    moving = Speeds(every.values[blowing], every.shares[blowing] / every.shares[blowing].sum())
    fit = METHODS[method](moving) if len(moving.values) > 1 else _keeping_mean(moving, _K_LIMITS[1])
    return Weibull(fit.k, fit.c, float(every.shares[~blowing].sum()))


def goodness_of_fit(weibull: Weibull, speeds: ArrayLike, weights: ArrayLike | None = None) -> dict[str, float]:
    """How well a Weibull distribution fits measured speeds.

    There is no p-value: hours are not independent, and thousands of them reject any distribution.

    Parameters
    ----------
    weibull
        The fitted distribution.
    speeds
        Measured speeds in m/s, 0 or more. NaN is left out.
    weights
        How often each speed occurred, as counts or shares. Default: once each.

    Returns
    -------
    Four numbers without a unit. `r2` and `rmse` compare the shares of time in bins of 1 m/s. `ks` is the
    largest gap between the cumulative shares at the bins' edges. `power_error` is the error of the power
    density, as a share of the measured one.

    References
    ----------
    The coefficient of determination, the root mean square error, and the Kolmogorov-Smirnov statistic.
    """
    every = Speeds.counted(speeds, weights)
    edges = np.arange(0.5, every.values.max() + 1.5)
    seen = np.bincount(np.digitize(every.values, edges), every.shares, len(edges))
    gaps = np.diff(weibull.cdf(edges), prepend=0) - seen
    r2 = 1 - (gaps**2).mean() / seen.var() if seen.var() else math.nan
    power_error = weibull.moment(3) / every.moment(3) - 1 if every.moment(3) else 0.0
    return {
        "r2": float(r2),
        "rmse": float(np.sqrt((gaps**2).mean())),
        "ks": float(np.abs(gaps.cumsum()).max()),
        "power_error": power_error,
    }


def with_moment(mean: float, order: int, moment: float) -> Weibull:
    """The Weibull with this mean and this mean square or cube."""
    if mean <= 0:
        return Weibull(2.0, 0.0)
    wanted = math.log(moment / mean**order)
    return Weibull.from_mean(
        mean, k=_root(lambda k: wanted - math.lgamma(1 + order / k) + order * math.lgamma(1 + 1 / k))
    )


# The variance of the hours within a day, per m/s of that day's mean. benchmarks/wind.py checks it.
WITHIN_DAY_VARIANCE = 0.7


def from_daily_means(days: Speeds, within_day: float = WITHIN_DAY_VARIANCE) -> Weibull:
    """The hours behind daily means: a day of mean m and variance s² has a mean cube of about m³ + 3 m s²."""
    return with_moment(days.moment(1), 3, days.moment(3) + 3 * within_day * days.moment(2))


def _keeping_mean(speeds: Speeds, k: float) -> Weibull:
    return Weibull.from_mean(speeds.moment(1), k=float(np.clip(k, *_K_LIMITS)))


def _standard_deviation(speeds: Speeds) -> Weibull:
    return Weibull.from_mean(speeds.moment(1), math.sqrt(max(speeds.moment(2) - speeds.moment(1) ** 2, 1e-12)))


def _graphical(speeds: Speeds) -> Weibull:
    """A line through ln(−ln(1 − F)) against ln v, each speed weighted by how often it occurs."""
    below = np.clip(speeds.shares.cumsum() - speeds.shares / 2, 1e-12, 1 - 1e-12)
    k, intercept = np.polyfit(np.log(speeds.values), np.log(-np.log1p(-below)), 1, w=np.sqrt(speeds.shares))
    return Weibull(float(k), math.exp(-intercept / k))


def _maximum_likelihood(speeds: Speeds) -> Weibull:
    logs = np.log(speeds.values)
    k = _root(lambda k: np.average(logs, weights=speeds.shares * speeds.values**k) - 1 / k - speeds.shares @ logs)
    return Weibull(k, float(speeds.shares @ speeds.values**k) ** (1 / k))


def _root(rising: Callable[[float], float]) -> float:
    from scipy.optimize import brentq

    low, high = _K_LIMITS
    if rising(low) >= 0:
        return low
    if rising(high) <= 0:
        return high
    return brentq(rising, low, high)


@cache
def _quadrature() -> tuple[np.ndarray, np.ndarray]:
    nodes, weights = np.polynomial.legendre.leggauss(200)
    return (nodes + 1) / 2, weights


METHODS: dict[str, Callable[[Speeds], Weibull]] = {
    "power_density": lambda speeds: with_moment(speeds.moment(1), 3, speeds.moment(3)),
    "standard_deviation": _standard_deviation,
    "energy_pattern_factor": lambda speeds: _keeping_mean(
        speeds, 1 + 3.69 / (speeds.moment(3) / speeds.moment(1) ** 3) ** 2
    ),
    "moments": lambda speeds: with_moment(speeds.moment(1), 2, speeds.moment(2)),
    "graphical": _graphical,
    "maximum_likelihood": _maximum_likelihood,
    "rayleigh": lambda speeds: _keeping_mean(speeds, 2),
}

"""A turbine's capacity factor at many places at once."""

import numpy as np

from renewmap.constants import STANDARD_AIR_DENSITY
from renewmap.plants.turbine import Turbine
from renewmap.wind.weibull import Weibull

_MEANS = np.arange(0.2, 25.01, 0.2)  # m/s
_SHAPES = np.geomspace(0.9, 10, 24)
_DENSITIES = np.array([0.55, 0.8, 1.0, STANDARD_AIR_DENSITY, 1.6])
_SPEED_STEP = 0.05
_LEAST = 1e-6


class CapacityTable:
    """The share of its rated power that a turbine gives in Weibull winds, without losses."""

    def __init__(self, turbine: Turbine) -> None:
        self._densities = np.union1d(_DENSITIES, turbine.curve.densities)
        edges = np.arange(0, turbine.speeds[-1] + 2 * _SPEED_STEP, _SPEED_STEP)
        middles = edges[:-1] + _SPEED_STEP / 2
        output = turbine.power(middles[:, np.newaxis], self._densities) / turbine.rated_kw
        frequencies = [_frequencies(edges, k) for k in _SHAPES]
        factors = np.array(frequencies) @ output  # by shape, mean and density
        self._logs = np.log(np.maximum(factors, _LEAST))

    def __call__(self, mean: np.ndarray, k: np.ndarray, density: np.ndarray) -> np.ndarray:
        """For mean speeds in m/s, Weibull shapes, and air densities in kg/m³."""
        from scipy.ndimage import map_coordinates

        positions = np.broadcast_arrays(
            _position(k, _SHAPES), _position(mean, _MEANS), _position(density, self._densities)
        )
        logs = map_coordinates(self._logs, positions, order=1, mode="nearest", output=np.float32)
        return np.exp(logs)


def _frequencies(edges: np.ndarray, k: float) -> np.ndarray:
    """For each of the mean speeds, the share of time between the edges, in Weibull winds of one shape."""
    scales = _MEANS * Weibull.from_mean(1, k=k).c
    exceeded = np.exp(-np.outer(scales**-k, edges**k))  # the powers are taken apart, which is far quicker
    return -np.diff(exceeded)


def _position(values: np.ndarray, axis: np.ndarray) -> np.ndarray:
    return np.interp(values, axis, np.arange(len(axis)))

"""Wind turbines as data: a power curve from windpowerlib's library or from the user."""

import importlib.util
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd

from renewmap.constants import STANDARD_AIR_DENSITY
from renewmap.errors import RenewmapError, listed, suggestion
from renewmap.plants.power_curve import PowerCurve, read_power_curve

USUAL_TURBINE = "V112/3450"
_EARLIEST_CUT_OUT, _USUAL_CUT_OUT = 20, 25  # m/s
_FULL_POWER = 0.95  # of the rated power


@dataclass(frozen=True)
class Turbine:
    """A turbine, which stops above the last speed of its curve."""

    name: str
    curve: PowerCurve

    @classmethod
    def at_standard_density(cls, name: str, speeds: np.ndarray, kilowatts: np.ndarray) -> "Turbine":
        """A turbine with one curve, for air of 1.225 kg/m³."""
        return cls(name, PowerCurve(speeds, kilowatts[np.newaxis], np.array([STANDARD_AIR_DENSITY])))

    @property
    def speeds(self) -> np.ndarray:
        """The speeds of its curve, in m/s."""
        return self.curve.speeds

    @property
    def kilowatts(self) -> np.ndarray:
        """Its power at those speeds, in air of the standard density."""
        return self.power(self.speeds)

    @property
    def rated_kw(self) -> float:
        """Its greatest power."""
        return float(self.curve.kilowatts.max())

    def power(self, speeds: np.ndarray, density: float | np.ndarray = STANDARD_AIR_DENSITY) -> np.ndarray:
        """The power in kW, interpolated between the curve's densities.

        Beyond them, thin air acts like a slower wind (IEC 61400-12-1). The turbine still stops at the true speed.
        """
        densities = self.curve.densities
        nearest_density = np.clip(density, densities[0], densities[-1])
        equivalent = speeds * (density / nearest_density) ** (1 / 3)
        power = np.zeros(np.shape(equivalent))
        for kilowatts, only_this in zip(self.curve.kilowatts, np.eye(len(densities)), strict=True):
            weight = np.interp(density, densities, only_this)
            power += weight * np.interp(equivalent, self.speeds, kilowatts, left=0)
        return power * (speeds <= self.speeds[-1])


def load_turbine(name: str | None, power_curve: Path | None) -> Turbine:
    """The turbine in the file, or else the one of that name, or else the usual one."""
    if power_curve:
        curve = read_power_curve(power_curve)
        turbine = Turbine(f"{power_curve.stem} ({curve.kilowatts.max():g} kW)", curve)
        states_cut_out = not curve.kilowatts[:, -1].any()
    else:
        turbine = _from_library(name or USUAL_TURBINE)
        states_cut_out = False
    turbine = _without_idle_end(turbine)
    ends_at_full_power = turbine.curve.kilowatts[:, -1].max() >= _FULL_POWER * turbine.rated_kw
    if ends_at_full_power and not states_cut_out and turbine.speeds[-1] < _EARLIEST_CUT_OUT:
        return _run_on(turbine)
    return turbine


def _without_idle_end(turbine: Turbine) -> Turbine:
    """A turbine stops at once at its cut-out, and does not fade to the next speed of the table."""
    curve = turbine.curve
    end = np.flatnonzero(curve.kilowatts.any(axis=0))[-1] + 1
    return Turbine(turbine.name, PowerCurve(curve.speeds[:end], curve.kilowatts[:, :end], curve.densities))


def _run_on(turbine: Turbine) -> Turbine:
    """A curve that is tabulated only a little way past full power, carried on to the usual cut-out."""
    curve = turbine.curve
    speeds = np.append(curve.speeds, _USUAL_CUT_OUT)
    kilowatts = np.column_stack([curve.kilowatts, curve.kilowatts[:, -1]])
    name = f"{turbine.name} (taken to run up to {_USUAL_CUT_OUT} m/s)"
    return Turbine(name, PowerCurve(speeds, kilowatts, curve.densities))


@cache
def _from_library(name: str) -> Turbine:
    curves = _library()
    if name not in curves.index:
        raise RenewmapError(
            f"wind.turbine: {name!r} is not in windpowerlib.{suggestion(name, curves.index)} "
            f"It has {listed(curves.index, 100)}. For another, give `power_curve`."
        )
    watts = curves.loc[name].dropna()
    return Turbine.at_standard_density(name, watts.index.to_numpy(float), watts.to_numpy(float) / 1000)


@cache
def _library() -> pd.DataFrame:
    """Watts by turbine and speed. The file is read in place, since the package is slow to import."""
    package = importlib.util.find_spec("windpowerlib")
    assert package and package.origin
    return pd.read_csv(Path(package.origin).parent / "oedb" / "power_curves.csv", index_col=0)

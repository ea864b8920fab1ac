"""Wind turbines as data: a power curve from windpowerlib's library or from the user."""

import importlib.util
import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from renewmap.constants import STANDARD_AIR_DENSITY
from renewmap.errors import RenewmapError, listed, suggestion


@dataclass(frozen=True)
class Turbine:
    name: str
    speeds: np.ndarray  # m/s; the turbine stops above the last
    kilowatts: np.ndarray

    @property
    def rated_kw(self) -> float:
        return float(self.kilowatts.max())

    def power(self, speeds: np.ndarray, density: float = STANDARD_AIR_DENSITY) -> np.ndarray:
        """kW. Thin air acts like a slower wind (IEC 61400-12-1), but the turbine still stops at the true speed."""
        equivalent = speeds * (density / STANDARD_AIR_DENSITY) ** (1 / 3)
        return np.interp(equivalent, self.speeds, self.kilowatts, left=0) * (speeds <= self.speeds[-1])


def load_turbine(name: str, power_curve: Path | None) -> Turbine:
    return _from_file(power_curve) if power_curve else _from_library(name)


def _from_library(name: str) -> Turbine:
    package = importlib.util.find_spec("windpowerlib")
    assert package and package.origin
    curves = pd.read_csv(Path(package.origin).parent / "oedb" / "power_curves.csv", index_col=0)
    if name not in curves.index:
        raise RenewmapError(
            f"wind.turbine: {name!r} is not in windpowerlib.{suggestion(name, curves.index)} "
            f"It has {listed(curves.index, 100)}. For another, give `power_curve`."
        )
    curve = curves.loc[name].dropna()
    curve = curve.loc[: curve[curve > 0].index[-1]]
    return Turbine(name, curve.index.to_numpy(float), curve.to_numpy(float) / 1000)


def _from_file(path: Path) -> Turbine:
    raw = path.read_bytes()
    text = raw.decode("utf-16" if b"\0" in raw[:20] else "utf-8-sig", "replace")
    separator = r"[;\t]" if re.search(r"[;\t]", text) else r"[, ]+"
    rows = [
        [cell.strip(' "').replace(",", ".") for cell in re.split(separator, line.strip())] for line in text.splitlines()
    ]
    points = (
        pd.DataFrame([row[:2] for row in rows if len(row) > 1], columns=[0, 1])
        .apply(pd.to_numeric, errors="coerce")
        .dropna()
    )
    speeds, power = points.to_numpy(float).T
    if len(points) < 3 or (np.diff(speeds) <= 0).any() or speeds[-1] > 60 or power.min() < 0 or power.max() <= 0:
        raise RenewmapError(
            f"{path} is not a power curve. Give a CSV file with rising speeds in m/s, then power in kW."
        )
    unit = re.search(r"[\[(](W|MW)[\])]", text)
    return Turbine(path.stem, speeds, power * ({"W": 1e-3, "MW": 1e3}[unit.group(1)] if unit else 1))

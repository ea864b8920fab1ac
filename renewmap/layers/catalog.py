"""Every layer. A new one is an entry here and a function in `COMPUTE` of its family's module."""

import re
from dataclasses import dataclass, replace

from renewmap.errors import RenewmapError, suggestion

FAMILIES = ("solar", "wind", "weather")
DEFAULT_LAYERS = (
    "ghi",
    "dni",
    "gti_opt",
    "pv_yield",
    "wind_speed_10m",
    "wind_power_density_50m",
    "temp_air",
    "precipitation",
)
_DAILY, _SUN, _WIND = "kWh/m²/day", "ghi, sunshine, or temp_max and temp_min", "wind_speed"


@dataclass(frozen=True)
class Layer:
    name: str  # in the catalog, # stands for a number
    family: str
    title: str
    unit: str
    colours: str
    needs: str
    bounds: tuple[float | None, float | None] = (0, None)
    over_months: str = "mean"  # or "sum"; "own" if a period is no blend of its months; "direction"
    at_least: str = ""  # a pattern of the layers that it cannot be under
    at_most: str = ""
    resource: bool = False  # more is better
    tilted: bool = False  # on a plane that faces the equator, so it has a step there
    kind: str = ""  # the name in the catalog
    number: float = 0  # the tilt or height

    @property
    def yearly_unit(self) -> str | None:
        return self.unit.replace("/day", "/year") if self.family == "solar" and self.unit.endswith("/day") else None


CATALOG = (
    Layer("ghi", "solar", "Global horizontal irradiation", _DAILY, "sun", _SUN, resource=True),
    Layer("dni", "solar", "Direct normal irradiation", _DAILY, "sun", f"dni, {_SUN}", resource=True),
    Layer("dhi", "solar", "Diffuse horizontal irradiation", _DAILY, "cividis", f"dhi, {_SUN}", at_most="ghi"),
    Layer("gti_#", "solar", "Insolation at #° tilt", _DAILY, "sun", _SUN, resource=True, tilted=True),
    Layer(
        "gti_opt",
        "solar",
        "Insolation at the best tilt",
        _DAILY,
        "sun",
        _SUN,
        over_months="own",
        at_least=r"ghi|gti_[\d.]+",
        resource=True,
        tilted=True,
    ),
    Layer("tilt_opt", "solar", "Best fixed tilt", "degrees", "cividis", _SUN, (0, 90), "own", tilted=True),
    Layer("pv_yield", "solar", "Photovoltaic yield", "kWh/kWp/day", "sun", _SUN, resource=True, tilted=True),
    Layer("sunshine", "weather", "Sunshine", "hours per day", "sun", "sunshine", (0, 24)),
    Layer("wind_speed_#m", "wind", "Wind speed at # m", "m/s", "wind", _WIND, resource=True),
    Layer(
        "wind_power_density_#m",
        "wind",
        "Wind power density at # m",
        "W/m²",
        "wind",
        f"{_WIND} or wind_power_density",
        resource=True,
    ),
    Layer("weibull_c_#m", "wind", "Weibull scale c at # m", "m/s", "wind", _WIND, over_months="own"),
    Layer("weibull_k_#m", "wind", "Weibull shape k at # m", "none", "cividis", _WIND, (0.5, None), "own"),
    Layer("wind_capacity_factor", "wind", "Wind capacity factor", "fraction", "wind", _WIND, (0, 1), resource=True),
    Layer(
        "wind_direction",
        "wind",
        "Mean wind direction",
        "degrees",
        "twilight",
        "wind_direction",
        (None, None),
        "direction",
    ),
    Layer("air_density", "wind", "Air density", "kg/m³", "cividis", "an elevation (better with pressure and temp_air)"),
    Layer("temp_air", "weather", "Air temperature", "°C", "heat", "temp_air, or temp_max and temp_min", (None, None)),
    Layer(
        "temp_max",
        "weather",
        "Daily maximum temperature",
        "°C",
        "heat",
        "temp_max",
        (None, None),
        at_least="temp_air|temp_min",
    ),
    Layer(
        "temp_min", "weather", "Daily minimum temperature", "°C", "heat", "temp_min", (None, None), at_most="temp_air"
    ),
    Layer(
        "relative_humidity",
        "weather",
        "Relative humidity",
        "%",
        "rain",
        "relative_humidity, or vapour_pressure and temperature",
        (0, 100),
    ),
    Layer("precipitation", "weather", "Precipitation", "mm", "rain", "precipitation", over_months="sum"),
)


def find_layer(name: str) -> Layer:
    for layer in CATALOG:
        if match := re.fullmatch(layer.name.replace("#", r"(\d{1,3}(?:\.\d{1,2})?)"), name):
            digits = match.group(1) if match.groups() else "0"
            low, high = (0, 90) if layer.name == "gti_#" else (2, 300) if match.groups() else (0, 0)
            if not low <= float(digits) <= high:
                raise RenewmapError(f"layers: the number in {name!r} must be from {low} to {high}.")
            return replace(
                layer, name=name, title=layer.title.replace("#", digits), kind=layer.name, number=float(digits)
            )
    own = re.search(r"\d+", name)  # a suggestion must not change the height or tilt that was asked for
    examples = [layer.name.replace("#", own[0] if own else "10" if "#m" in layer.name else "30") for layer in CATALOG]
    raise RenewmapError(
        f"layers: {name!r} is not a layer.{suggestion(name, examples)} There are {', '.join(examples)}."
    )

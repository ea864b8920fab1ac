"""Classes and colours, the same on the maps, in QGIS and on the page."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from matplotlib import colormaps, colors
from matplotlib.ticker import MaxNLocator

from renewmap.errors import RenewmapError, suggestion
from renewmap.export.results import LayerResult, MapResult

# Each darkens steadily, or runs from blue to red without green, so its order survives colour blindness.
_PALETTES = {
    "sun": ("#fffbd6", "#fee391", "#fdb84e", "#f5822f", "#d9482b", "#9e1f3f"),
    "wind": ("#f4fbd8", "#bfe5b4", "#74c7bd", "#3a9cc2", "#3566ac", "#3b2f80"),
    "heat": ("#4f7fb8", "#a9cfe5", "#f5f3d6", "#f9c77e", "#e4743f", "#a32a2e"),
    "rain": ("#fbf7e4", "#d3e8d0", "#9acfd0", "#5aa6cd", "#3273b3", "#1c3f85"),
    "land": ("#fefcf5", "#e9f0c8", "#b7db9f", "#6cb67c"),
    "cost": ("#2a8068", "#5fab7c", "#aad290", "#eeedb3", "#fdf6e6"),
    "doubt": ("#fbfaf8", "#dcd7e8", "#b3a7d1", "#8570b3", "#55338a"),
}
ROUND_STEPS = [1, 2, 2.5, 5, 10]
_OWN_CLASSES, _SHARED_CLASSES, _ERROR_CLASSES, _COMPASS_CLASSES = 12, 22, 8, 16
# A windy pass is a small part of a country, and yet what a reader looks for.
_SHOWN_TO_THE_PEAK = ("wind_speed_#m", "wind_yield", "wind_capacity_factor")
_DEAREST = 2.5  # times the low costs: nobody builds above it, and calm places would stretch the scale far beyond


@dataclass(frozen=True)
class Scale:
    """Classes of value, and their colours."""

    breaks: np.ndarray
    colours: list[str]  # one for each class; values beyond the ends take the end's colour
    below: bool = False  # there are values beyond that end
    above: bool = False


def scale_of(result: LayerResult, shown: MapResult) -> Scale:
    """The scale on which periods are compared. All parts of the year share one, and the whole year has its own."""
    if shown.period.whole_year:
        return own_scale(result, shown)
    return _scale_for(result, result.seasons)


def own_scale(result: LayerResult, shown: MapResult) -> Scale:
    """The scale of one period's map that stands alone."""
    return _scale_for(result, [shown])


def error_scale(statistics: dict[str, float]) -> Scale:
    """The scale of a map of standard errors."""
    return make_scale([statistics], "doubt", _ERROR_CLASSES)


def _scale_for(result: LayerResult, shown: Sequence[MapResult]) -> Scale:
    palette = result.style.colours or result.layer.colours
    if result.layer.over_months == "direction":
        return Scale(np.linspace(0, 360, _COMPASS_CLASSES + 1), palette_colours(palette, _COMPASS_CLASSES))
    statistics = [each.statistics for each in shown]
    ends = result.style.range
    if result.layer.colours == "land":
        ends = ends or (0, 1)
    if result.layer.colours == "cost":
        statistics = [each | {"high": min(each["high"], _DEAREST * each["low"])} for each in statistics]
    if result.basis.has_background and result.layer.kind in _SHOWN_TO_THE_PEAK:
        statistics = [each | {"high": each["maximum"]} for each in statistics]
    classes = _OWN_CLASSES if len(shown) == 1 else _SHARED_CLASSES
    return make_scale(statistics, palette, classes, ends)


def make_scale(
    statistics: Sequence[dict[str, float]],
    palette: str | list[str],
    classes: int,
    ends: tuple[float, float] | None = None,
) -> Scale:
    """At most so many classes, between the `ends` or else over all but the outliers of some rasters."""
    low = min(each["low"] for each in statistics)
    high = max(each["high"] for each in statistics)
    if ends:
        low, high = ends
    breaks = round_breaks(low, high, classes)
    if ends and low < high:
        step = breaks[1] - breaks[0]
        inner = breaks[(breaks > low + step / 100) & (breaks < high - step / 100)]
        breaks = np.r_[low, inner, high]
    below = min(each["minimum"] for each in statistics) < breaks[0]
    above = max(each["maximum"] for each in statistics) > breaks[-1]
    return Scale(breaks, palette_colours(palette, len(breaks) - 1), bool(below), bool(above))


def round_breaks(low: float, high: float, classes: int) -> np.ndarray:
    """Round numbers that span the values. A level field gets a wide span, so that noise does not show as a pattern."""
    size = max(abs(low), abs(high))
    least_span = max(0.005 * size, 1e-3) if size else 1
    if high - low < least_span:
        floor = 0 if low >= 0 else -np.inf
        low, high = max(low - least_span, floor), high + least_span
    return np.round(MaxNLocator(classes, steps=ROUND_STEPS).tick_values(low, high), 10)


def palette_colours(palette: str | list[str], count: int) -> list[str]:
    """So many colours, evenly along one of our palettes, a colour map of matplotlib's, or the user's own list."""
    if isinstance(palette, str) and palette not in _PALETTES:
        if palette not in colormaps:
            raise RenewmapError(
                f"maps.layers: {palette!r} is not a colour map.{suggestion(palette, [*_PALETTES, *colormaps])} Use "
                f"{', '.join(_PALETTES)} or one of matplotlib's."
            )
        ramp = colormaps[palette]
    else:
        stops = _PALETTES[palette] if isinstance(palette, str) else palette
        if len(stops) < 2 or not all(map(colors.is_color_like, stops)):
            raise RenewmapError(
                f"maps.layers: {palette} is not a list of two or more colours. Write them as white or '#d9482b'."
            )
        ramp = _ramp_through(tuple(stops))
    channels = np.rint(255 * ramp(np.linspace(0, 1, count))).astype(int)
    return [f"#{red:02x}{green:02x}{blue:02x}" for red, green, blue, _ in channels.tolist()]


@lru_cache(maxsize=32)
def _ramp_through(stops: tuple[str, ...]) -> colors.Colormap:
    return colors.LinearSegmentedColormap.from_list("", stops)

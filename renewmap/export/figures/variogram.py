"""The figure of a variogram: the pairs of stations, the model, and its parameters."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from matplotlib.path import Path

from renewmap.export.figures.frame import Frame
from renewmap.export.figures.plot import Axis, Plot
from renewmap.export.maps.marks import Font, Pen, Sheet, Symbol
from renewmap.export.style import INK, MUTED, SERIES
from renewmap.interpolate.variogram import Lags, Variogram
from renewmap.periods import Period

_ASPECT = 0.68
_NO_NUGGET = 1e-4  # of the sill; the fit stops a little short of zero
_ROOM = 1.06  # beyond the last point
_HEADROOM = 1.5  # the parameters stand above the highest point
_CURVE_PEN = Pen(line=SERIES[1], width=1.3)
_DOT = Symbol(Path.circle(radius=2.4), Pen(INK))
_COUNT_FONT = Font(5.8, colour=MUTED)
_COUNT_ABOVE, _COUNT_BELOW = 4.2, -8.5  # points from a dot to the baseline of its number
_LEAST_SHARE_FOR_BELOW = 0.06  # of the way up; under that, a number below its dot would meet the axis


@dataclass(frozen=True)
class Fit:
    """Ordinary kriging's variogram of one map."""

    period: str
    model: Variogram
    lags: Lags
    is_mapped: bool  # the map is made with it
    of_model_points: bool

    @classmethod
    def from_plain(cls, plain: Mapping[str, Any]) -> Self:
        """A fit from its JSON form."""
        parts = {"model": Variogram(**plain["model"]), "lags": Lags(**plain["lags"])}
        return cls(**{**plain, **parts})


def variogram_figure(frame: Frame, period: Period, fit: Fit) -> Sheet:
    """The semivariance against distance."""
    lags = fit.lags
    farthest = _ROOM * max(*lags.km, 1)
    km = np.linspace(farthest / 1000, farthest, 200)
    curve = fit.model(km)
    highest = _HEADROOM * max(*lags.semivariance, curve.max())
    name = frame.language.line(f"{frame.language.say('figure.semivariance')} {_squared(frame.unit)}")
    plot = frame.plot(_distance_axis(frame, farthest), frame.axis(name, 0, highest), _ASPECT)

    plot.add_shape(Path(plot.places(km, curve)), _CURVE_PEN)
    frame.add_facts(plot, parameters_of(frame, fit.model), at_top=True)
    plot.add_dots(plot.places(lags.km, lags.semivariance), _DOT)
    _write_counts(plot, frame, fit)
    return frame.sheet(plot, "figure.variogram", period, _remarks(frame, fit))


def parameters_of(frame: Frame, model: Variogram) -> list[str]:
    """The model's name and a line for each parameter, which says if it ended at a bound."""
    say = frame.language.say
    nugget = model.nugget
    if nugget < _NO_NUGGET * model.partial_sill:
        nugget = 0
    values = {"nugget": frame.amount(nugget)}
    if model.shape == "linear":
        values["slope"] = frame.amount(model.partial_sill / model.range_km)
    else:
        values["sill"] = frame.amount(model.nugget + model.partial_sill)
        values["range"] = say("kilometres", km=frame.amount(model.range_km))
    lines = [say(f"figure.{model.shape}")]
    for name, value in values.items():
        line = say(f"figure.{name}", value=value)
        if name in model.at_bound:
            line = say("figure.at_bound", parameter=line)
        lines.append(line)
    return lines


def _distance_axis(frame: Frame, farthest: float) -> Axis:
    """It ends where the curve does, and not at the next tick."""
    whole = frame.axis(frame.axis_name("figure.distance"), 0, farthest)
    labels = {km: label for km, label in whole.labels.items() if km <= farthest}
    return Axis(whole.name, 0, farthest, labels)


def _write_counts(plot: Plot, frame: Frame, fit: Fit) -> None:
    """Each point's number of pairs, on the side that is away from the curve."""
    lags = fit.lags
    is_under_curve = np.less(lags.semivariance, fit.model(np.array(lags.km)))
    has_room_below = plot.up.shares(lags.semivariance) > _LEAST_SHARE_FOR_BELOW
    offsets = np.where(is_under_curve & has_room_below, _COUNT_BELOW, _COUNT_ABOVE)
    places = plot.places(lags.km, lags.semivariance)
    for (x, y), offset, pairs in zip(places, offsets, lags.pairs, strict=True):
        plot.add_label(frame.language.number(f"{pairs:,}"), x, y + offset, _COUNT_FONT)


def _remarks(frame: Frame, fit: Fit) -> list[str]:
    applies = {
        "figure.pairs": True,
        "caption.modelled_points": fit.of_model_points,
        "figure.about_bounds": bool(fit.model.at_bound),
        "figure.not_fitted": not fit.model.is_fitted,
        "figure.for_comparison": not fit.is_mapped,
    }
    return [frame.language.say(phrase) for phrase, is_true in applies.items() if is_true]


def _squared(unit: str) -> str:
    return f"({unit})²" if unit else ""

"""The figure of a cross-validation: each station's prediction against its own value."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from matplotlib.path import Path

from renewmap.export.figures.frame import Frame
from renewmap.export.figures.plot import Axis
from renewmap.export.maps.marks import Pen, Sheet, Symbol, lines
from renewmap.export.maps.symbols import WHITE
from renewmap.export.numbers import decimals_of, fixed
from renewmap.export.style import MUTED, SERIES
from renewmap.periods import Period

_MANY_STATIONS = 200  # their dots are smaller
_DOT_PEN = Pen(SERIES[0], WHITE, 0.4)
_DOT, _SMALL_DOT = Symbol(Path.circle(radius=2.25), _DOT_PEN), Symbol(Path.circle(radius=1.25), _DOT_PEN)
_DIAGONAL_PEN = Pen(line=MUTED, width=0.7)
_DASHES = 60
_ROOM = 0.04  # around the dots, as a share of their span
_FACTS_WIDTH, _FACTS_HEIGHT = 0.55, 0.22  # at most, as shares of the axes


@dataclass(frozen=True)
class Scatter:
    """The real stations of one map, each predicted without its own records."""

    period: str
    method: str
    has_background: bool
    behind_points: bool  # it tests the model whose points are mapped
    has_estimates: bool  # some stations' values are not measured, but follow from their other records
    observed: list[float]
    predicted: list[float]
    scores: dict[str, Any]


def validation_figure(frame: Frame, period: Period, scatter: Scatter) -> Sheet:
    """The stations around the line on which they would lie if every prediction were right."""
    values = [*scatter.observed, *scatter.predicted]
    low, high = min(values), max(values)
    room = _ROOM * (high - low) or 1
    floor = 0 if low >= 0 else low - room
    across = frame.axis(frame.axis_name("figure.observed", frame.unit), max(low - room, floor), high + room)
    up = replace(across, name=frame.axis_name("figure.predicted", frame.unit))
    plot = frame.plot(across, up, aspect=1)

    dash_ends = np.linspace(across.low, across.high, 2 * _DASHES)
    dashes = np.split(plot.places(dash_ends, dash_ends), _DASHES)
    plot.add_shape(lines(dashes), _DIAGONAL_PEN)
    frame.add_facts(plot, scores_of(frame, scatter), at_top=_has_room_at_top(scatter, across))
    dot = _DOT if len(scatter.observed) < _MANY_STATIONS else _SMALL_DOT
    plot.add_dots(plot.places(scatter.observed, scatter.predicted), dot)
    return frame.sheet(plot, "figure.validation", period, _remarks(frame, scatter))


def scores_of(frame: Frame, scatter: Scatter) -> list[str]:
    """A line for the number of stations, and one for each score."""
    number, scores = frame.language.number, scatter.scores
    values = {"stations": number(f"{scores['stations']:,}")}
    decimals = int(decimals_of(scores["rmse"]))
    for name in ("rmse", "mae", "bias"):
        values[name] = f"{number(fixed(scores[name], decimals))} {frame.unit}".rstrip()
    values["skill"] = number(f"{scores['skill']:z.2f}")
    return [frame.language.say(f"figure.{name}", value=value) for name, value in values.items()]


def _has_room_at_top(scatter: Scatter, axis: Axis) -> bool:
    """Whether the scores meet no more stations in the top left corner than in the bottom right one."""
    across, up = axis.shares(scatter.observed), axis.shares(scatter.predicted)
    top_left = (across < _FACTS_WIDTH) & (up > 1 - _FACTS_HEIGHT)
    bottom_right = (across > 1 - _FACTS_WIDTH) & (up < _FACTS_HEIGHT)
    return bool(top_left.sum() <= bottom_right.sum())


def _remarks(frame: Frame, scatter: Scatter) -> list[str]:
    say = frame.language.say
    method = "figure.background" if scatter.has_background else scatter.method
    remarks = [f"{say(method)}."]
    if scatter.behind_points:
        remarks.append(say("figure.behind_points"))
    if scatter.has_estimates:
        remarks.append(say("figure.estimated"))
    return remarks

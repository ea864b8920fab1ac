"""Two axes with lines, dots and words between them, made of the same marks as a map."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from matplotlib.path import Path
from numpy.typing import ArrayLike

from renewmap.export.maps.lettering import text_width
from renewmap.export.maps.marks import Alignment, Dots, Font, Group, Mark, Pen, Shape, Symbol, Words, lines, rectangle
from renewmap.export.style import MUTED

_FONT, _FACTS_FONT = Font(8), Font(7)
_AXIS_PEN = Pen(line=MUTED, width=0.6, crisp=True)
_GRID_PEN = Pen(line="#e4e4e4", width=0.5, crisp=True)
_FACTS_PEN = Pen(fill="#ffffffd9")
# All lengths are in points.
_TICK, _GAP = 3.5, 3
_DIGIT_HEIGHT = 5.8
_NAME_LINE = 12  # the room that an axis's name takes
_OVER_AXES, _UNDER_AXES = 5, 34
_FACTS_LINE, _FACTS_INSET, _FACTS_PADDING = 9.8, 6, 2


@dataclass(frozen=True)
class Axis:
    """A name, the values at the two ends, and the labels of the ticks by value."""

    name: str
    low: float
    high: float
    labels: Mapping[float, str]

    def shares(self, values: ArrayLike) -> np.ndarray:
        """How far along the axis the values are, from 0 to 1."""
        span = self.high - self.low or 1
        return (np.asarray(values) - self.low) / span

    @property
    def widest_label(self) -> float:
        """In points."""
        return max(text_width(label, _FONT) for label in self.labels.values())


class Plot:
    """Axes that fill a width with their labels. The origin of its marks is the top left corner."""

    def __init__(self, across: Axis, up: Axis, width: float, aspect: float) -> None:
        self.across, self.up = across, up
        self._left = _NAME_LINE + up.widest_label + _GAP + _TICK
        self._right = width - across.widest_label / 2
        self._top: float = -_OVER_AXES
        self._bottom = self._top - aspect * (self._right - self._left)
        self.height = _UNDER_AXES - self._bottom
        self.marks: list[Mark] = [*self._axis_across(), *self._axis_up()]

    def places(self, across: ArrayLike, up: ArrayLike) -> np.ndarray:
        """Where pairs of values are, as rows of x and y."""
        return np.column_stack([self._x(across), self._y(up)])

    def add_grid(self) -> None:
        """Put a pale line from each tick across the plot, under all else."""
        upright = [[(x, self._bottom), (x, self._top)] for x in self._x(list(self.across.labels))]
        level = [[(self._left, y), (self._right, y)] for y in self._y(list(self.up.labels))]
        self.marks.insert(0, Shape(lines([*upright, *level]), _GRID_PEN))

    def add_shape(self, path: Path, pen: Pen) -> None:
        """Add lines or an area through some places. What lies beyond the axes is cut off."""
        window = rectangle(self._left, self._bottom, self._right, self._top)
        self.marks.append(Group([Shape(path, pen)], window=window))

    def add_dots(self, places: np.ndarray, symbol: Symbol) -> None:
        """Add a symbol at each place."""
        self.marks.append(Dots(symbol, places))

    def add_label(self, text: str, x: float, baseline: float, font: Font) -> None:
        """Add words that are centred on `x`."""
        self.marks.append(Words(text, x, baseline, font, "centre"))

    def add_facts(self, facts: Sequence[str], at_top: bool, alignment: Alignment) -> None:
        """Write lines in the top left corner of the axes, or else in the bottom right one."""
        width = max(text_width(fact, _FACTS_FONT) for fact in facts)
        height = _FACTS_LINE * len(facts)
        if at_top:
            left, top = self._left + _FACTS_INSET, self._top
        else:
            left, top = self._right - _FACTS_INSET - width, self._bottom + _FACTS_INSET + height
        backing = rectangle(left - _FACTS_PADDING, top - height - _FACTS_PADDING, left + width + _FACTS_PADDING, top)
        self.marks.append(Shape(backing, _FACTS_PEN))
        x = left + width if alignment == "right" else left
        for number, fact in enumerate(facts, start=1):
            self.marks.append(Words(fact, x, top - number * _FACTS_LINE, _FACTS_FONT, alignment))

    def _x(self, values: ArrayLike) -> np.ndarray:
        return self._left + self.across.shares(values) * (self._right - self._left)

    def _y(self, values: ArrayLike) -> np.ndarray:
        return self._bottom + self.up.shares(values) * (self._top - self._bottom)

    def _axis_across(self) -> list[Mark]:
        runs = [[(self._left, self._bottom), (self._right, self._bottom)]]
        baseline = self._bottom - _TICK - _GAP - _DIGIT_HEIGHT
        words = []
        for value, label in self.across.labels.items():
            x = float(self._x(value))
            runs.append([(x, self._bottom), (x, self._bottom - _TICK)])
            words.append(Words(label, x, baseline, _FONT, "centre"))
        middle = (self._left + self._right) / 2
        name = Words(self.across.name, middle, baseline - _NAME_LINE, _FONT, "centre")
        return [Shape(lines(runs), _AXIS_PEN), *words, name]

    def _axis_up(self) -> list[Mark]:
        runs = [[(self._left, self._bottom), (self._left, self._top)]]
        words = []
        for value, label in self.up.labels.items():
            y = float(self._y(value))
            runs.append([(self._left, y), (self._left - _TICK, y)])
            words.append(Words(label, self._left - _TICK - _GAP, y - _DIGIT_HEIGHT / 2, _FONT, "right"))
        middle = (self._bottom + self._top) / 2
        name = Words(self.up.name, _DIGIT_HEIGHT, middle, _FONT, "centre", upwards=True)
        return [Shape(lines(runs), _AXIS_PEN), *words, name]

"""A station's value for a period, with how it was obtained."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from enum import IntEnum, IntFlag, auto
from functools import cached_property
from typing import NamedTuple

import numpy as np

from renewmap.constants import MONTH_DAYS
from renewmap.periods import Period
from renewmap.records.keys import measure_of
from renewmap.records.stations.climate import NOTHING, Station

# A station's figures fill thirteen slots: one that is given for the year as a whole, then the months.
SLOTS = 13
DAYS = np.array([365, *MONTH_DAYS])
UNDATED_YEARS = 10  # assumed for monthly figures that name no years
# Assumed standard errors, as shares of the value.
_MODEL_ERRORS = {"ghi": 0.06, "dni": 0.12, "dhi": 0.12, "wind_speed": 0.25, "precipitation": 0.25}
_OTHER_MODEL_ERROR = 0.08
_FILLED_ERRORS = {"wind_speed": 0.15, "precipitation": 0.6}
_OTHER_FILLED_ERROR = 0.08


class Grade(IntEnum):
    """How good a kind of value is; the best is lowest."""

    GOOD = 0  # measured, or from sunshine
    MODELLED = 1
    CRUDE = 2  # radiation from temperature


class Mark(IntFlag):
    """What went into a value. Code asks these; the words of a method are only for people."""

    NONE = 0
    FILLED = auto()  # the month was missing
    FROM_SUNSHINE = auto()
    FROM_RANGE = auto()  # of temperature
    BY_ELEVATION = auto()  # the estimate of GHI has a term in the station's height
    CALIBRATED = auto()  # on pyranometers
    CHOSEN = auto()  # the user chose the model or its coefficients
    FROM_DAYS = auto()  # the hours' speeds are inferred from daily means
    ASSUMED_K = auto()
    ASSUMED_SHEAR = auto()
    STANDARD_TEMPERATURE = auto()
    NEIGHBOUR_TEMPERATURE = auto()
    FROM_POWER = auto()  # a speed that follows from a power density


@dataclass
class Mended(Station):
    """A station whose few missing months have been filled."""

    filled: dict[str, list[int]] = field(default_factory=dict)  # the months, by key


class Value(NamedTuple):
    """One layer at one station in one period."""

    value: float
    method: str
    error: float = 0.0  # a standard error, as a share of the value
    grade: Grade = Grade.GOOD
    marks: Mark = Mark.NONE


@dataclass(frozen=True)
class Monthly:
    """A quantity at one station, with each of its `SLOTS` described."""

    values: np.ndarray
    methods: Sequence[str]
    errors: np.ndarray
    grades: np.ndarray
    marks: np.ndarray

    @classmethod
    def of(cls, station: Station, key: str, factor: float = 1) -> "Monthly":
        """What the station recorded under a key."""
        values = station.means.get(key, NOTHING) * factor
        if station.modelled:
            error = _MODEL_ERRORS.get(measure_of(key).variable, _OTHER_MODEL_ERROR)
            return cls.uniform(values, "modelled", error, Grade.MODELLED).filled_as(station, key)
        return cls.uniform(values, "measured", 0.0, Grade.GOOD).filled_as(station, key, replacing=True)

    @classmethod
    def uniform(cls, values: np.ndarray, method: str, error: float, grade: Grade, marks: Mark = Mark.NONE) -> "Monthly":
        """Values that were all obtained in one way."""
        return cls(values, [method] * SLOTS, np.full(SLOTS, error), np.full(SLOTS, grade), np.full(SLOTS, int(marks)))

    def filled_as(self, station: Station, *keys: str, replacing: bool = False) -> "Monthly":
        """With the months marked, and less sure, in which one of the station's keys was filled."""
        if not isinstance(station, Mended):
            return self
        months = {month for key in keys for month in station.filled.get(key, ())}
        if not months:
            return self
        filled = np.isin(range(SLOTS), list(months))
        methods = list(self.methods)
        for month in months:
            methods[month] = "a missing month filled" if replacing else f"{methods[month]}, a missing month filled"
        error = _FILLED_ERRORS.get(measure_of(keys[0]).variable, _OTHER_FILLED_ERROR)
        errors = np.hypot(self.errors, error * filled)
        return replace(self, methods=methods, errors=errors, marks=self.marks | Mark.FILLED * filled)

    def otherwise(self, other: "Monthly") -> "Monthly":
        """With the gaps filled from `other`."""
        own = np.isfinite(self.values)
        methods = [a if mine else b for a, b, mine in zip(self.methods, other.methods, own, strict=True)]
        return Monthly(
            np.where(own, self.values, other.values),
            methods,
            np.where(own, self.errors, other.errors),
            np.where(own, self.grades, other.grades),
            np.where(own, self.marks, other.marks),
        )

    def then(self, values: np.ndarray, step: str | Sequence[str], marks: Mark | np.ndarray = Mark.NONE) -> "Monthly":
        """Values computed from these by one more step."""
        steps = [step] * SLOTS if isinstance(step, str) else step
        methods = [f"{first}, {second}" if second else first for first, second in zip(self.methods, steps, strict=True)]
        values = np.where(np.isfinite(self.values), values, np.nan)
        return replace(self, values=values, methods=methods, marks=self.marks | marks)

    def marked(self, mark: Mark) -> np.ndarray:
        """Which slots have a value with this mark."""
        return np.isfinite(self.values) & (self.marks & mark > 0)

    @property
    def all_marks(self) -> Mark:
        """Those of every slot that has a value."""
        return Mark(int(np.bitwise_or.reduce(self.marks[np.isfinite(self.values)])))

    def slots(self, period: Period) -> list[int]:
        """The period's months if all are there, or the year's own figure if that is better; else none."""
        months = list(period.months)
        complete = self._known_slots.issuperset(months)
        has_own_figure = period.whole_year and 0 in self._known_slots
        if has_own_figure and (not complete or self.errors[0] < self.errors[months].mean()):
            return [0]
        return months if complete else []

    def over(self, period: Period) -> Value | None:
        """The mean over a period, if no month of it is missing."""
        chosen = self.slots(period)
        if not chosen:
            return None
        if len(chosen) == 1:  # most periods are single months, which need no mean
            return self._at(chosen[0])
        slots = np.array(chosen)
        shares = DAYS[slots] / DAYS[slots].sum()
        return Value(
            value=float(shares @ self.values[slots]),
            method="; ".join(dict.fromkeys(self.methods[slot] for slot in chosen)),
            error=float(shares @ self.errors[slots]),
            grade=Grade(round(shares @ self.grades[slots] + 0.25)),  # a quarter of poorer months lowers the grade
            marks=Mark(int(np.bitwise_or.reduce(self.marks[slots]))),
        )

    @cached_property
    def _known_slots(self) -> set[int]:
        return set(np.flatnonzero(np.isfinite(self.values)).tolist())

    def _at(self, slot: int) -> Value:
        return Value(
            value=float(self.values[slot]),
            method=self.methods[slot],
            error=float(self.errors[slot]),
            grade=Grade(int(self.grades[slot])),
            marks=Mark(int(self.marks[slot])),
        )

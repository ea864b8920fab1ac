"""The parts of the year that get a map."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from renewmap.constants import MONTH_DAYS, MONTH_NAMES
from renewmap.errors import RenewmapError, suggestion

SEASONS = ("winter", "spring", "summer", "autumn")
_NORTHERN_MONTHS = ((12, 1, 2), (3, 4, 5), (6, 7, 8), (9, 10, 11))


@dataclass(frozen=True)
class Period:
    name: str
    months: tuple[int, ...]

    @property
    def days(self) -> int:
        return sum(MONTH_DAYS[month - 1] for month in self.months)

    @property
    def whole_year(self) -> bool:
        return len(self.months) == 12

    @property
    def title(self) -> str:
        """'Winter (Dec–Feb)': the months are spelled out because seasons differ between hemispheres."""
        if self.name == "annual" or self.name in MONTH_NAMES:
            return self.name.title()
        names = [MONTH_NAMES[month - 1].title() for month in self.months]
        in_a_row = all(b == a % 12 + 1 for a, b in zip(self.months, self.months[1:], strict=False))
        span = f"{names[0]}–{names[-1]}" if in_a_row and len(names) > 1 else ", ".join(names)
        return f"{self.name.replace('_', ' ').capitalize()} ({span})"


YEAR = Period("annual", tuple(range(1, 13)))
MONTHS = tuple(Period(name, (number,)) for number, name in enumerate(MONTH_NAMES, 1))


def resolve_periods(names: Sequence[str], seasons: Mapping[str, Sequence[int]], latitude: float) -> list[Period]:
    shift = 2 if latitude < 0 else 0
    known: dict[str, Sequence[int]] = {period.name: period.months for period in (YEAR, *MONTHS)}
    known |= {name: _NORTHERN_MONTHS[(index + shift) % 4] for index, name in enumerate(SEASONS)}
    known |= seasons
    for name in names:
        if name not in known:
            raise RenewmapError(
                f"periods: {name!r} is not a period.{suggestion(name, known)} Use annual, {', '.join(SEASONS)}, "
                "jan to dec, or a name that `seasons` defines."
            )
    return [Period(name, tuple(known[name])) for name in dict.fromkeys(names)]


def periods_from(months_by_name: Mapping[str, Sequence[int]]) -> list[Period]:
    return [Period(name, tuple(months)) for name, months in months_by_name.items()]

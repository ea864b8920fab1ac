"""What every format's reader returns."""

from dataclasses import dataclass, field
from functools import cached_property

import pandas as pd

from renewmap.records.keys import measure_of
from renewmap.records.known import UnitSystem
from renewmap.records.vocabulary.column import Column

_MANY_REPEATS = 0.25  # of a table's rows


@dataclass
class Table:
    """Rows of one file, with values still in the file's units.

    `frame` has `station` and perhaps `id`, `lat`, `lon`, `elevation`, `wind_height` and `zone`; then `time` (with
    `utc_offset` in hours where the clock is known) or `month` (0 for the year, with `year` where it is known, or else
    perhaps `normal_years`); and a column under the `key` of each of `columns`.
    """

    label: str
    frame: pd.DataFrame
    columns: list[Column]
    step_days: float | None = None  # where the format fixes it
    modelled: bool = False
    typical: bool = False  # months from different years, to be taken as one year
    unit_systems: dict[str, UnitSystem] = field(default_factory=dict)  # of which the columns without a unit are in one
    unrecognised: list[str] = field(default_factory=list)  # headings, for messages
    sheds_faulty_columns: bool = False  # an impossible column is then set aside, and does not cost the file
    is_described: bool = False  # by the config, so that only the columns that it names can cost the file
    lon_may_lack_sign: bool = False  # nothing in the file says east or west
    advice: str = ""  # a sentence for every refusal

    @cached_property
    def repeats_many_rows(self) -> bool:
        """Whether rows for one station and time are common, as they are not where a network lists one twice."""
        labels = [key for key in ("station", "time", "year", "month") if key in self.frame]
        return bool(self.frame.duplicated(labels).mean() >= _MANY_REPEATS)


def build(label: str, values: pd.DataFrame, meanings: dict[str, tuple[str, str]], **fields: object) -> Table:
    """A table from those `values` that have a meaning and unit in `meanings`. `fields` become further columns."""
    numbers: dict[str, pd.Series] = {}
    columns = []
    for header, (meaning, unit) in meanings.items():
        name, height = measure_of(meaning)
        column = Column(header, name, unit, height)
        if header in values and column.key not in numbers:
            numbers[column.key] = pd.to_numeric(values[header]).astype(float)
            columns.append(column)
    frame = pd.DataFrame(numbers | fields, index=values.index)
    return Table(label, frame.reset_index(drop=True), columns)

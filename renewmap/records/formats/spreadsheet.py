"""Anyone's own table, in CSV or Excel: long, with months across the columns, or with a row for each quantity."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from renewmap.errors import listed
from renewmap.records import cells
from renewmap.records.fields import Fields
from renewmap.records.headers import IGNORED, Column, find_variable, read_header
from renewmap.records.sheets import Sheet, read_sheets
from renewmap.records.source import Source
from renewmap.records.table import Table
from renewmap.records.times import read_times
from renewmap.records.variables import VARIABLES

NAME = "a table"


def recognises(head: str) -> bool:
    return True


def read(source: Source) -> Iterator[Table]:
    """A sheet of positions alone gives a table without columns, which serves as a stations file."""
    for sheet in read_sheets(source):
        fields = Fields(sheet)
        if fields.month_columns or "value" in fields.numbers:
            yield from _stacked(sheet, fields)
            continue
        quantities = {number: column for number, column in fields.columns.items() if column.meaning in VARIABLES}
        if not quantities and not {"lat", "elevation", "wind_height", "zone"} & fields.numbers.keys():
            raise sheet.error(
                f"no column holds a known quantity ({listed(column.header for column in sheet.columns)}). "
                "Say what they are in `columns`."
            )
        fields.keep_rows_with(list(quantities))
        frame = fields.places() | (read_times(fields) if quantities else {})
        frame |= {column.key: fields.values(number, column) for number, column in quantities.items()}
        yield Table(sheet.label, pd.DataFrame(frame, index=sheet.cells.index, copy=False), list(quantities.values()))


def _stacked(sheet: Sheet, fields: Fields) -> Iterator[Table]:
    """A table for each quantity that the rows name."""
    numbers = list(fields.month_columns) or [fields.numbers["value"]]
    fields.keep_rows_with(numbers)
    labels = pd.DataFrame(fields.places() | read_times(fields), index=sheet.cells.index)
    named = pd.DataFrame(
        {
            key: np.array(cells.names(sheet.cells[fields.numbers[key]]), object) if key in fields.numbers else None
            for key in ("variable", "unit")
        },
        index=sheet.cells.index,
    )
    named["variable"] = named["variable"].ffill()
    for (name, unit), rows in named.fillna("").groupby(["variable", "unit"], sort=False):
        column = _quantity(sheet, str(name))
        if column.meaning not in VARIABLES:
            if column.meaning != IGNORED:
                fields.log.note(
                    f"the rows of {name!r} are not recognised, so they are not used. `columns` can say what they are.",
                    sheet.label,
                )
            continue
        column = replace(column, unit=column.unit or str(unit) or sheet.columns[numbers[0]].unit)
        chosen = sheet.cells.index.isin(rows.index)
        values = {number: fields.values(number, column, chosen) for number in numbers}
        if fields.month_columns:
            months = np.column_stack([value for number, value in values.items() if fields.month_columns[number]])
            parts = [
                labels[chosen].assign(month=month, **{column.key: values[number]})[
                    np.isnan(months).all(axis=1) | bool(month)
                ]
                for number, month in fields.month_columns.items()
            ]
            frame = pd.concat(parts).sort_index(kind="stable")
        else:
            frame = labels[chosen].assign(**{column.key: values[numbers[0]]})
        yield Table(sheet.label, frame, [column])


def _quantity(sheet: Sheet, name: str) -> Column:
    settings = sheet.source.settings
    if name or settings.variable:
        column = read_header(name or str(settings.variable), settings.columns)
        if name or column.meaning in VARIABLES:
            return column
    else:
        clues = [*reversed(sheet.title), sheet.name, sheet.source.stem.replace("_", " ")]
        found = list(filter(None, map(find_variable, clues)))
        if found:
            unit = next((other.unit for other in found if other.meaning == found[0].meaning and other.unit), None)
            sheet.source.log.note(
                f"taken to hold {found[0].meaning}, from {found[0].header!r}. If not, set `variable`.", sheet.label
            )
            return replace(found[0], unit=unit)
    raise sheet.error(
        "nothing says which quantity its values are. Add a column `variable`, or list it as "
        f"`{{path: {sheet.source.name}, variable: 'sunshine [h/month]'}}` with one of {', '.join(VARIABLES)}."
    )

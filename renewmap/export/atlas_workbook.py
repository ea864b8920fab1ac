"""An atlas's tables in one Excel workbook: each layer by station and month, and then the tables of the CSV files."""

import csv
import datetime
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

import xlsxwriter

from renewmap.constants import MONTH_NAMES
from renewmap.export.long_sheets import Cell, Rows, write_with_rows
from renewmap.export.numbers import decimals_of
from renewmap.export.tables import unguarded
from renewmap.files import atomic
from renewmap.layers.catalog import find_layer
from renewmap.periods import YEAR
from renewmap.words.language import Language

MOST_ROWS = 100_000  # a longer table is slow to write and to open, and stays in its CSV file
_NUMBER = re.compile(r"-?(0|[1-9]\d*)(\.\d+)?(e[-+]\d+)?")  # as our CSV files write one
_NAME_COLUMNS = {"station", "region", "zone", "town", "file", "detail", "rule", "of", "time", "turbine"}
_PLACE_COLUMNS = ("station", "lat", "lon", "elevation")
_LONGEST_SHEET_NAME = 31  # Excel's limit
_NARROWEST, _WIDEST = 7, 60  # a column, in letters
_MEASURED_ROWS = 200  # these set a column's width
_MADE = datetime.datetime(2000, 1, 1)  # a fixed date, so that the same atlas gives the same file


class StationValue(NamedTuple):
    """One layer at one station, in a month or in the year."""

    station: str
    lon: float
    lat: float
    elevation: float
    layer: str
    period: str
    value: float
    unit: str
    method: str


@dataclass(frozen=True)
class Worksheet:
    """One table. `decimals` says how many are shown in some columns, by their numbers."""

    name: str
    title: str
    headings: Sequence[str]
    rows: Rows
    decimals: dict[int, int] = field(default_factory=dict)


class _CsvRows:
    """The rows of one of our CSV files, which are read only as they are needed."""

    def __init__(self, path: Path) -> None:
        self._path = path
        lines = self._lines()
        self.headings = [unguarded(heading) for heading in next(lines, [])]
        self._count = sum(1 for _ in lines)

    def __len__(self) -> int:
        return self._count

    def __iter__(self) -> Iterator[list[Cell]]:
        holds_names = [heading in _NAME_COLUMNS for heading in self.headings]
        for line in islice(self._lines(), 1, None):
            yield list(map(_cell, line, holds_names))

    def _lines(self) -> Iterator[list[str]]:
        with self._path.open(encoding="utf-8-sig", newline="") as file:
            yield from csv.reader(file)


def monthly_sheets(values: Iterable[StationValue], language: Language) -> list[Worksheet]:
    """For each layer, a table with a row for each station and a column for each month."""
    by_layer: dict[str, dict[str, list[StationValue]]] = {}
    for value in values:
        by_station = by_layer.setdefault(value.layer, {})
        by_station.setdefault(value.station, []).append(value)
    return [_monthly_sheet(name, by_station, language) for name, by_station in by_layer.items()]


def model_sheets(values: Iterable[StationValue], language: Language) -> list[Worksheet]:
    """The same tables for a model's points. They stand apart, since a point may have the name of a station."""
    modelled = language.say("caption.modelled_points")
    return [
        replace(sheet, name=f"{sheet.name}_points", title=f"{sheet.title}. {modelled}")
        for sheet in monthly_sheets(values, language)
    ]


def csv_sheet(path: Path) -> Worksheet:
    """The table of one of our CSV files. Names stay text, even such as 007 or 1e5."""
    rows = _CsvRows(path)
    return Worksheet(path.stem, f"tables/{path.name}", rows.headings, rows)


def write_workbook(path: Path, sheets: Sequence[Worksheet], language: Language) -> None:
    """Write the sheets, after one that lists them. The list names the CSV file of a table that is too long."""
    kept = [sheet for sheet in sheets if len(sheet.rows) <= MOST_ROWS]
    listed: list[list[Cell]] = []
    for sheet in sheets:
        is_kept = len(sheet.rows) <= MOST_ROWS
        listed.append([sheet.name if is_kept else "–", sheet.title, len(sheet.rows)])
    contents = Worksheet("contents", "", ["sheet", "table", "rows"], listed)

    packed = io.BytesIO()
    plain_rows = {}
    with xlsxwriter.Workbook(packed, {"in_memory": True, "nan_inf_to_errors": True}) as book:
        book.set_properties({"created": _MADE})
        for number, sheet in enumerate([contents, *kept], start=1):
            page = _add_page(book, sheet, language.right_to_left)
            if sheet.decimals:
                _add_styled_rows(book, page, sheet)
            else:
                plain_rows[number] = sheet.rows
    with atomic(path) as partial:
        write_with_rows(partial, packed, plain_rows)


def _monthly_sheet(name: str, by_station: dict[str, list[StationValue]], language: Language) -> Worksheet:
    layer = find_layer(name)
    unit = language.unit(layer.unit)
    periods = (*MONTH_NAMES, YEAR.name)
    rows = []
    sizes = []
    for values in by_station.values():
        by_period = {each.period: each.value for each in values}
        sizes += [abs(value) for value in by_period.values()]
        place = [getattr(values[0], column) for column in _PLACE_COLUMNS]
        steps = dict.fromkeys(step for each in values for step in each.method.split("; "))
        rows.append([*place, *map(by_period.get, periods), unit, "; ".join(steps)])

    decimals = int(decimals_of(max(sizes)))
    value_columns = range(len(_PLACE_COLUMNS), len(_PLACE_COLUMNS) + len(periods))
    return Worksheet(
        name=name,
        title=f"{language.layer_title(layer)} ({unit})",
        headings=[*_PLACE_COLUMNS, *language.months, language.say(YEAR.name), "unit", "method"],
        rows=rows,
        decimals={_PLACE_COLUMNS.index("elevation"): 0} | dict.fromkeys(value_columns, decimals),
    )


@lru_cache(maxsize=4096)  # names, positions and units recur in row after row
def _cell(text: str, is_name: bool) -> Cell:
    if not text:
        return None
    if not is_name and _NUMBER.fullmatch(text):
        return float(text)
    return unguarded(text)


def _add_page(book: Any, sheet: Worksheet, right_to_left: bool) -> Any:
    """A sheet with its heading, and no rows yet."""
    page = book.add_worksheet(sheet.name[:_LONGEST_SHEET_NAME])
    if right_to_left:
        page.right_to_left()
    page.freeze_panes(1, 1)
    first_rows = list(islice(sheet.rows, _MEASURED_ROWS))
    heading_style = book.add_format({"bold": True, "bottom": 1})
    for column, heading in enumerate(sheet.headings):
        page.write_string(0, column, heading, heading_style)
        page.set_column(column, column, _width(sheet, first_rows, column))
    return page


def _add_styled_rows(book: Any, page: Any, sheet: Worksheet) -> None:
    """Each cell is written as text or as a number, so that nothing becomes a formula or a link."""
    styles = {}
    for column, decimals in sheet.decimals.items():
        styles[column] = book.add_format({"num_format": f"{0:.{decimals}f}"})
    for row, cells in enumerate(sheet.rows, start=1):
        for column, cell in enumerate(cells):
            if isinstance(cell, str):
                page.write_string(row, column, cell)
            elif cell is not None:
                page.write_number(row, column, cell, styles.get(column))


def _width(sheet: Worksheet, first_rows: Sequence[Sequence[Cell]], column: int) -> int:
    texts = [sheet.headings[column]]
    if column not in sheet.decimals:
        texts += [str(row[column]) for row in first_rows]
    longest = max(map(len, texts))
    return min(max(longest + 2, _NARROWEST), _WIDEST)

"""The cells of a CSV file or an Excel sheet as text, under the heading row wherever that is."""

import csv
import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import pandas as pd

from renewmap.constants import MAX_UNPACKED_BYTES
from renewmap.errors import RenewmapError, listed
from renewmap.records.cells import THREE_DECIMALS, is_missing
from renewmap.records.headers import IGNORED, MONTH_COLUMN, Column, read_header
from renewmap.records.source import Source
from renewmap.records.units import KINDS, parse_unit

_SEPARATORS = (",", ";", "\t", "|", "،", " ")
_SEARCHED_ROWS = 100
_LARGE_BYTES = 20_000_000


@dataclass
class Sheet:
    source: Source
    name: str  # of the sheet; empty for a text file
    title: list[str]  # the rows above the heading
    columns: list[Column]
    cells: pd.DataFrame  # categories of text by column number, indexed by line; may be wider than `columns`

    @property
    def label(self) -> str:
        return f"{self.source.name} [{self.name}]" if self.name else self.source.name

    def error(self, message: str, line: int | None = None) -> RenewmapError:
        place = f", sheet {self.name!r}" if self.name else ""
        return RenewmapError(f"{self.source.path}{place}{f', line {line}' if line else ''}: {message}")


def read_sheets(source: Source) -> Iterator[Sheet]:
    return _excel(source) if source.is_workbook else _delimited(source)


def _delimited(source: Source) -> Iterator[Sheet]:
    tries = {separator: _first_rows(source.head, separator) for separator in _SEPARATORS}
    scores = {separator: _heading(rows, source) for separator, rows in tries.items()}
    separator = max(_SEPARATORS[:-1], key=lambda each: scores[each][0])
    if scores[separator][0] < 2:
        separator = " "
    score, heading = scores[separator]
    rows = tries[separator]
    if score < 2 or (separator == " " and all(len(row) != len(rows[heading]) for row in rows[heading + 1 :])):
        raise _no_heading(source, source.head.strip().partition("\n")[0][:120])
    columns, first = _columns(rows, heading, source)
    # Room for rows that are too long, so that they can be told from notes and named.
    width = max(map(len, rows[heading:])) + (2 if source.size > _LARGE_BYTES else 30)
    plain_types = dict.fromkeys(range(width), "category")
    attempts = (
        [plain_types | _many_valued(rows[first:], columns), plain_types]
        if source.size > _LARGE_BYTES
        else [plain_types]
    )
    for types in attempts:
        with source.text() as file:
            skipped = csv.reader(iter(file.readline, ""), delimiter=separator, skipinitialspace=True)
            for _ in range(first):
                next(skipped, None)
            try:
                cells = _read_cells(file, r"\s+" if separator == " " else separator, types)
            except pd.errors.ParserError as error:
                place = re.search(r"(?:line|row) (\d+)", str(error))
                raise source.error(
                    "this row has too many cells, or a quote that is not closed. Mend it.",
                    int(place.group(1)) + first if place else None,
                ) from None
            except ValueError:
                if types is plain_types:
                    raise
                continue
        cells.index = pd.RangeIndex(skipped.line_num + 1, skipped.line_num + 1 + len(cells))
        yield Sheet(source, "", _title(rows[:heading]), columns, cells)
        return


def _read_cells(file: Any, separator: str, types: dict[int, str]) -> pd.DataFrame:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return pd.read_csv(
            file, sep=separator, header=None, names=list(types), dtype=types, index_col=False,
            keep_default_na=False, na_values=[""], skip_blank_lines=False, skipinitialspace=True,
        )  # fmt: skip


def _many_valued(rows: Sequence[Sequence[str]], columns: Sequence[Column]) -> dict[int, str]:
    """Numbers with many digits seldom repeat, and would not fit in memory as text."""
    long_number = re.compile(r"-?\d+\.\d{4,}")
    return {
        number: "float64"
        for number, column in enumerate(columns)
        if column.kind and any(number < len(row) and long_number.fullmatch(row[number]) for row in rows)
    }


def _first_rows(head: str, separator: str) -> list[list[str]]:
    try:
        reader = csv.reader(io.StringIO(head), delimiter=separator, skipinitialspace=True)
        return [[cell.strip() for cell in row] for row, _ in zip(reader, range(_SEARCHED_ROWS), strict=False)]
    except csv.Error:
        return []


def _excel(source: Source) -> Iterator[Sheet]:
    with source.bytes() as file, warnings.catch_warnings(action="ignore"):
        if source.start.startswith(b"PK"):
            members = zipfile.ZipFile(file).infolist()
            if not any(member.filename.startswith("xl/") for member in members):
                raise source.error("this is an archive, not an Excel workbook. Unpack it, or save it as .xlsx.")
            if sum(member.file_size for member in members) > MAX_UNPACKED_BYTES:
                raise source.error(f"it unpacks to over the limit of {MAX_UNPACKED_BYTES / 1e9:g} GB. Split it.")
        book = pd.read_excel(file, sheet_name=None, header=None, dtype=object, keep_default_na=False)
    if wanted := source.settings.sheet:
        if wanted not in book:
            raise source.error(f"it has no sheet {wanted!r}. Set `sheet` to one of {listed(book, 20)}.")
        book = {wanted: book[wanted]}
    skipped = []
    for name, grid in book.items():
        text = grid.map(_cell_text)
        rows = text.head(_SEARCHED_ROWS).to_numpy().tolist()
        score, heading = _heading(rows, source)
        if score < 2:
            skipped.append(name)
            continue
        columns, first = _columns(rows, heading, source)
        cells = text.set_axis(text.index + 1).iloc[first:].astype("category")
        yield Sheet(source, name, _title(rows[:heading]), columns, cells)
    if len(skipped) == len(book):
        raise _no_heading(source, f"sheets {listed(book)}")
    if filled := [name for name in skipped if not book[name].empty]:
        source.log.note(f"no table was recognised in the sheets {listed(filled)}, so they are not used.", source.name)


def _cell_text(value: Any) -> str:
    if isinstance(value, datetime.date | datetime.time):
        return value.isoformat()
    text = "" if pd.isna(value) else str(value).strip()
    # A real number such as 1.234 must not be taken for a thousand and more.
    return text + "0" if isinstance(value, float) and re.fullmatch(THREE_DECIMALS, text) else text


def _heading(rows: Sequence[Sequence[str]], source: Source) -> tuple[int, int]:
    """How many columns the best heading row explains, and which row it is."""

    def score(row: Sequence[str]) -> int:
        if len(row) > 2000 or sum(bool(re.search(r"[^\W\d]", cell)) for cell in row) < 1:
            return 0
        columns = _read_row(row, source)
        return len({(column.key, column.month) for column in columns if column.meaning not in (None, IGNORED)})

    return max(((score(row), number) for number, row in enumerate(rows)), key=lambda pair: pair[0], default=(0, 0))


def _read_row(row: Sequence[str], source: Source) -> list[Column]:
    numbered = [cell.lstrip("0") for cell in row if cell.isdigit()] == [str(month) for month in range(1, 13)]
    return [
        Column(cell, MONTH_COLUMN, month=int(cell))
        if numbered and cell.isdigit()
        else read_header(cell, source.settings.columns)
        for cell in (cell[:200] for cell in row)
    ]


def _columns(rows: Sequence[Sequence[str]], heading: int, source: Source) -> tuple[list[Column], int]:
    """The columns, with the units of a row of units if there is one, and the first row of values."""
    columns = _read_row(rows[heading], source)
    below = next((number for number in range(heading + 1, len(rows)) if any(rows[number])), None)
    if below is None:
        raise source.error("it has a heading but no rows. Add the records, or remove the file from the list.")
    pairs = list(zip(columns, rows[below], strict=False))
    measured = [cell for column, cell in pairs if column.kind or column.month]
    any_unit = any(parse_unit(cell, kind) for cell in measured for kind in KINDS if not is_missing(cell))
    if not any_unit or any(re.fullmatch(r"[-+\d.,]*\d", cell) for cell in measured):
        return columns, heading + 1
    for number, (column, cell) in enumerate(pairs):
        if column.unit is None and (column.kind or column.month) and cell.strip(" -[]()"):
            columns[number] = replace(column, unit=cell.strip("[]()"))
    return columns, below + 1


def _title(rows: Sequence[Sequence[str]]) -> list[str]:
    return [" ".join(filter(None, row)) for row in rows if any(row)]


def _no_heading(source: Source, seen: str) -> RenewmapError:
    return source.error(
        f"no heading row was recognised (it has: {seen}). Name the columns station, lat, lon, time or month, "
        "and quantities such as ghi or wind_speed, or say what yours are in `columns`."
    )

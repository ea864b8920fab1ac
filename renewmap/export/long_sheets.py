"""Adding the rows of long tables to a workbook that has their headings.

XlsxWriter makes the workbook. For plain cells it takes four times as long as this, since it keeps and styles each.
"""

import io
import math
import re
import zipfile
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from pathlib import Path
from typing import Protocol
from xml.sax.saxutils import escape

from xlsxwriter.utility import xl_col_to_name

Cell = str | float | None


class Rows(Protocol):
    """Rows of cells, which can be counted and gone through. They need not all be in memory."""

    def __len__(self) -> int: ...

    def __iter__(self) -> Iterator[Sequence[Cell]]: ...


_SHEET = "xl/worksheets/sheet{number}.xml"
_END_OF_ROWS = "</sheetData>"
_EXTENT = re.compile(r'(<dimension ref="A1)(?::[A-Z]+1)?"')
_LONGEST_TEXT = 32_767  # Excel's limit
# A workbook writes a letter that XML cannot hold as _x0007_, and so too an underscore that could be taken for that.
_NEEDS_CODE = re.compile("[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")


def write_with_rows(path: Path, workbook: io.BytesIO, rows_by_sheet: Mapping[int, Rows]) -> None:
    """Write the workbook with these rows under the heading of some sheets, which count from 1."""
    rows_by_part = {_SHEET.format(number=number): rows for number, rows in rows_by_sheet.items()}
    with zipfile.ZipFile(workbook) as source, zipfile.ZipFile(path, "w") as target:
        for part in source.infolist():
            content = source.read(part)
            rows = rows_by_part.get(part.filename)
            if not rows:
                target.writestr(part, content)
                continue
            with io.TextIOWrapper(target.open(part, "w"), "utf-8", newline="") as file:
                file.writelines(_with_rows(content.decode(), rows))


def _with_rows(sheet: str, rows: Rows) -> Iterator[str]:
    """The XML of a sheet, piece by piece."""
    letters = [xl_col_to_name(column) for column in range(len(next(iter(rows))))]
    before, end, after = sheet.partition(_END_OF_ROWS)
    yield _EXTENT.sub(rf'\1:{letters[-1]}{len(rows) + 1}"', before)
    for number, cells in enumerate(rows, start=2):
        filled = [(letter, cell) for letter, cell in zip(letters, cells, strict=True) if cell is not None]
        elements = [f'<c r="{letter}{number}"{_content_of(cell)}</c>' for letter, cell in filled]
        yield f'<row r="{number}">{"".join(elements)}</row>'
    yield end + after


@lru_cache(maxsize=4096)  # names, positions and units recur in row after row
def _content_of(cell: str | float) -> str:
    """What follows a cell's address. Text is always text, and never a formula or a link."""
    if not isinstance(cell, str) and math.isfinite(cell):
        return f"><v>{cell:.16g}</v>"
    text = _NEEDS_CODE.sub(lambda found: f"_x{ord(found[0]):04X}_", str(cell)[:_LONGEST_TEXT])
    return f' t="inlineStr"><is><t xml:space="preserve">{escape(text)}</t></is>'

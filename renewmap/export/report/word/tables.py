"""The report's tables in Word."""

from copy import deepcopy
from functools import cache
from typing import Any

import numpy as np
from docx.document import Document
from docx.enum.table import WD_CELL_VERTICAL_ALIGNMENT
from docx.shared import Cm
from docx.text.paragraph import Paragraph

from renewmap.export.report.document import Cell, Column, Table
from renewmap.export.report.word.styles import TABLE_STYLE, TEXT_WIDTH_CM, new_element
from renewmap.export.report.word.text import add_text, printable, set_style

_LETTER_CM, _PADDING_CM = 0.17, 0.3
_DETAIL_SIZE, _BOLD_SIZE = 0.9, 1.1  # of small print and of headings, against the table's own letters
_LONGEST_LINE = 45  # letters; a longer text is meant to wrap
_MARK_LETTERS, _INDENT_LETTERS = 3, 2  # the room for a zone's letter, and before a remark
_MOST_ROWS_UNBROKEN = 14
_ROWS_TOGETHER = 2  # at each end of a table that does break


def add_table(document: Document, block: Table, *, right_to_left: bool) -> None:
    """Add a table whose heading repeats on each page. A short one stays on one page, with its note."""
    headings = [Cell(column.title, column.unit, is_best=True) for column in block.columns]
    rows = [headings, *block.rows]
    widths = [Cm(width) for width in _widths_cm(block)]
    table = document.add_table(rows=len(rows), cols=len(widths))
    table._tbl.tblStyle_val = TABLE_STYLE
    table.autofit = False
    if right_to_left:
        table._tbl.bidiVisual_val = True
    table._tbl.tblPr.append(new_element("w:tblCaption", val=printable(block.caption)))
    for column, width in zip(table.columns, widths, strict=True):
        column.width = width

    has_two_lines = _has_details_in_figures(block)
    styles = ["Table Text", *map(_style_of, block.columns[1:])]
    for number, (row, cells) in enumerate(zip(table.rows, rows, strict=True)):
        properties = row._tr.get_or_add_trPr()
        properties.append(new_element("w:cantSplit"))
        if number == 0:
            properties.append(new_element("w:tblHeader"))
        keeps = _keeps_with_next(block, number)
        before_detail = "\n" if number == 0 or has_two_lines else "\u2002"
        for slot, cell, style, width in zip(row.cells, cells, styles, widths, strict=True):
            slot.width = width
            _fill(slot, cell, style, before_detail, keeps_with_next=keeps)
            if number == 0:
                slot.vertical_alignment = WD_CELL_VERTICAL_ALIGNMENT.BOTTOM


def _keeps_with_next(block: Table, number: int) -> bool:
    """Whether no page may end after a row. The heading is row 0."""
    last = len(block.rows)
    if number == last:
        return bool(block.note)
    return last <= _MOST_ROWS_UNBROKEN or number < _ROWS_TOGETHER or number > last - _ROWS_TOGETHER


def _has_details_in_figures(block: Table) -> bool:
    """If not, the unit after a row's name stays on its line, and the table is half as tall."""
    return any(cell.detail for row in block.rows for cell in row[1:])


def _style_of(column: Column) -> str:
    """The paragraph style of any column but the first."""
    if column.is_text:
        return "Table Remark"
    return "Table Number"


def _fill(slot: Any, cell: Cell, style: str, before_detail: str, *, keeps_with_next: bool) -> None:
    [paragraph] = slot.paragraphs
    paragraph._p.append(deepcopy(_paragraph_properties(style, keeps_with_next)))
    if cell.letter:
        add_text(paragraph, f"{cell.letter}\u2002", "Strong")
    add_text(paragraph, cell.text, "Strong" if cell.is_best else None)
    if cell.detail:
        add_text(paragraph, before_detail + cell.detail, "Detail")


@cache
def _paragraph_properties(style: str, keeps_with_next: bool) -> Any:
    """To be copied into a cell, which is several times quicker than setting them in each."""
    paragraph = Paragraph(new_element("w:p"), parent=None)  # type: ignore[arg-type]
    set_style(paragraph, style)
    if keeps_with_next:
        paragraph.paragraph_format.keep_with_next = True
    return paragraph._p.pPr


def _widths_cm(block: Table) -> np.ndarray:
    """Widths that fill the line. Each column gets room for its longest word, and then for its longest line."""
    letters = [_letters_across(block, number) for number in range(len(block.columns))]
    least, wished = _LETTER_CM * np.array(letters).T + _PADDING_CM
    if wished.sum() <= TEXT_WIDTH_CM:
        return wished * TEXT_WIDTH_CM / wished.sum()
    if least.sum() >= TEXT_WIDTH_CM:
        return least * TEXT_WIDTH_CM / least.sum()
    spare, wanted = TEXT_WIDTH_CM - least.sum(), wished - least
    return least + spare * wanted / wanted.sum()


def _letters_across(block: Table, number: int) -> tuple[float, float]:
    """The room that a column needs, and the room that it would use. Numbers and their ranges should not wrap."""
    column, cells = block.columns[number], [row[number] for row in block.rows]
    texts = np.array([len(cell.text) + _MARK_LETTERS * len(cell.letter) for cell in cells])
    details = _DETAIL_SIZE * np.array([len(cell.detail) for cell in cells])
    lines = np.maximum(texts, details) if _has_details_in_figures(block) else texts + details
    longest_line = min(lines.max(initial=0), _LONGEST_LINE)
    words = [float(len(word)) for cell in cells for word in cell.text.split(" ")]
    words += [_BOLD_SIZE * len(word) + 1 for word in column.title.split(" ")]
    least = min(max(len(column.unit), *words), _LONGEST_LINE / 2)
    if not column.is_text:
        least = max(least, min(longest_line, _LONGEST_LINE / 2))
    wished = max(least, longest_line, len(column.title) / 2)
    if column.is_text and number > 0:
        return least + _INDENT_LETTERS, wished + _INDENT_LETTERS
    return least, wished

"""What the text above a table says of its quantity and its station."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from renewmap.records import cells
from renewmap.records.headers import (
    OTHER_QUANTITIES,
    Column,
    look_up,
    read_header,
    span_in,
    spelling,
    split_brackets,
    take_height,
    words,
)
from renewmap.records.layout import Rows, Sheet
from renewmap.records.units import parse_unit
from renewmap.records.variables import AT_A_HEIGHT, VARIABLES

_NOT_ABOUT_THE_VALUES = re.compile(r"(?i)\s*(sources?|notes?|station|prepared|©|lat|lon|alt|elev)")
_UNIT_LINE = re.compile(r"(?i)\W*(notes?\W+)?(unit[sé]*\b|(all )?(values|valeurs) (are )?(in|en)\b)")
_FOOTNOTE_ROWS = 10
_ORDINARY_WORDS = {"in", "min", "o", "m", "s", "h", "n", "e", "w", "c", "f", "k"}  # as well as units


def titled_quantity(sheet: Sheet) -> Column | None:
    """From the title, else the sheet's name, else the file's. A clue that names some other quantity ends the search."""
    lines = [line for row in sheet.title if not _NOT_ABOUT_THE_VALUES.match(line := " ".join(filter(None, row)))]
    for clue in (*reversed(lines), sheet.name, sheet.source.stem.replace("_", " ")):
        meaning, others = _quantity_in(clue)
        if others and (meaning or {"days", "jours"} & others):
            return None
        if meaning:
            column = Column(clue, meaning, span=span_in(clue))
            unit = next(filter(None, (_unit_in(text, str(column.kind)) for text in (clue, *lines))), None)
            if unit is None and re.search(r"(?<!\d)(?<!\d )%", clue):  # such as rain in % of normal
                return None
            return replace(column, unit=unit, height=take_height(clue)[1] if meaning in AT_A_HEIGHT else None)
    return None


def noted_units(sheet: Sheet) -> dict[str, str]:
    """By quantity, from a title or footnote such as "Wind speed in km/h"."""
    rows = [*sheet.title, *_last_rows(sheet)]
    phrases = [
        phrase
        for row in rows
        if len(row) <= 3 or row in sheet.title
        for cell in row
        for phrase in re.split(r";|, |\. ", cell)
    ]
    named = [(meaning, phrase) for phrase in phrases if (meaning := _quantity_in(phrase)[0])]
    return {meaning: unit for meaning, phrase in named if (unit := _unit_in(phrase, VARIABLES[meaning].kind))}


def unit_footnotes(sheet: Sheet) -> list[list[str]]:
    """Rows such as "Unit: km/h" under the table, which say as much as a title."""
    return [row for row in _last_rows(sheet) if 0 < len(row) <= 2 and _UNIT_LINE.match(row[0])]


def unit_for_all(title: Rows, kind: str) -> str | None:
    lines = [
        line for row in title if _UNIT_LINE.match(line := " ".join(filter(None, row))) and not _quantity_in(line)[0]
    ]
    return next((unit for line in lines if (unit := _unit_in(line, kind)) and parse_unit(unit, kind)), None)


def _last_rows(sheet: Sheet) -> list[list[str]]:
    last = sheet.cells.tail(_FOOTNOTE_ROWS).to_numpy(object)
    return [[cell for cell in row if isinstance(cell, str) and cell] for row in last]


def _anemometer_height(title: Rows) -> float | None:
    """From "Anemometer height: 2 m", or from "measured at 2 m" where the title speaks of wind alone."""
    phrases = [phrase for row in title for phrase in re.split(r";|, ", " ".join(filter(None, row)))]
    named = {meaning for phrase in phrases if (meaning := _quantity_in(phrase)[0])}
    of_wind = named and named <= set(AT_A_HEIGHT)
    clue = r"an[eé]mom|\bmast\b|\bmât\b|wind height" + (r"|measured at|mesur\w+ à" if of_wind else "")
    found = (re.search(f"(?i)(?:{clue})(.*)", phrase) for phrase in phrases)
    return next(filter(None, (take_height(match[1])[1] for match in found if match)), None)


def titled_place(title: Rows) -> dict[str, Any]:
    """From "Station: Amman", or from cells such as Lat, 31.98, Lon, 35.98."""
    parts = [
        part.strip()
        for row in title
        for cell in row
        if cell
        for part in re.split(r"[:=;]|,\s|\s(?=[A-Z][a-z]+\s?[:=])", cell)
        if part.strip()
    ]
    place: dict[str, Any] = {"wind_height": height} if (height := _anemometer_height(title)) else {}
    for label, text in zip(parts, parts[1:], strict=False):
        column = read_header(label, {})
        if column.meaning in ("station", "name"):
            place.setdefault("station", text)
        elif column.meaning in ("lat", "lon", "elevation") and np.isfinite(
            value := cells.parse(text, column.meaning, ".", "m" * (column.kind == "length"))
        ):
            place[column.meaning] = value * (0.3048 if column.unit == "ft" else 1)
    return place


def _quantity_in(text: str) -> tuple[str | None, set[str]]:
    """The longest known name in the text, and the words outside it that would make it another quantity."""
    tokens = [spelling(word) for word in words(text)]
    for length in range(min(len(tokens), 6), 0, -1):
        for start in range(len(tokens) - length + 1):
            phrase = " ".join(tokens[start : start + length])
            if (
                (meaning := look_up(phrase)) in VARIABLES
                and (len(phrase) > 3 or len(tokens) == 1)
                and phrase not in ("solar", "global", "direction", "high")
            ):
                return meaning, OTHER_QUANTITIES & {*tokens[:start], *tokens[start + length :]}
    return None, OTHER_QUANTITIES & set(tokens)


def _unit_in(text: str, kind: str) -> str | None:
    name, brackets = split_brackets(take_height(text)[0])
    tokens = re.split(r"[\s,:]+", name)
    phrases: Sequence[str] = [
        " ".join(tokens[start : start + length]) for length in (4, 3, 2, 1) for start in range(len(tokens))
    ]
    known = [
        unit
        for unit in (*brackets, *(phrase for phrase in phrases if phrase.lower() not in _ORDINARY_WORDS))
        if parse_unit(unit, kind)
    ]
    # What looks like a unit but is not known must be refused later, not passed over.
    return next(iter(known), None) or next((part for part in brackets if re.search(r"[a-zA-Z]\.?/", part)), None)

"""A sheet's columns of text as places and values, with errors that name the line."""

import re
from typing import Any, NoReturn

import numpy as np
import pandas as pd

from renewmap.errors import listed
from renewmap.records import cells
from renewmap.records.headers import IGNORED, MONTH_COLUMN, Column, plain
from renewmap.records.log import SET_ASIDE, Reading
from renewmap.records.sheets import Sheet
from renewmap.records.units import parse_unit
from renewmap.records.variables import LABELS, VARIABLES

_MOST_UNREADABLE = 0.2  # of a column's cells; more, and the column is not what its heading says


class Fields:
    def __init__(self, sheet: Sheet) -> None:
        self.sheet, self.log, self.settings = sheet, sheet.source.log, sheet.source.settings
        months = {
            number: column.month or 0 for number, column in enumerate(sheet.columns) if column.meaning == MONTH_COLUMN
        }
        self.month_columns = {} if sum(map(bool, months.values())) < 3 else months
        self.columns: dict[int, Column] = {}
        self.numbers: dict[str, int] = {}  # of the columns, by key
        unknown = []
        for number, column in enumerate(sheet.columns):
            if self.month_columns and number > min(months) and column.meaning == "year":
                self.month_columns[number] = 0  # after December, "Year" is the year's value
            elif number in self.month_columns or column.meaning == IGNORED:
                continue
            elif column.meaning in (None, MONTH_COLUMN) or (self.month_columns and column.meaning in VARIABLES):
                unknown += [repr(column.header)] if column.header else []
            else:
                self._adopt(number, column)
        if unknown:
            self.log.note(
                f"the columns {listed(unknown, 30)} are not recognised, so they are not used. "
                "`columns` can say what they are.",
                sheet.label,
            )
        numeric = [number for number, column in self.columns.items() if column.kind or column.meaning == "value"]
        self.mark = self.settings.decimal or cells.decimal_mark(
            sheet.cells[number] for number in (*numeric, *self.month_columns)
        )

    def _adopt(self, number: int, column: Column) -> None:
        if column.key in self.numbers:
            other = self.sheet.columns[self.numbers[column.key]].header
            if column.meaning in ("station", "id", "name", "zone"):
                self.log.note(
                    f"{other!r} gives the {column.meaning}, so {column.header!r} is not used.", self.sheet.label
                )
                return
            raise self.sheet.error(
                f"the columns {other!r} and {column.header!r} both read as {column.meaning}. "
                f"Remove one, or set `columns: {{{column.header!r}: ignore}}`."
            )
        self.columns[number], self.numbers[column.key] = column, number
        if column.meaning in LABELS:
            self.log.readings.append(Reading(self.sheet.label, column.header, column.key, column.unit or ""))

    def keep_rows_with(self, numbers: list[int]) -> None:
        """Drop blank rows, repeated headings and notes. A row counts if it has a value or a position."""
        sheet = self.sheet
        witnesses = [
            *numbers,
            *(self.numbers[key] for key in ("lat", "elevation", "wind_height") if key in self.numbers),
        ]
        counts = np.zeros(len(sheet.cells), bool) if witnesses else cells.filled(sheet.cells[self.numbers["zone"]])
        prose = np.zeros(len(sheet.cells), bool)
        for number in witnesses:
            column = sheet.cells[number]
            if column.dtype == float:
                counts |= cells.filled(column)
                continue
            meaning = str(sheet.columns[number].meaning)
            parsed = cells.each(column, lambda text, meaning=meaning: self._parse(text, meaning, "."), float)  # type: ignore[misc]
            counts |= np.isfinite(parsed) & (np.abs(parsed) <= 180 if meaning == "lat" else True)
            prose |= np.isinf(parsed)
        text = np.zeros(len(counts), int)
        for number in sheet.cells:
            text += cells.filled(sheet.cells[number])
        # A footnote such as "Source: PMD, 2020" spills a number into the second column.
        first = sheet.cells[0]
        if first.dtype != float:
            counts &= ~(
                cells.each(first, lambda cell: bool(re.match(r"(?i)#|\*|(sources?|notes?|remarques?)\b.*:", cell)))
                & (text < len(self.numbers))
            )
        if not counts.any():
            first_line = next(iter(sheet.cells.index[prose]), None)
            raise sheet.error(
                "no row holds a number under the recognised headings. Add the records, or check the separator.",
                first_line,
            )
        skipped = sheet.cells.index[~counts & (text > 0)]
        if len(skipped):
            self.log.add(
                SET_ASIDE,
                "a row holds no values",
                time=f"lines {listed(skipped, 20)}",
                values=len(skipped),
                file=sheet.label,
            )
        if not counts.all():
            sheet.cells = sheet.cells[counts]
        named = max(number for number, column in enumerate(sheet.columns) if column.header)
        for number in sheet.cells.columns[named + 1 :]:
            extra = cells.each(sheet.cells[number], lambda cell: bool(re.fullmatch(r"[-+\d.,]*\d", cell)))
            if extra.any() and not sheet.name:
                raise sheet.error(
                    "this row has more cells than the heading. "
                    "If numbers have decimal commas, save the file with semicolons; put names with commas in quotes.",
                    sheet.cells.index[extra][0],
                )

    def places(self) -> dict[str, Any]:
        found: dict[str, Any] = {}
        for key in ("lat", "lon", "elevation", "wind_height"):
            if key in self.numbers:
                found[key] = self._measure(key)
        if ("lat" in found) != ("lon" in found):
            raise self.sheet.error("it has only one of latitude and longitude. Add the other, or name it in `columns`.")
        names = {
            key: cells.names(self.sheet.cells[self.numbers[key]])
            for key in ("station", "name", "id", "zone", "wban")
            if key in self.numbers
        }
        if "wban" in names and "id" in names:
            names["id"] = pd.Categorical(
                np.char.add(np.array(names["id"], str), np.char.add("-", np.array(names["wban"], str)))
            )
        if "zone" in names:
            found["zone"] = names["zone"]
        labels = [names[key] for key in ("station", "name", "id") if key in names and names[key].notna().any()]
        if not labels and "zone" in names and "lat" not in found:
            labels = [names["zone"]]
        if not labels:
            return found | {"station": self._unnamed(found)}
        found["station"] = self._filled_down(labels[0], found)
        if len(labels) > 1:
            found["id"] = pd.Series(labels[-1]).ffill().array
        return found

    def _unnamed(self, place: dict[str, Any]) -> Any:
        if "lat" in place and len(np.unique(place["lat"])) + len(np.unique(place["lon"])) > 2:
            self.log.note("no column names the stations, so they go by their positions.", self.sheet.label)
            return pd.Categorical([f"{lat:g} {lon:g}" for lat, lon in zip(place["lat"], place["lon"], strict=True)])
        own_sheet = not re.fullmatch(r"(?i)((sheet|feuil|feuille|tabelle) ?\d*|data|)", self.sheet.name)
        self.log.note(
            "no column names the station, so it takes the sheet's or file's name, or the `station` setting.",
            self.sheet.label,
        )
        return self.settings.station or (self.sheet.name if own_sheet else self.sheet.source.stem)

    def _filled_down(self, station: pd.Categorical, place: dict[str, Any]) -> Any:
        """Merged cells leave the name in a station's first row only."""
        blank = station.isna()
        if not blank.any():
            return station
        moved = np.zeros(len(blank), bool)
        for key in {"lat", "lon"} & place.keys():
            moved |= (pd.Series(place[key]).ffill().diff().abs() > 0).to_numpy()
        if blank[0] or (blank & moved).any():
            raise self.sheet.error(
                "the station's name is missing. Fill it in.",
                self.sheet.cells.index[0 if blank[0] else np.argmax(blank & moved)],
            )
        self.log.note("rows without a station belong to the station above them.", self.sheet.label)
        return pd.Series(station).ffill().array

    def _measure(self, key: str) -> np.ndarray:
        number = self.numbers[key]
        column = self.sheet.columns[number]
        values = self._numbers(number, key, column.unit or "")
        values[
            np.isin(values, [missing for missing in cells.MISSING_NUMBERS if abs(missing) > 900 and missing != 999.9])
        ] = np.nan
        if column.kind == "length" and column.unit:
            unit = parse_unit(column.unit, "length")
            if unit is None:
                raise self.sheet.error(f"{column.unit!r} in {column.header!r} is not a unit of length. Use m or ft.")
            values = values * unit.factor
        elif plain(column.unit or "") in ("s", "w", "o", "degs", "degw"):
            values = -np.abs(values)
        low, high = {"lat": (-90, 90), "lon": (-180, 360), "elevation": (-500, 9000), "wind_height": (0.5, 500)}[key]
        if (wrong := (values < low) | (values > high)).any():
            hint = (
                " Check that latitude and longitude are not swapped, and are degrees."
                if column.kind == "angle"
                else " Correct it, or give the unit in brackets."
            )
            self.refuse(number, wrong, f"is not a {key} from {low} to {high}.{hint}")
        return values

    def values(self, number: int, column: Column, rows: Any = slice(None)) -> np.ndarray:
        """A quantity's numbers; marks of missing values and stray text become NaN, and are counted."""
        values = self._numbers(number, str(column.meaning), column.unit or "")[rows]
        text = self.sheet.cells[number][rows]
        unreadable = np.isinf(values)
        if unreadable.sum() > max(1, _MOST_UNREADABLE * np.count_nonzero(~np.isnan(values))):
            line = text.index[unreadable][0]
            raise self.sheet.error(
                f"{text[line]!r} in {self.sheet.columns[number].header!r} is not a number, nor are "
                f"{unreadable.sum() - 1} more. Mend them, or set that column to `ignore` in `columns`.",
                line,
            )
        about: dict[str, Any] = {"variable": column.meaning, "file": self.sheet.label}
        self.log.add_each(
            SET_ASIDE,
            "not a number",
            [f"line {line}" for line in text.index[unreadable]],
            list(text[unreadable]),
            **about,
        )
        # 999.9 hPa is an ordinary pressure.
        marks = [mark for mark in cells.MISSING_NUMBERS if column.meaning != "pressure" or mark != 999.9]
        marked = np.isin(
            values,
            marks + ([] if column.kind in ("pressure", "radiation", "rain", "sunshine", "wind_power") else [999]),
        )
        marked |= np.isnan(values) & cells.filled(text)
        if marked.any():
            self.log.add(
                SET_ASIDE, "marked as missing", value=listed(text[marked].unique()), values=int(marked.sum()), **about
            )
        values[marked | unreadable] = np.nan
        return values

    def _numbers(self, number: int, meaning: str, unit: str) -> np.ndarray:
        column = self.sheet.cells[number]
        if column.dtype == float:
            return column.to_numpy(copy=True)
        column = column.cat.remove_unused_categories() if len(column) < 100_000 else column
        mark = self.settings.decimal or cells.decimal_mark([column]) or self.mark
        try:
            return cells.each(column, lambda text: self._parse(text, meaning, mark, unit), float)
        except cells.Ambiguous as doubt:
            self.refuse(
                number,
                cells.each(column, str(doubt).__eq__),
                "may have a decimal comma or a thousands mark. Set `decimal: ','` or `decimal: '.'`.",
            )

    @staticmethod
    def _parse(text: str, meaning: str, mark: str | None, unit: str = "") -> float:
        return cells.coordinate(text, meaning) if meaning in ("lat", "lon") else cells.number(text, mark, meaning, unit)

    def refuse(self, number: int, wrong: np.ndarray, problem: str) -> NoReturn:
        line = self.sheet.cells.index[np.argmax(wrong)]
        text = self.sheet.cells[number].loc[line]
        raise self.sheet.error(
            f"{'' if pd.isna(text) else text!r} in {self.sheet.columns[number].header!r} {problem}", line
        )

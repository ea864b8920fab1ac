"""NOAA's Global Summary of the Day, as CSV and in the older fixed-width .op layout."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from renewmap.records.source import Source
from renewmap.records.table import Table, build
from renewmap.words import Note

NAME = "GSOD"
_MEANINGS = {
    "TEMP": ("temp_air", "°F"),
    "MAX": ("temp_max", "°F"),
    "MIN": ("temp_min", "°F"),
    "DEWP": ("dew_point", "°F"),
    "STP": ("pressure", "hPa"),
    "WDSP": ("wind_speed", "knots"),
    "PRCP": ("precipitation", "in"),
}
_MISSING = dict.fromkeys(_MEANINGS, 9999.9) | {"WDSP": 999.9, "PRCP": 99.99}
_OP_SPANS = {
    "STATION": (0, 12),
    "DATE": (14, 22),
    "TEMP": (24, 30),
    "DEWP": (35, 41),
    "STP": (57, 63),
    "STP_ATTRIBUTES": (64, 66),
    "WDSP": (78, 83),
    "MAX": (102, 108),
    "MIN": (110, 116),
    "PRCP": (118, 123),
    "PRCP_ATTRIBUTES": (123, 124),
}
_TEXTS = dict.fromkeys(("STATION", "DATE", "NAME", "PRCP_ATTRIBUTES"), str)
_USED = {*_OP_SPANS, *_TEXTS, "LATITUDE", "LONGITUDE", "ELEVATION"}


def recognises(head: str) -> bool:
    first = head.partition("\n")[0]
    return first.startswith("STN---") or ("WDSP_ATTRIBUTES" in first and first.count(",") > 10)


def read(source: Source) -> Iterator[Table]:
    rows = _rows_of(source)
    source.log.note(Note("records.gsod_rain"), source.name)
    name = rows["STATION"]
    if "NAME" in rows:
        name = rows["NAME"].str.replace(r", [A-Z ]{2,5}$", "", regex=True).fillna(name)
    elevation = _numbers(rows, "ELEVATION")
    table = build(
        source.name,
        _values_in(rows),
        _MEANINGS,
        station=name,
        id=rows["STATION"],
        time=pd.to_datetime(rows["DATE"], format="ISO8601"),
        lat=_numbers(rows, "LATITUDE"),
        lon=_numbers(rows, "LONGITUDE"),
        elevation=np.where(elevation > -999, elevation, np.nan),
    )
    yield replace(table, step_days=1.0)


def _rows_of(source: Source) -> pd.DataFrame:
    with source.text() as file:
        if not source.head.startswith("STN---"):
            return pd.read_csv(file, usecols=_USED.__contains__, dtype=_TEXTS, low_memory=False)
        rows = pd.read_fwf(file, colspecs=list(_OP_SPANS.values()), names=list(_OP_SPANS), dtype=str, skiprows=1)
    rows["STATION"] = rows["STATION"].str.replace(" ", "-")
    return rows


def _values_in(rows: pd.DataFrame) -> pd.DataFrame:
    """The measurements, with NaN for each mark of a missing one."""
    values = {}
    for header, missing in _MISSING.items():
        numbers = pd.to_numeric(rows[header]).to_numpy(float)
        values[header] = np.where(numbers == missing, np.nan, numbers)
    # The CSV drops the thousands digit, so 999.9 is missing only when no report stands behind it.
    pressure = np.where(pd.to_numeric(rows["STP_ATTRIBUTES"]) > 0, values["STP"], np.nan)
    values["STP"] = np.where(pressure < 200, pressure + 1000, pressure)
    is_false_zero = rows["PRCP_ATTRIBUTES"] == "H"  # 0 was reported, though it rained
    values["PRCP"] = np.where(is_false_zero, np.nan, values["PRCP"])
    return pd.DataFrame(values, index=rows.index)


def _numbers(rows: pd.DataFrame, header: str) -> np.ndarray:
    """A column that the older layout lacks."""
    if header not in rows:
        return np.full(len(rows), np.nan)
    return pd.to_numeric(rows[header]).to_numpy(float)

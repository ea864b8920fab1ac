"""NOAA's ISD-Lite: twelve integers a line. The station is only in the file's name, and its position nowhere."""

import re
from collections.abc import Iterator

import pandas as pd

from renewmap.records.source import Source
from renewmap.records.table import Table, build

NAME = "ISD-Lite"
_CLOCK = ["year", "month", "day", "hour"]
_FIELDS = [*_CLOCK, "temperature", "dew point", "sea-level pressure", "direction", "speed", "sky", "rain", "rain 6 h"]
_MEANINGS = {
    "temperature": ("temp_air", "0.1 °C"),
    "dew point": ("dew_point", "0.1 °C"),
    "direction": ("wind_direction", "degrees"),
    "speed": ("wind_speed", "0.1 m/s"),
}


def recognises(head: str) -> bool:
    return bool(re.match(r"\d{4} \d\d \d\d \d\d( +-?\d+){8} *(\n|$)", head))


def read(source: Source) -> Iterator[Table]:
    with source.text() as file:
        rows = pd.read_csv(file, sep=r"\s+", names=_FIELDS, dtype=int, index_col=False)
    values = rows.mask(rows == -9999)
    values["direction"] = values["direction"].mask(values["direction"] == 0)  # 0 is calm; north is 360
    station = source.settings.station or re.sub(r"-\d{4}$", "", source.stem)
    yield build(source.name, values, _MEANINGS, station=station, time=pd.to_datetime(rows[_CLOCK]), utc_offset=0.0)

"""NOAA's GHCN-hourly, in its by-year and period-of-record layouts."""

from collections.abc import Iterator

import pandas as pd

from renewmap.records.log import SET_ASIDE
from renewmap.records.source import Source
from renewmap.records.table import Table, build

NAME = "GHCN-hourly"
_MEANINGS = {
    "temperature": ("temp_air", "°C"),
    "dew_point_temperature": ("dew_point", "°C"),
    "station_level_pressure": ("pressure", "hPa"),
    "wind_speed": ("wind_speed", "m/s"),
    "wind_direction": ("wind_direction", "degrees"),
}
_CLOCK = ["year", "month", "day", "hour", "minute"]
_PLACE = ["station", "station_id", "station_name", "latitude", "longitude", "elevation", "date", *_CLOCK]
# 2 and 6 are suspect, 3 and 7 erroneous, and any other letter names a check that the value failed.
_PASSED = r"([01459AIMPRU;\s]|Null)*"
# Some sources have their own table, in which a code that passes elsewhere means "removed" (5) or "issue" (1).
_FAILS_AT_SOURCE = dict.fromkeys(("220", "221", "222", "223", "347", "348"), "5") | {"345": "1"}
_SPECIAL_REPORTS = r"FM-?16|SAOSP"


def recognises(head: str) -> bool:
    return "|" in head[:40] and "_quality_code" in head.partition("\n")[0].lower()


def read(source: Source) -> Iterator[Table]:
    wanted = {
        *_PLACE,
        *_MEANINGS,
        *(f"{name}_{part}" for name in _MEANINGS for part in ("quality_code", "source_code")),
        "wind_speed_report_type",
        "wind_speed_measurement_code",
    }
    with source.text() as file:
        rows = pd.read_csv(
            file, sep="|", usecols=lambda name: name.lower() in wanted, dtype=str, quoting=3, index_col=False
        )
    rows = rows.rename(columns=str.lower).rename(columns={"station_id": "station"})
    rows = rows[~rows["station"].isin(("STATION", "Station_ID"))]  # some files repeat their heading
    if "wind_speed_report_type" in rows:  # special reports cluster in storms, so they come last
        rows = rows.iloc[rows["wind_speed_report_type"].fillna("").str.match(_SPECIAL_REPORTS).argsort(kind="stable")]
    time = pd.to_datetime(rows[_CLOCK].astype(int) if "year" in rows else rows["date"])
    name = rows.get("station_name", rows["station"]).fillna(rows["station"])
    values = rows.reindex(columns=list(_MEANINGS)).apply(pd.to_numeric, errors="coerce")  # VRB is no direction
    values = values.mask(values.abs() >= [999, 999, 9999, 999, 999])
    if "wind_speed_measurement_code" in rows:  # to drop the calms that have no speed would raise the mean
        calm = rows["wind_speed_measurement_code"].isin(("C", "C-Calm"))
        values.loc[calm & values["wind_speed"].isna(), "wind_speed"] = 0.0
    for header, (meaning, _) in _MEANINGS.items():
        if (code := rows.get(f"{header}_quality_code")) is not None:
            sources = rows.get(f"{header}_source_code", code)
            marked = code == sources.map(_FAILS_AT_SOURCE).astype(object)
            failed = (marked | ~code.fillna("").str.fullmatch(_PASSED)) & values[header].notna()
            for station, bad in values.loc[failed, header].groupby(name):
                source.log.add_each(
                    SET_ASIDE,
                    "NOAA's quality code marks it",
                    list(time[bad.index]),
                    list(bad),
                    station=station,
                    variable=meaning,
                    file=source.name,
                )
            values[header] = values[header].mask(failed)
    place = rows[["latitude", "longitude", "elevation"]].apply(pd.to_numeric)
    hours = (
        pd.concat([values, place, name.rename("name")], axis=1)
        .groupby([rows["station"], time.dt.floor("h").rename("time")])
        .first()
        .reset_index()
    )
    source.log.note("one report of each hour is used. Rain is not, since its reports overlap.", source.name)
    yield build(
        source.name,
        hours,
        _MEANINGS,
        station=hours["name"],
        id=hours["station"],
        time=hours["time"],
        utc_offset=0.0,
        lat=hours["latitude"],
        lon=hours["longitude"],
        elevation=hours["elevation"].where(hours["elevation"].between(-500, 9000)),
    )

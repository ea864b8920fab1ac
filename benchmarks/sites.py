"""Hourly records, read by pvlib and pandas alone, as the truth for the solar and wind benchmarks."""

import pandas as pd
from pvlib import iotools

from tests.support import PVLIB_DATA, SHARED

HALF_HOUR = pd.Timedelta("30min")


def hourly_sites():
    """Name, hours stamped at their middles, latitude, longitude and elevation."""
    hours, about = iotools.read_tmy2(PVLIB_DATA / "12839.tm2")
    hours = hours.rename(columns=str.lower).assign(wind_speed=hours["Wspd"] / 10)
    yield "Miami", hours.set_axis(hours.index + HALF_HOUR), about["latitude"], about["longitude"], about["altitude"]
    for name, file in (("Greensboro", "723170TYA.CSV"), ("Sand Point", "703165TY.csv")):
        hours, about = iotools.read_tmy3(PVLIB_DATA / file, coerce_year=2001)
        yield name, hours.set_axis(hours.index - HALF_HOUR), about["latitude"], about["longitude"], about["altitude"]
    hours = pd.read_csv(SHARED / "sites/qiqihar_hourly_2024.csv", index_col="time", parse_dates=True).rename(
        columns=lambda name: name.split()[0]
    )
    yield "Qiqihar", hours.set_axis(hours.index + HALF_HOUR).dropna(subset=["ghi", "dni", "dhi"]), 47.796, 124.485, 170
    for name, pattern in (
        ("Beer Sheva, MSI", "*MSI*"),
        ("Beer Sheva, TMYx", "ISR_D*"),
        ("Kashan", "*Kashan*"),
        ("Tabriz", "*Tabriz*"),
        ("Tehran", "*Tehran*"),
    ):
        hours, about = iotools.read_epw(next((SHARED / "formats/epw").glob(pattern)), coerce_year=2001)
        yield name, hours.set_axis(hours.index + HALF_HOUR), about["latitude"], about["longitude"], about["altitude"]
    hours, _ = iotools.read_pvgis_tmy(SHARED / "formats/pvgis/tmy_45.000_8.000_2005_2023.csv")
    yield "PVGIS, 45°N 8°E", hours.set_axis(hours.index + pd.Timedelta(hours=0.1761)), 45.0, 8.0, 250

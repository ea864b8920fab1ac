"""Each format, with one value checked against the raw text."""

import gzip

import numpy as np
import pytest

from renewmap.records.collect import read_series
from renewmap.records.log import Log
from tests import samples
from tests.support import PVLIB_DATA, SHARED, needs_shared, save, study_for


def first_series(path, log=None, **settings):
    return next(read_series(study_for(path, **settings), log or Log()))


@needs_shared
@pytest.mark.parametrize(
    ("pattern", "raw", "key", "row", "expected"),
    [
        ("ghcnh/ghcnh_jfk*", "|7.2|N|1|", "wind_speed@10", 0, 7.2),
        ("ghcnh/GHCNh_*", "|11.9||5|", "temp_air", 0, 11.9),
        ("gsod/647*", '"  76.', None, 0, None),
        ("gsod/408*", '"025.0"', "pressure", None, 1025.0),
        ("gsod/*.gz", "19600101    37.5", "temp_air", 0, 5.5 / 1.8),
        ("isd_lite/071*", "220    41", "wind_speed@10", 0, 4.1),
        ("isd_lite/642*", None, None, 0, None),
        ("nasa_power/*Daily*", "2000,1,1,3.52", "ghi", 0, 3.52 / 0.024),
        ("nasa_power/*Climatology*", "T2M,-29.27,-40.91", "temp_air", 1, -40.91),
        ("nasa_power/*.json", '"WS2M":{"202201":4.93', "wind_speed@2", 0, 4.93),
        ("epw/*Tehran*", ",0.7,-2.2,36,87822", "pressure", 0, 878.22),
        ("epw/*Tabriz*", ",-3.7,-4.0,47", "temp_air", 0, -3.7),
        ("epw/*Kashan*", ",-0.5,-3.5,78", "relative_humidity", 0, 78),
        ("epw/*MSI*", ",130,2.6,", "wind_speed@10", 0, 2.6),
        ("epw/ISR_D*", ",117,1.20,", "wind_direction", 0, 117),
        ("pvgis/tmy*", "0.75,257.0,99870.0", "pressure", 0, 998.7),
        ("pvgis/Monthly*", "Jan\t\t55.14", "ghi", 0, 55.14 / 31 / 0.024),
        ("wmo_normals/Yazd*", "8,Sum,4,215.0", "sunshine", 0, 215 / 31),
        ("wmo_normals/Tehran*", None, None, 0, None),
        ("wmo_normals/BEER*", "1,Sum,4,54.5,39.5", "precipitation", 1, 39.5 / 28),
        ("wmo_normals/JERU*", None, None, 0, None),
    ],
)
def test_published_samples(pattern, raw, key, row, expected):
    (path,) = (SHARED / "formats").glob(pattern)
    text = (gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()).decode("latin-1")
    if key is None:  # the value is taken from the text here
        key, expected = "temp_air", FROM_TEXT[pattern.partition("/")[0]](text.splitlines())
    else:
        assert raw in text
    values = first_series(path).values[key]
    assert expected in values if row is None else values[row] == pytest.approx(expected)


FROM_TEXT = {
    "gsod": lambda lines: (float(lines[1].split('","')[6]) - 32) / 1.8,
    "isd_lite": lambda lines: int(lines[0].split()[4]) / 10,
    "wmo_normals": lambda lines: float(
        next(line for line in lines if line[5:].lower().startswith(",5,mean")).split(",")[4]
    ),
}


@needs_shared
def test_noaas_station_history_serves_as_a_stations_file(tmp_path):
    path = save(tmp_path, samples.ISD_LITE, "401530-99999-2021")
    place = first_series(path, stations=SHARED / "formats/isd_history/isd-history_subset.csv").place
    assert (place.name, place.lat, place.elevation) == ("HAR-KNAAN (ZEFAT)", 32.967, 934)


@pytest.mark.parametrize(
    ("name", "city", "temperature", "speed"),
    [("723170TYA.CSV", "GREENSBORO PIEDMONT TRIAD INT", 10.0, 6.2), ("12839.tm2", "MIAMI", 20.0, 6.7)],
)
def test_typical_years_have_their_noon_at_noon(name, city, temperature, speed):
    log = Log()
    series = first_series(PVLIB_DATA / name, log)
    assert (series.place.name, series.values["temp_air"][0], series.values["wind_speed@10"][0]) == (
        city,
        temperature,
        pytest.approx(speed),
    )
    assert np.average(series.solar_hour, weights=series.values["ghi"]) == pytest.approx(12, abs=0.12)
    assert (series.time.astype(int) % 3600 == 1800).all() and list(np.bincount(series.month)[1:3]) == [744, 672]


@pytest.mark.parametrize("packed", [False, True])
@pytest.mark.parametrize(
    ("text", "key", "expected"),
    [
        (samples.GHCNH, "wind_speed@10", [3.1, np.nan, 4.6]),
        (samples.GSOD, "pressure", [1012.5, 999.9, np.nan]),
        (samples.GSOD, "wind_speed@10", [5.14444, np.nan, 0]),
        (samples.GSOD, "precipitation", [12.7, np.nan, np.nan]),
        (samples.ISD_LITE, "temp_air", [-1.5, np.nan]),
        (samples.ISD_LITE, "wind_direction", [np.nan, 360]),
        (samples.EPW, "temp_air", [12.5, np.nan]),
        (samples.POWER_DAILY, "ghi", [125, np.nan, 150]),
        (samples.POWER_JSON, "ghi", [125, 250]),
        (samples.PVGIS, "dhi", [31 / 0.744, 56 / 0.672 / 4]),
        (samples.WMO, "sunshine", [7] + [np.nan] * 11),
    ],
)
def test_own_samples_are_recognised_by_content(tmp_path, text, key, expected, packed):
    path = save(tmp_path, gzip.compress(text.encode()) if packed else text, "download.dat")
    np.testing.assert_allclose(first_series(path).values[key], expected, rtol=1e-5)


def test_models_are_marked_and_their_monthly_extremes_are_not_taken_for_daily_ones(tmp_path):
    series = first_series(save(tmp_path, samples.POWER_JSON))
    assert series.place.modelled and "temp_max" not in series.values


def test_ghcnh_prefers_routine_reports_and_reads_codes_by_their_source(tmp_path):
    heading = "STATION|DATE|LATITUDE|LONGITUDE|ELEVATION|wind_speed|wind_speed_Quality_Code|"
    heading += "wind_speed_Report_Type|wind_speed_Source_Code|wind_speed_Measurement_Code"
    reports = [
        ("00:10", "20|5|FM16|343|N"),
        ("00:51", "3|5|FM15|343|N"),
        ("01:00", "9|5|FM12|223|N"),
        ("02:00", "4|Null|FM12|245|Null"),
        ("03:00", "8|1|CRN05|345|"),
        ("04:00", "|1|FM12|335|C-Calm"),
        ("05:00", "2|1|FM12|335|N"),
    ]
    rows = [f"XX1|2021-03-01T{time}:00|31.5|36|700|{cells}" for time, cells in reports]
    series = first_series(save(tmp_path, "\n".join([heading, *rows, heading])))
    np.testing.assert_array_equal(series.values["wind_speed@10"], [3, np.nan, 4, np.nan, 0, 2])

"""What titles, footnotes and mapped headings say of the values."""

import pytest

from renewmap import RenewmapError
from tests.support import january, read, save

GRID = "station,lat,lon,Jan,Feb,Mar\nA,32,36,{0},{0},{0}\n"


@pytest.mark.parametrize(
    ("title", "given", "expected"),
    [
        ("Mean wind speed (kilometres per hour)", 18, {"wind_speed@10": 5}),
        ("Vitesse moyenne du vent\n(en nœuds)", 9, {"wind_speed@10": 4.63}),
        ("Mean wind speed at 2 metres (metres per second)", 3, {"wind_speed@2": 3}),
        ("Mean wind speed (m/s)\nHeight: 2 m above ground", 3, {"wind_speed@2": 3}),
        ("50 m wind speed", 3, {"wind_speed@50": 3}),
        ("Wind speed (m/s) at Aqaba 51 m", 3, {"wind_speed@10": 3}),
        ("Wind speed at 51 m above sea level", 3, {"wind_speed@10": 3}),
        ("Prevailing wind (degrees)", 90, {"wind_east": 1, "wind_north": 0}),
        ("Rainfall in tenths of a millimetre", 310, {"precipitation": 1}),
        ("Precipitation (hundredths of an inch)", 3100, {"precipitation": 25.4}),
        ("Rainfall (mm) from daily observations", 31, {"precipitation": 1}),
        ("Mean daily rainfall (mm)", 2, {"precipitation": 2}),
        ("Rainfall (mm)", "62 (2.44)", {"precipitation": 2}),
        ("Temperature (°C)\nRainfall Section", 20, {"temp_air": 20}),
    ],
)
def test_a_title_gives_the_quantity_its_unit_and_its_height(tmp_path, title, given, expected):
    assert january(read(save(tmp_path, f"{title}\n{GRID.format(given)}"))) == pytest.approx(expected)


@pytest.mark.parametrize(
    "title",
    [
        "Standard deviation of temperature (°C)",
        "Greatest rainfall in 24 hours",
        "Peak wind speed",
        "Mean wind chill (°C)",
        "Mean wind speed (Beaufort)",
        "Rainfall (% of normal)",
        "Evaporation (mm)\nRainfall Section",
        "Evaporation",
    ],
)
def test_a_table_of_something_else_is_not_taken_for_a_quantity(tmp_path, title):
    with pytest.raises(RenewmapError, match=r"variable:|Beaufort"):
        read(save(tmp_path, f"{title}\n{GRID.format(4)}", "rainfall.csv"))


@pytest.mark.parametrize(
    ("title", "expected"),
    [
        ("Latitude (S): 4.5\nLongitude (W): 70.25\nElevation (feet): 1000", (-4.5, -70.25, 304.8)),
        ("Latitude;4.5;S\nLongitude;70;15;W\nElevation;1000;ft", (-4.5, -70.25, 304.8)),
        ("Latitude: 4.5 Degrees South\nLongitude: 70.25 E\nElevation: 1000 ft", (-4.5, 70.25, 304.8)),
        ("Altitude;1.378 m.;Latitude;22,5 °N;Longitude;5,25", (22.5, 5.25, 1378)),
    ],
)
def test_a_place_in_the_title(tmp_path, title, expected):
    (station,) = read(save(tmp_path, f"Station: A\n{title}\nMonth;Temp\nJan;22,5\nFeb;23,5\n")).stations
    assert (station.lat, station.lon, station.elevation) == pytest.approx(expected)


def test_a_footnote_gives_the_anemometers_height(tmp_path):
    text = "station,lat,lon,month,wind\nA,32,36,1,3\nAnemometer height: 2 m\n"
    assert january(read(save(tmp_path, text))) == {"wind_speed@2": 3}


@pytest.mark.parametrize(
    ("header", "meaning", "expected"),
    [
        ("Mean daily rain amount (mm)", "precipitation", {"precipitation": 18}),
        ("Mean daily rain amount (mm)", "precipitation [mm/month]", {"precipitation": 18 / 31}),
        ("Ch1_Anem_60.00m_N_Avg_m/s", "wind_speed", {"wind_speed@60": 18}),
        ("Anemometer (60 m)", "wind_speed_50m", {"wind_speed@50": 18}),
        ("Windgeschwindigkeit km/h", "wind_speed", {"wind_speed@10": 5}),
    ],
)
def test_a_mapped_heading_still_says_what_the_setting_leaves_open(tmp_path, header, meaning, expected):
    path = save(tmp_path, f"station,lat,lon,month,{header}\nA,32,36,1,18\n")
    assert january(read(path, columns={header: meaning})) == pytest.approx(expected)


def test_days_down_and_months_across_take_the_titles_year(tmp_path):
    rows = "".join(f"{day},1,{2 if day < 30 else ''},3\n" for day in range(1, 32))
    text = f"Station: A\nLat: 32\nLon: 36\nYear: 2020\nDaily rainfall (mm)\nDay,Jan,Feb,Mar\n{rows}"
    (station,) = read(save(tmp_path, text)).stations
    assert station.years == [2020, 2020] and list(station.monthly("precipitation")[:3]) == [1, 2, 3]


def test_rain_years_and_rows_of_statistics(tmp_path):
    rows = "2010/11,1,31,1\n2012/13,1,93,1\nHighest,1,93,1\nStd Dev,0,44,0\n"
    text = f"Station: A\nLat: 32\nLon: 36\nRainfall (mm)\nYear,Dec,Jan,Feb\n{rows}"
    assert january(read(save(tmp_path, text))) == {"precipitation": 2}

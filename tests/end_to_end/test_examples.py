"""The papers' atlases."""

import contextlib
import re

import numpy as np
import openpyxl
import pandas as pd
import pytest
import yaml
from PIL import Image

from renewmap.config.loading import find_config
from renewmap.files import read_json
from renewmap.periods import SEASONS
from renewmap.pipeline import folder
from renewmap.pipeline.contents import read_contents
from renewmap.pipeline.rules import compare, draw, export, trials, workbook
from tests.support import ROOT, SHARED, build, needs_shared, raster, succeeds, write_config

THESIS = [f"gti_{tilt}_{season}" for tilt in (20, 40, 50) for season in ("summer", "winter")]
THESIS += [
    f"{layer}_{season}" for layer in ("temp_air", "wind_power_density_10m", "wind_speed_10m") for season in SEASONS
]
# The Chad paper's Table 2: each station's solar and wind rank within its zone; 0 where it has none.
TABLE_2 = {
    "Faya-Largeau": (1, 1), "Abeche": (1, 2), "N'Djamena": (7, 1), "Moussoro": (3, 0), "Ati": (2, 6), "Mao": (0, 4),
    "Mongo": (6, 3), "Bokoro": (4, 8), "Am-Timan": (5, 7), "Bol": (0, 5), "Bongor": (1, 0), "Moundou": (3, 1),
    "Pala": (2, 3), "Sarh": (4, 2),
}  # fmt: skip
CHAD = ["ghi_annual", "wind_speed_10m_annual", "wind_power_density_10m_annual"]
JERICHO, JIFTLIK, NABLUS, RAMALLAH = (35.45, 31.87), (35.49, 32.14), (35.25, 32.22), (35.20, 31.90)


def drawn(example, directory, stems, resolution_km):
    """An example's result folder, with coarser cells, and with only these maps."""
    source = find_config(example)
    settings = yaml.safe_load(source.read_text("utf-8").replace("../data", (ROOT / "data").as_posix()))
    settings["resolution_km"] = resolution_km
    settings["maps"] |= {"dpi": 50, "format": ["png", "svg"], "language": "en"}
    plan = build(write_config(directory, **settings), directory / "out")
    with contextlib.chdir(directory / "out"):
        for stem in stems:
            draw.run(plan, stem)
        for batch in read_contents().batches:
            trials.run(plan, batch)
        for rule in (export, compare, workbook):
            rule.run(plan)
    return directory / "out"


@pytest.fixture(scope="module")
def palestine(tmp_path_factory):
    stems = [*THESIS, "precipitation_annual", "relative_humidity_annual"]
    return drawn("palestine", tmp_path_factory.mktemp("palestine"), stems, resolution_km=2)


@pytest.fixture(scope="module")
def chad(tmp_path_factory):
    return drawn("chad", tmp_path_factory.mktemp("chad"), CHAD, resolution_km=20)


def words_on(out, stem):
    """An SVG file has each line of text in a comment."""
    svg = (out / "maps" / f"{stem}.svg").read_text("utf-8")
    return " ".join(re.findall("<!-- (.*?) -->", svg))


def value_at(out, stem, place):
    values, lon, lat = raster(out, stem)
    apart = np.hypot(lon - place[0], lat - place[1])
    return values.flat[np.where(np.isnan(values), np.inf, apart).argmin()]


def test_the_thesis_has_18_maps_and_the_chad_paper_3(palestine, chad):
    maps = [palestine / "maps" / f"{stem}.png" for stem in THESIS] + [chad / "maps" / f"{stem}.png" for stem in CHAD]
    assert (len(THESIS), len(CHAD)) == (18, 3)
    assert len({Image.open(path).tobytes() for path in maps}) == 21


@pytest.mark.parametrize("stem", THESIS)
def test_a_map_of_the_thesis_says_that_its_points_are_modelled(palestine, stem):
    words = words_on(palestine, stem)
    assert "modelled, not measured" in words and "no skill is claimed" in words
    assert "No skill:" not in words and "RMSE" not in words
    assert ("Mean wind" in words) == stem.startswith("wind")


def test_rain_and_humidity_come_from_the_real_stations(palestine):
    assert "14 stations" in words_on(palestine, "precipitation_annual")
    assert "5 stations" in words_on(palestine, "relative_humidity_annual")


@pytest.mark.parametrize("season", SEASONS)
def test_the_jordan_valley_is_hot_and_calm_beside_the_hills(palestine, season):
    """It lies 700 to 1,000 m lower, and its station has under half the wind of those on the hills."""
    for valley, hill in ((JERICHO, RAMALLAH), (JIFTLIK, NABLUS)):
        warmth, wind = f"temp_air_{season}", f"wind_speed_10m_{season}"
        assert value_at(palestine, warmth, valley) > value_at(palestine, warmth, hill) + 2
        assert value_at(palestine, wind, valley) < 0.75 * value_at(palestine, wind, hill)


def test_a_steep_panel_is_best_in_winter_and_worst_in_summer(palestine):
    winter = [value_at(palestine, f"gti_{tilt}_winter", RAMALLAH) for tilt in (20, 40, 50)]
    summer = [value_at(palestine, f"gti_{tilt}_summer", RAMALLAH) for tilt in (50, 40, 20)]
    assert winter == sorted(winter) and summer == sorted(summer)


def test_the_workbook_keeps_a_station_apart_from_the_model_point_of_its_name(palestine):
    book = openpyxl.load_workbook(palestine / "tables/tables.xlsx")
    published = pd.read_csv(ROOT / "data/palestine_monthly.csv").query("station == 'Nablus'")
    stations = {row[0]: row for row in book["temp_air"].values}
    points = {row[0]: row for row in list(book["temp_air_points"].values)[1:]}
    assert stations["Nablus"][4:16] == pytest.approx(((published["temp_max"] + published["temp_min"]) / 2).tolist())
    assert points.keys() == set(pd.read_csv(ROOT / "data/palestine_places.csv")["name"])
    assert points["Nablus"][-1].startswith("modelled") and None not in points["Nablus"]


def test_chads_wind_speeds_give_the_power_of_its_table_back(chad):
    """For k = 2 the mean cube is 6/π times the cube of the mean. Air at 230 to 550 m weighs 1.11 to 1.21 kg/m³."""
    power = pd.read_csv(ROOT / "data/chad_table1.csv", index_col=0).iloc[:, -1].dropna() / 8.76
    rows = pd.read_csv(chad / "tables/stations.csv", index_col="station").query("layer == 'wind_speed_10m'")
    density = power / (3 / np.pi * rows["value"] ** 3)
    assert len(density) == 12 and density.between(1.11, 1.21).all()
    assert "assumed Weibull k = 2" in words_on(chad, "wind_speed_10m_annual")


def test_an_editable_copy_of_chad_gives_the_papers_ranges_and_rankings(tmp_path):
    succeeds("init", "chad", cwd=tmp_path)
    build(tmp_path / "chad.yaml", out := tmp_path / "out")
    ranks = pd.read_csv(out / "tables/ranking.csv", index_col="station")[["solar_zone_rank", "wind_zone_rank"]].fillna(
        0
    )
    assert {name: tuple(row) for name, row in ranks.iterrows()} == TABLE_2
    for stem, ends in (("ghi_annual", (5.74, 6.35)), ("wind_power_density_10m_annual", (3.15, 28.52))):
        assert (np.nanmin(raster(out, stem)[0]), np.nanmax(raster(out, stem)[0])) == pytest.approx(ends, abs=0.015)


def test_palestine_from_stations_says_which_maps_need_more_records(tmp_path):
    build(find_config("palestine-stations"), tmp_path)
    assert [stem for stem in THESIS if (tmp_path / f"rasters/{stem}.tif").exists()] == THESIS[:10]
    notes = " ".join(map(str, read_json(tmp_path / folder.DERIVED)["notes"]))
    assert "No maps of wind_speed_10m in winter, spring, summer, autumn: they need more records" in notes
    assert (
        pd.read_csv(tmp_path / "tables/stations.csv")
        .query("layer == 'gti_40'")["method"]
        .str.contains("Liu and Jordan")
        .all()
    )


@needs_shared
@pytest.mark.parametrize(
    ("country", "stems"),
    [
        ("palestine", THESIS),
        *(
            (name, [f"{layer}_{season}" for layer in ("ghi", "wind_power_density_10m") for season in SEASONS])
            for name in ("chad", "iran")
        ),
    ],
)
def test_real_records_give_seasonal_maps(tmp_path, country, stems):
    layers = list(dict.fromkeys(stem.rpartition("_")[0] for stem in stems))
    build(write_config(tmp_path, country=country, records=SHARED / country, layers=layers), tmp_path / "out")
    plausible = {"g": (1.5, 8.8), "t": (5, 38), "w": (0, 1000)}
    for stem in stems:
        values, (low, high) = raster(tmp_path / "out", stem)[0], plausible[stem[0]]
        assert low <= np.nanmin(values) < np.nanmax(values) < high

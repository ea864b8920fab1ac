"""What the maps show, read from their marks and their pixels."""

import xml.etree.ElementTree as ET
from collections import Counter
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
import shapely
from PIL import Image

from renewmap.config.maps import LayerStyle
from renewmap.export.maps.basemap import LAND, SEA
from renewmap.export.maps.marks import Words
from renewmap.export.maps.subject import Subject
from renewmap.export.maps.zones import OUTLINE
from renewmap.export.png import png_of
from renewmap.export.scales import own_scale
from renewmap.export.style import INK
from renewmap.potential.findings import Findings, Prospect, Zone
from renewmap.surfaces.basis import Basis, Evidence
from tests.drawing import Studio, hatching_of, inked_boxes, lines_of, placed, text_of
from tests.support import scatter

SEASONS = ("annual", "winter", "spring", "summer", "autumn")
STATIONS = {"MERU": (37.65, 0.08), "Nakuru": (36.1, -0.27), "NYERI": (36.97, -0.5), "LODWAR AIRPORT": (35.62, 3.12)}
CORRECTED = Basis("World Bank", True, {Evidence.SUNSHINE: 3, Evidence.TEMPERATURE_RANGE: 1})


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def eastwards(lon, lat):
    return lon - 33


def test_each_place_has_the_colour_of_its_value():
    studio = Studio("Kenya")
    style = LayerStyle(colours=["black", "white"], range=(0, 10))
    sheet = studio.sheets(studio.result("ghi", eastwards, basis=CORRECTED, style=style))["ghi_annual"]
    for lon in (35.5, 37.5, 38.5, 39.5, 40.5):
        colours = Counter(studio.colours_at(sheet, [(lon, lat) for lat in np.linspace(0.5, 3, 9)]))
        grey = int(colours.most_common(1)[0][0][1:3], 16)  # a name may cover some of the places
        assert grey == pytest.approx(255 * int(lon - 33) / 9, abs=1)


def test_lakes_seas_and_neighbours_are_not_coloured():
    studio = Studio("Kenya")
    sheet = studio.sheets(studio.result("ghi", eastwards, basis=CORRECTED))["ghi_annual"]
    turkana, indian_ocean, ethiopia = (36.1, 3.7), (41.3, -4.3), (40.5, 5.2)
    assert studio.colours_at(sheet, [turkana, indian_ocean, ethiopia]) == [SEA, SEA, LAND]


def test_stations_are_named_as_people_do_and_once():
    studio = Studio("Kenya", names={"NYERI": "Nyeri Hill"})
    lines = lines_of(studio.sheets(studio.result("ghi", eastwards, STATIONS))["ghi_annual"])
    assert [lines.count(name) for name in ("Meru", "Nakuru", "Nyeri Hill", "Lodwar")] == [1, 1, 1, 1]


def test_land_far_from_the_stations_or_far_above_them_is_hatched():
    studio = Studio("Kenya", elevation=lambda lon, lat: 1000.0 * (np.hypot(lon - 38.5, lat + 0.5) < 0.4))
    sheet = studio.sheets(studio.result("ghi", eastwards, STATIONS))["ghi_annual"]
    (hatching,) = hatching_of(sheet)
    rings = [shapely.Polygon(ring) for ring in hatching.to_polygons()]

    def hatched(lon, lat):
        return sum(ring.contains(shapely.Point(studio.boundary.projection(lon, lat))) for ring in rings) % 2 == 1

    mandera, mountain, embu = (41.5, 3.8), (38.5, -0.5), (37.45, -0.5)
    assert [hatched(*place) for place in (mandera, mountain, embu)] == [True, True, False]
    assert "km from a station, or over 300 m above or below all stations" in text_of(sheet)


def test_only_a_map_that_rests_on_stations_alone_is_condemned_or_hatched():
    studio = Studio("Kenya")
    alone = studio.sheets(studio.result("ghi", eastwards, STATIONS, SEASONS, skill=-0.2))
    corrected = studio.sheets(studio.result("dni", eastwards, STATIONS, SEASONS, CORRECTED, skill=-0.2))
    assert all("No skill" in text_of(sheet) and hatching_of(sheet) for sheet in alone.values())
    for sheet in corrected.values():
        assert "No skill" not in text_of(sheet) and not hatching_of(sheet)
        assert "corrected by 3 stations' sunshine and 1 station's temperature range" in text_of(sheet)
        assert "World Bank" in text_of(sheet) and "0.50 kWh/m²/day" in text_of(sheet)


def test_a_map_without_stations_says_so():
    studio = Studio("Kenya")
    sheet = studio.sheets(studio.result("wind_speed_100m", eastwards, basis=Basis("DTU", True)))[
        "wind_speed_100m_annual"
    ]
    assert "with no station" in text_of(sheet) and "at 100 m" in text_of(sheet)
    assert "Station" not in lines_of(sheet) and "RMSE" not in text_of(sheet)


def test_wind_near_the_ground_is_said_to_be_sheltered_and_wind_aloft_is_not():
    studio = Studio("Malawi", 30)
    for layer, is_sheltered in {"wind_speed_10m": True, "wind_power_density_50m": False}.items():
        result = studio.result(layer, eastwards, basis=Basis("DTU", True))
        text = text_of(studio.sheets(result)[f"{layer}_annual"])
        assert ("houses" in text, "unsheltered" in text) == (is_sheltered, not is_sheltered)


def test_a_season_has_its_own_colours_and_the_panel_a_shared_scale():
    studio = Studio("Malawi", 30)
    summer = studio.result("temp_air", lambda lon, lat: 34.5 + lat / 4, periods=["summer"], basis=CORRECTED)
    winter = studio.result("temp_air", lambda lon, lat: 14.5 + lat / 4, periods=["winter"], basis=CORRECTED)
    sheets = studio.sheets(replace(summer, maps=[*summer.maps, *winter.maps]))

    def ends_of_bar(stem):
        ticks = [
            mark.text for mark, *_ in placed(sheets[stem].marks) if isinstance(mark, Words) and mark.font.size == 7.5
        ]
        values = [float(tick) for tick in ticks if tick[0].isdigit()]
        return min(values), max(values)

    # Malawi lies between 17.1° S and 9.4° S.
    assert ends_of_bar("temp_air_summer") == pytest.approx((30.2, 32.2), abs=0.5)
    assert ends_of_bar("temp_air_winter") == pytest.approx((10.2, 12.2), abs=0.5)
    assert ends_of_bar("temp_air_panel") == pytest.approx((10.2, 32.2), abs=2.5)


def test_the_colours_of_the_wind_reach_its_peak_and_those_of_the_sun_leave_out_an_outlier():
    studio = Studio("Malawi", 30)
    for layer, has_peak in (("wind_speed_100m", True), ("ghi", False)):
        result = studio.result(layer, eastwards, basis=CORRECTED)
        peaked = replace(result.lead, statistics=result.lead.statistics | {"maximum": 11})
        assert (own_scale(result, peaked).breaks[-1] >= 11) == has_peak


def test_only_the_borders_between_regions_are_drawn_and_keyed():
    kenya = Studio("Kenya").boundary.shape
    halves = [kenya & shapely.box(30, -9, 38.3, 9), kenya & shapely.box(38.3, -9, 50, 9)]
    divided, whole = Studio("Kenya", regions=halves), Studio("Kenya", regions=[kenya, shapely.box(0, 0, 1, 1)])
    on_the_line = [(38.3, -1.1), (38.3, 1.3)]
    for studio, has_line in ((divided, True), (whole, False)):
        sheet = studio.sheets(studio.result("ghi", lambda lon, lat: 0 * lon + 5, basis=CORRECTED))["ghi_annual"]
        *colours, plain = studio.colours_at(sheet, [*on_the_line, (39.3, 1.3)])
        assert (plain not in colours, "Region" in lines_of(sheet)) == (has_line, has_line)


def test_a_zone_of_any_size_shows_at_its_place_with_its_letter():
    studio = Studio("Kenya")
    places = {"A": (39.3, 1.1, 0.001), "B": (38.7, -1.3, 0.1), "C": (36.9, 1.2, 0.6)}
    zones = [
        Zone.model_construct(zone=f"PV-{letter}", rank=letter, outline=shapely.Point(lon, lat).buffer(radius).wkt)
        for letter, (lon, lat, radius) in places.items()
    ]
    prospect = Prospect.model_construct(zones=zones, capital_per_kw=1234, upkeep_per_kw=15)
    findings = Findings.model_construct(technologies={"pv": prospect}, discount_rate=0.075, years=25, cautions=[])
    result = studio.result("pv_cost", lambda lon, lat: 60 + lon, basis=Basis(computed_from=["pv_yield"]))
    sheet = studio.sheets(result, findings=findings, of_yield=CORRECTED)["pv_cost_annual"]
    tiny, small, middle_of_large = studio.colours_at(sheet, [place[:2] for place in places.values()])
    assert tiny == small == OUTLINE.pen.fill != middle_of_large
    assert {"A", "B", "C"} <= set(lines_of(sheet))
    assert "At 1,234 USD/kW, 15 USD/kW a year, and a discount rate of 7.5% over 25 years" in text_of(sheet)
    assert "corrected by 3 stations' sunshine" in text_of(sheet) and "Background: World Bank." in text_of(sheet)


def test_the_key_names_no_hatching_that_a_lake_hides():
    studio = Studio("Kenya", elevation=lambda lon, lat: -1000.0 * (np.hypot(lon - 36.05, (lat - 3.8) / 6) < 0.07))
    lon, lat = np.meshgrid(np.arange(33.5, 42.6), np.arange(-5, 5.6))
    stations = {f"S{row}": place for row, place in enumerate(zip(lon.flat, lat.flat, strict=True))}
    assert "Extrapolated" not in text_of(studio.sheets(studio.result("ghi", eastwards, stations))["ghi_annual"])


def test_an_arrow_flies_downwind_and_no_name_covers_its_head():
    studio = Studio("Kenya")
    result = studio.result("wind_speed_10m", eastwards, STATIONS, basis=CORRECTED)
    west_wind = {"station": ["MERU"], "lon": [37.65], "lat": [0.08], "value": [270]}
    sheet = studio.sheets(result, arrows={"annual": west_wind})["wind_speed_10m_annual"]
    assert studio.colours_at(sheet, [(37.65 + 0.3, 0.08)]) == [INK]
    assert "Meru" in lines_of(sheet)


def test_a_french_map_is_in_french():
    studio = Studio("Chad", language="fr")
    result = studio.result("ghi", lambda lon, lat: 5 + lat / 20, {"Ati": (18.3, 13.2), "Pala": (14.9, 9.4)}, SEASONS)
    text = text_of(studio.sheets(result)["ghi_summer"])
    for words in ("Irradiation globale horizontale", "Chad · Été (juin–août)", "SOUDAN", "0,25 kWh/m²/jour", "5,6"):
        assert words in text


@pytest.mark.parametrize(
    ("country", "language"), [("Chile", "ar"), ("Fiji", "en"), ("Gambia", "es"), ("Malta", "fr"), ("Nepal", "pt")]
)
def test_no_text_leaves_the_sheet_or_touches_other_text(country, language):
    title, credit = "A long name for a place " * 4, "https://example.org/" + "records/" * 20
    studio = Studio(country, 2 if country == "Malta" else 10, language=language, title=title, credit=credit)
    lon, lat = scatter(studio.boundary.shape, 25)
    stations = {f"Station {chr(65 + row)}": place for row, place in enumerate(zip(lon, lat, strict=True))}
    middle = studio.boundary.centre[1]

    def field(lon, lat):
        return 1200 + 20 * (lat - middle)

    alone = studio.result("wind_power_density_50m", field, stations, SEASONS, skill=0)
    corrected = studio.result("weibull_c_100m", field, stations, SEASONS, CORRECTED)
    solar = studio.result("pv_yield", lambda lon, lat: field(lon, lat) / 300, stations, basis=CORRECTED)
    for stem, sheet in (studio.sheets(alone) | studio.sheets(corrected) | studio.sheets(solar)).items():
        boxes = shapely.box(*inked_boxes(sheet).T)
        assert shapely.contains(shapely.box(0, -sheet.height, sheet.width, 0), boxes).all(), stem
        assert shapely.intersects(boxes[:, None], boxes).sum() == len(boxes), stem


def test_every_format_holds_the_map():
    studio = Studio("Jordan", format=["png", "svg", "pdf"], dpi=100, title="R&D <$5>")
    draw = studio.cartographer.figures(Subject(studio.result("ghi", eastwards, basis=CORRECTED)))["ghi_annual"]
    studio.cartographer.save(draw, Path(), "map")
    with Image.open("map.png") as image:
        assert image.width / image.info["dpi"][0] * 2.54 == pytest.approx(12, abs=0.02)
    assert float(ET.parse("map.svg").getroot().get("width").removesuffix("pt")) / 72 * 2.54 == pytest.approx(
        12, abs=0.02
    )
    assert b"DejaVuSans" in Path("map.pdf").read_bytes()


def test_pillow_reads_the_pixels_that_were_written():
    pixels = np.random.default_rng(0).integers(0, 256, (131, 77, 4), np.uint8)
    Path("noise.png").write_bytes(png_of(pixels, 250))
    with Image.open("noise.png") as image:
        assert np.array_equal(image, pixels[..., :3])

import json
import re

import numpy as np
import pandas as pd
import pvlib
import pytest

from renewmap import RenewmapError
from renewmap.background import whole_climate
from renewmap.export.axes import save as save_figure
from renewmap.studies.trough.run import csp
from tests.release.frozen import lost_from
from tests.support import PVLIB_DATA, ROOT, SHARED, needs_shared, require_sam, save, succeeds

PALESTINE = ROOT / "data/palestine_monthly.csv"


def study(tmp_path, **settings):
    return csp(
        str(save(tmp_path, json.dumps(settings, default=str), "study.yaml")), tmp_path / "out", None, lambda *_: None
    )


@pytest.fixture
def without_sam(monkeypatch):
    monkeypatch.setattr("renewmap.plants.trough.has_sam", lambda: False)


def test_the_example_runs_in_sam(tmp_path):
    require_sam()
    succeeds("init", "palestine-csp", cwd=tmp_path)
    config = tmp_path / "palestine-csp.yaml"
    config.write_text(config.read_text("utf-8").replace("max_sites: 2", "max_sites: 1"), "utf-8")  # each takes a minute
    succeeds("csp", config.name, "--cores", "1", "--out", "out", cwd=tmp_path)
    out = tmp_path / "out"
    assert lost_from(out, "csp") == []
    table = pd.read_csv(out / "csp.csv", index_col="station")
    # The paper's plant turns 14.9 to 15.9% of the light on its 861,590 m² into power.
    assert len(table) == 1 and table["efficiency"].between(0.14, 0.17).all()
    np.testing.assert_allclose(table["net_gwh"] * 1e6, table["efficiency"] * table["dni"] * 861_590, rtol=0.005)
    np.testing.assert_allclose(
        table[["capacity_factor", "gas_avoided_m3", "co2_avoided_t"]],
        np.outer(table["net_gwh"], [1 / 876, 0.28e6, 560]),
        rtol=1e-6,
    )
    np.testing.assert_allclose(
        pd.read_csv(out / "monthly.csv").groupby("station")["net_gwh"].sum()[table.index], table["net_gwh"], rtol=1e-6
    )
    waterfall = pd.read_csv(out / "waterfall.csv")["gwh"]
    assert (waterfall.diff().dropna() < 0).all()
    assert waterfall.iloc[-1] / waterfall.iloc[0] == pytest.approx(table["efficiency"].iloc[0], rel=2e-3)

    page, best = (out / "report.html").read_text("utf-8"), table.iloc[0]
    figures = dict(re.findall(r'class="name">(.*?)</span>\s*<span class="figure"><b>(.*?)</b>', page))
    assert figures["Net electricity"] == f"{best['net_gwh']:,.0f}"
    assert figures["Capacity factor"] == f"{best['capacity_factor']:.0%}"
    assert figures["Direct sunlight"] == f"{best['dni']:,.0f}"
    assert f"does best at {best.name}" in page and "not simulated" not in page
    assert f"<title>A solar trough plant in and around Palestine: {best.name}</title>" in page
    assert page.count('<img src="data:image/') == 3
    mirrors = float(re.search(r"([\d,]+) m² of mirrors", page)[1].replace(",", ""))
    assert mirrors == pytest.approx(best["net_gwh"] * 1e6 / best["efficiency"] / best["dni"], rel=1e-5)


@needs_shared
@pytest.mark.slow
def test_kerman_shiraz_and_yazd_are_within_a_tenth_of_the_paper(tmp_path):
    require_sam()
    study(tmp_path, records=SHARED / "iran/normals.csv", sites=["Kerman", "Shiraz", "Yazd"])
    assert pd.read_csv(tmp_path / "out/csp.csv", index_col="station")["net_gwh"].to_dict() == pytest.approx(
        {"Kerman": 318, "Shiraz": 321, "Yazd": 318}, rel=0.1
    )


@pytest.mark.usefixtures("without_sam")
def test_without_sam_the_weather_is_written_with_the_sun_in_its_place(tmp_path):
    assert "renewmap[csp]" in study(tmp_path, records=PALESTINE, sites="Eilat").findings[-1]
    hours = pd.read_csv(tmp_path / "out/weather/eilat.csv", skiprows=2)
    times = pd.DatetimeIndex(pd.to_datetime(hours.iloc[:, :5])).tz_localize("Etc/GMT-2")
    up = np.cos(np.radians(pvlib.solarposition.get_solarposition(times, 29.55, 34.95)["zenith"].to_numpy())).clip(0)
    assert len(hours) == 8760 and hours.notna().all(axis=None)
    assert np.abs(hours["DNI"] * up + hours["DHI"] - hours["GHI"]).max() < 25
    assert hours.groupby("Hour")["Temperature"].mean().idxmax() == 14


@pytest.mark.usefixtures("without_sam")
def test_measured_hours_are_used_as_they_are(tmp_path):
    study(tmp_path, records=PVLIB_DATA / "723170TYA.CSV", dni_threshold=1000)
    (file,) = (tmp_path / "out/weather").iterdir()
    raw = pd.read_csv(PVLIB_DATA / "723170TYA.CSV", skiprows=1)
    np.testing.assert_allclose(
        pd.read_csv(file, skiprows=2)[["DNI", "Temperature"]], raw[["DNI (W/m^2)", "Dry-bulb (C)"]]
    )


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"sites": "Tubas"}, "Tubas has no usable records"),
        ({"sites": "Eilaat"}, "Did you mean 'Eilat'"),
        ({"dni_threshold": 4000}, "No station reaches"),
    ],
)
def test_mistakes_are_explained(tmp_path, settings, words):
    with pytest.raises(RenewmapError, match=words):
        study(tmp_path, records=[PALESTINE, ROOT / "data/palestine_annual.csv"], **settings)


@pytest.mark.usefixtures("without_sam")
def test_without_sam_the_headline_is_the_top_bar_and_is_called_an_estimate(tmp_path, monkeypatch):
    drawn = []
    monkeypatch.setattr(
        "renewmap.studies.page.save", lambda figure, path: drawn.append(figure) or save_figure(figure, path)
    )
    outcome = study(tmp_path, records=PALESTINE)
    top = drawn[0].axes[0].get_yticklabels()[-1].get_text()
    screened = pd.read_csv(tmp_path / "out/screening.csv", index_col="station")
    assert screened["dni"].idxmax() != top == screened[screened["selected"]]["dni"].idxmax()
    assert outcome.findings[0] == (
        f"{top} ranks first, with a DNI of {screened['dni'][top]:,.0f} kWh/m²/year. That is an estimate."
    )


@pytest.mark.usefixtures("without_sam")
@pytest.mark.parametrize("from_file", [False, True])
def test_a_place_needs_no_station(tmp_path, from_file):
    places = [{"name": "Ouarzazate", "lat": 31.0, "lon": -6.86}]
    study(tmp_path, places=save(tmp_path, pd.DataFrame(places), "places.csv") if from_file else places)
    hours = pd.read_csv(tmp_path / "out/weather/ouarzazate.csv", skiprows=2)
    months = whole_climate(-6.86, 31.0, pvlib.location.lookup_altitude(31.0, -6.86))["dni"][0]
    np.testing.assert_allclose(0.024 * hours.groupby("Month")["DNI"].mean(), months, rtol=0.01)
    assert pd.read_csv(tmp_path / "out/screening.csv")["dni"][0] == pytest.approx(hours["DNI"].sum() / 1000, rel=1e-3)

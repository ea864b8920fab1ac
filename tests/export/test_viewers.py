"""The results in the programs that users open them with."""

import json
import os
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest
import rasterio
from matplotlib.colors import to_hex
from matplotlib.image import imread
from playwright.sync_api import sync_playwright

from tests.support import raster, require


def python_with_qgis():
    candidates = filter(None, (shutil.which("python3", path=place) for place in os.get_exec_path()))
    probe = "import qgis.core, osgeo_utils"
    return next(
        (
            path
            for path in candidates
            if subprocess.run([path, "-c", probe], capture_output=True, check=False).returncode == 0
        ),
        None,
    )


def test_qgis_opens_a_moved_folder_and_gdal_accepts_its_files(atlas, tmp_path):
    require(python := python_with_qgis(), "QGIS")
    moved = shutil.copytree(atlas, tmp_path / "moved here")
    command = [
        python,
        Path(__file__).parents[1] / "qgis_probe.py",
        moved / "atlas.qgz",
        tmp_path / "map.png",
        moved / "rasters/ghi_annual.tif",
    ]
    found = json.loads(
        subprocess.run(
            command, env=os.environ | {"QT_QPA_PLATFORM": "offscreen"}, capture_output=True, check=True
        ).stdout
    )
    assert (
        found["opened"]
        and all(found["valid"].values())
        and all(source.startswith(str(moved)) for source in found["valid"])
    )
    assert len(found["valid"]) == len(list(moved.glob("rasters/*.tif"))) + 2
    assert (found["shown"], found["crs"], found["cog_errors"], len(found["groups"])) == (
        ["Stations", "Border", "Annual"],
        "EPSG:4326",
        [],
        8,
    )

    values, lon, lat = raster(moved, "ghi_annual")
    picture, (west, south, east, north) = imread(tmp_path / "map.png"), map(float, found["extent"])
    inside, (limits, colours) = ~np.isnan(values), zip(*found["classes"], strict=True)
    pixels = picture[
        ((north - lat[inside]) / (north - south) * 900).astype(int),
        ((lon[inside] - west) / (east - west) * 700).astype(int),
    ]
    matches = (
        np.array([to_hex(pixel) for pixel in pixels]) == np.array(colours)[np.searchsorted(limits, values[inside])]
    )
    assert matches.mean() > 0.85  # the rest lie under stations, names and the border

    with rasterio.open(moved / "rasters/ghi_annual.tif") as source:
        assert found["netcdf_transform"] == pytest.approx(source.transform.to_gdal())
    assert (found["netcdf_crs"], found["netcdf_middle"]) == (
        "4326",
        pytest.approx(values[len(values) // 3, values.shape[1] // 2]),
    )


@pytest.mark.parametrize("width", [1200, 380])
def test_the_page_gives_the_rasters_values_offline(atlas, width):
    require(chromium := shutil.which("chromium") or shutil.which("google-chrome"), "Chromium")
    errors, requests = [], []
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=chromium).new_page(viewport={"width": width, "height": 800})
        page.on("console", lambda message: errors.append(message.text))
        page.on("pageerror", errors.append)
        page.on("dialog", errors.append)
        page.on("request", lambda request: requests.append(request.url))
        page.goto((atlas / "report.html").as_uri())
        page.select_option("#layer", "wind_power_density_50m")
        page.select_option("#period", "summer")
        page.wait_for_selector("body[data-showing=wind_power_density_50m_summer]")
        box = page.locator("#map").bounding_box()
        page.click("#map", position={"x": 0.4 * box["width"], "y": 0.55 * box["height"]})
        clicked = float(page.wait_for_selector("#value[data-value]").get_attribute("data-value"))
        lon, lat = float(page.input_value("#lon")), float(page.input_value("#lat"))
        assert page.locator("#course rect").count() == 5
        for field, text in (("#lat", "32,4 N"), ("#lon", "38")):
            page.fill(field, text)
        page.press("#lon", "Enter")
        page.wait_for_selector("#where:has-text('32,4')")
        typed = float(page.get_attribute("#value", "data-value"))
        cells, lons, lats = raster(atlas, "wind_power_density_50m_summer")
        edge = len(cells) // 2, np.flatnonzero(np.isfinite(cells[len(cells) // 2]))[-1]
        page.fill("#lat", f"{lats[edge]:.4f}")
        page.fill("#lon", f"{lons[edge] + 0.6 * (lons[0, 1] - lons[0, 0]):.4f}")
        page.press("#lon", "Enter")
        page.wait_for_selector("#caution:has-text('at the border')")
        assert float(page.get_attribute("#value", "data-value")) == pytest.approx(cells[edge], rel=1e-3)
        assert page.evaluate("document.documentElement.scrollWidth") <= width
    with rasterio.open(atlas / "rasters/wind_power_density_50m_summer.tif") as source:
        assert [clicked, typed] == pytest.approx(
            [value for (value,) in source.sample([(lon, lat), (38, 32.4)])], rel=1e-3
        )
        assert lon == pytest.approx(0.6 * source.bounds.left + 0.4 * source.bounds.right, abs=0.12)
    assert not errors and [url for url in requests if not url.startswith(("data:", "blob:"))] == [
        (atlas / "report.html").as_uri()
    ]

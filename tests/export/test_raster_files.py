"""Writing a GeoTIFF, and reading it back whether it is small enough to be kept or not."""

import numpy as np
import pytest
import rasterio
import rasterio.shutil

from renewmap.errors import RenewmapError
from renewmap.export.gis.geotiff import Label, write_cog
from renewmap.export.gis.reading import read_cell, read_coarse, read_rows, read_strips
from renewmap.geo.grid import LONLAT, Grid

STATISTICS = dict.fromkeys(("minimum", "maximum", "mean", "stddev", "valid_percent"), 1.0)
SHAPES = [(3, 2), (301, 333), (600, 1100)]


def written(path, shape, seed=0):
    rng = np.random.default_rng(seed)
    values = rng.normal(size=shape).astype(np.float32)
    values[values < -0.5] = np.nan
    height, width = shape
    grid = Grid(LONLAT, 30, 10, 0.01, 0.01, width, height, 1.1)
    write_cog(path, grid, [(range(height), values)], Label("noise", "m"), STATISTICS)
    return values


@pytest.mark.parametrize("shape", SHAPES)
def test_every_way_of_reading_gives_what_was_written(tmp_path, shape):
    values = written(path := tmp_path / "a.tif", shape)
    np.testing.assert_array_equal(read_rows(path, range(1, 3)), values[1:3])
    np.testing.assert_array_equal(np.vstack([block for _, block in read_strips(path, 256)]), values)
    np.testing.assert_array_equal(read_coarse(path, max(shape)), values)
    np.testing.assert_array_equal(read_cell(path, 2, 1), values[2, 1])
    assert max(read_coarse(path, 2).shape) == 2
    with rasterio.open(path) as raster:
        assert raster.tags(ns="IMAGE_STRUCTURE")["LAYOUT"] == "COG"


def test_a_kept_raster_is_neither_stale_nor_changed_by_its_reader(tmp_path):
    values = written(path := tmp_path / "a.tif", (20, 20))
    read_rows(path, range(20))[:] = 7
    np.testing.assert_array_equal(read_rows(path, range(20)), values)
    newer = written(path, (20, 20), seed=1)
    np.testing.assert_array_equal(read_rows(path, range(20)), newer)


@pytest.mark.parametrize("shape", SHAPES)
def test_a_raster_that_the_disk_cut_short_is_refused_and_the_old_one_stays(tmp_path, monkeypatch, shape):
    values = written(path := tmp_path / "a.tif", shape)
    copy = rasterio.shutil.copy

    def copy_to_full_disk(source, target, **options):
        copy(source, target, **options)
        target.write_bytes(target.read_bytes()[:-10])

    monkeypatch.setattr(rasterio.shutil, "copy", copy_to_full_disk)
    with pytest.raises(RenewmapError, match="disk has room"):
        written(path, shape, seed=1)
    np.testing.assert_array_equal(read_rows(path, range(shape[0])), values)

"""Whole runs on two cores: the examples, a rerun, drawing, and a large grid."""

import shutil
import sys
import tempfile
from pathlib import Path

import numpy as np
import rasterio

from benchmarks.common import step, table, watched
from tests.support import SHARED, write_config


def run(scratch, config, out):
    return watched([sys.executable, "-m", "renewmap", "run", config, "--cores", 2, "--out", out], cwd=scratch)


def examples(scratch):
    layers = ["gti_20", "gti_40", "gti_50", "temp_air", "wind_speed_10m", "wind_power_density_10m"]
    full = write_config(scratch, country="PSE", records=SHARED / "palestine", resolution_km=1, layers=layers, maps={})
    rows = [
        ("`chad` example", run(scratch, "chad", "chad")[0], 20),
        ("`palestine` example", run(scratch, "palestine", "example")[0], "–"),
        ("Palestine from real records, 1 km, 30 maps", run(scratch, full, "full")[0], 45),
        ("the same again, with nothing to do", run(scratch, full, "full")[0], 3),
    ]
    for record in (scratch / "full/.renewmap/made").glob("maps-*"):
        record.unlink()
    seconds = sum(watched(step("draw", family), cwd=scratch / "full")[0] for family in ("solar", "wind", "weather"))
    rows.append(("drawing one of its figures, on one core", seconds / len(list((scratch / "full/maps").iterdir())), 1))
    table(["run", "seconds", "target"], rows)


def large(scratch):
    rows, rasters = [], []
    for km, tile_cells in ((1, 4_000_000), (0.5, 4_000_000), (0.5, 10**9), (0.25, 4_000_000)):
        config = write_config(
            scratch,
            country="Iran",
            records=SHARED / "iran/normals.csv",
            layers=["ghi"],
            periods=["annual"],
            resolution_km=km,
            tile_cells=tile_cells,
            maps={},
        )
        seconds, megabytes = run(scratch, config, "iran")
        with rasterio.open(scratch / "iran/rasters/ghi_annual.tif") as source:
            rasters.append(source.read(1))
        cells = int((rasters[-1] != -9999).sum())
        rows.append(
            (
                km,
                f"{cells:,}",
                len(list((scratch / "iran/.renewmap/grid").iterdir())),
                seconds,
                seconds / cells * 1e6,
                megabytes,
            )
        )
        shutil.rmtree(scratch / "iran")
    table(["Iran, km", "cells inside", "tiles", "seconds", "per million cells", "peak MB of a job"], rows)
    print(f"Tiled and untiled rasters are {'equal' if np.array_equal(rasters[1], rasters[2]) else 'NOT equal'}.")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        examples(Path(name))
        large(Path(name))

import numpy as np
import pytest
import shapely

from renewmap.geo.boundary import load_boundary
from renewmap.geo.countries import countries
from renewmap.geo.grid import default_resolution
from tests.support import build, raster, save, scatter, synthetic_climate, write_config

AWKWARD = ("FJI", "RUS", "NOR", "KEN", "SGP")


@pytest.mark.parametrize(
    "code", [pytest.param(code, marks=[] if code in AWKWARD else pytest.mark.slow) for code in countries()]
)
def test_every_country_gets_an_atlas(tmp_path, code):
    boundary = load_boundary(code, None)
    size = max(boundary.size_km) / 111
    lon, lat = scatter(
        boundary.shape.simplify(size / 200).buffer(max(size / 50, 0.02)) & shapely.box(-360, -89, 360, 89), 8
    )
    save(tmp_path, synthetic_climate(lon, lat))
    config = write_config(
        tmp_path,
        country=code,
        records="records.csv",
        layers=["gti_opt"],
        periods=["winter"],
        resolution_km=4 * default_resolution(boundary),
    )
    plan = build(config, tmp_path / "out", present=True)
    values = raster(tmp_path / "out", "gti_opt_winter")[0]
    assert 0 <= np.nanmin(values) <= np.nanmax(values) < 9
    rows, columns = plan.grid.index(
        *shapely.get_coordinates(shapely.point_on_surface(shapely.get_parts(boundary.shape))).T
    )
    assert np.isfinite(values[rows.astype(int), columns.astype(int)]).all()
    assert (tmp_path / "out/maps/gti_opt_winter.png").exists()

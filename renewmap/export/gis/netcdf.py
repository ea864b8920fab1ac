"""All layers in one file, by the CF conventions."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import h5py
import netCDF4
import numpy as np
import pyproj
from isal import isal_zlib

from renewmap import __version__
from renewmap.config.atlas import Atlas
from renewmap.errors import RenewmapError
from renewmap.export.gis.credits import credit_of, description_of
from renewmap.export.gis.reading import read_strips
from renewmap.export.results import LayerResult, raster_path
from renewmap.files import atomic
from renewmap.geo.grid import LONLAT, Grid
from renewmap.periods import Period

_UDUNITS = {
    "kWh/m²/day": "kW h m-2 day-1",
    "kWh/kWp/day": "kW h kW-1 day-1",
    "kWh/kW/day": "kW h kW-1 day-1",
    "USD/MWh": "MW-1 h-1",  # UDUNITS knows no money, so the long name gives the currency
    "degrees": "degree",
    "hours per day": "h day-1",
    "m/s": "m s-1",
    "W/m²": "W m-2",
    "none": "1",
    "fraction": "1",
    "kg/m³": "kg m-3",
    "°C": "degC",
}
_CHUNK_CELLS = 256  # along each side


def write_netcdf(path: Path, results: Sequence[LayerResult], grid: Grid, place: str, config: Atlas) -> None:
    """Write each layer and its standard error by period. They go in strips, as a large atlas does not fit in memory."""
    fullest_first = sorted(results, key=lambda result: -len(result.maps))
    periods = list(dict.fromkeys(each.period for result in fullest_first for each in result.maps))
    try:
        with atomic(path) as partial:
            with netCDF4.Dataset(partial, "w") as file:
                file.setncatts(_file_attributes(results, place, config))
                dimensions = (_add_periods(file, periods), *_add_grid(file, grid))
                for result in results:
                    for suffix, attributes in _variables_of(result, config).items():
                        _add_variable(file, _name_of(result) + suffix, dimensions, grid).setncatts(attributes)
            with h5py.File(partial, "r+") as file:
                for result in results:
                    for suffix in _variables_of(result, config):
                        variable = file[_name_of(result) + suffix]
                        variable.resize(len(periods), axis=0)
                        for each in result.maps:
                            _copy_raster(each.stem + suffix, variable, periods.index(each.period))
    except PermissionError:  # the old file is open, which has a message of its own
        raise
    except (RuntimeError, OSError) as error:
        raise RenewmapError(
            f"{path.absolute()} could not be written ({error}). Check that the disk has room."
        ) from None


def _file_attributes(results: Sequence[LayerResult], place: str, config: Atlas) -> dict[str, str]:
    return {
        "Conventions": "CF-1.8",
        "title": f"Solar and wind atlas: {place}",
        "source": f"renewmap {__version__}",
        "acknowledgement": credit_of(results, config.maps.credit),
    }


def _copy_raster(stem: str, variable: h5py.Dataset, period: int) -> None:
    """A NetCDF file is an HDF5 file. Handing it chunks that ISA-L has compressed is five times as fast as its zlib."""
    _, height, width = variable.chunks
    for rows, block in read_strips(raster_path(stem), height):
        for left in range(0, block.shape[1], width):
            chunk = _packed(block[:, left : left + width], (height, width))
            variable.id.write_direct_chunk((period, rows.start, left), chunk)


def _packed(cells: np.ndarray, shape: tuple[int, int]) -> bytes:
    """Cells as a whole chunk, after the variable's two filters: shuffle and deflate."""
    chunk = np.full(shape, np.nan, np.float32)
    chunk[: cells.shape[0], : cells.shape[1]] = cells
    bytes_by_cell = chunk.view(np.uint8).reshape(chunk.size, chunk.itemsize)
    return isal_zlib.compress(bytes_by_cell.T.tobytes(), 1)


def _add_periods(file: netCDF4.Dataset, periods: Sequence[Period]) -> str:
    """The dimension of the periods, whose name is returned."""
    file.createDimension("period", None)
    variable = file.createVariable("period", str, ("period",))
    months = [f"{period.name}: months {' '.join(map(str, period.months))}" for period in periods]
    variable.setncatts({"long_name": "part of the year", "comment": "; ".join(months)})
    variable[:] = np.array([period.name for period in periods], object)
    return "period"


def _add_grid(file: netCDF4.Dataset, grid: Grid) -> tuple[str, str]:
    """The coordinate system, and the dimensions of the rows and the columns, whose names are returned."""
    crs = pyproj.CRS(grid.crs)
    mapping = file.createVariable("crs", "i4")
    mapping.setncatts(crs.to_cf())
    mapping.assignValue(0)
    axes = {attributes["axis"]: attributes for attributes in crs.cs_to_cf()}
    names = ("lat", "lon") if grid.crs == LONLAT else ("y", "x")
    for name, centres, axis in zip(names, (grid.y, grid.x), "YX", strict=True):
        file.createDimension(name, len(centres))
        variable = file.createVariable(name, "f8", (name,))
        variable.setncatts(axes[axis])
        variable[:] = centres
    return names


def _add_variable(file: netCDF4.Dataset, name: str, dimensions: tuple[str, ...], grid: Grid) -> Any:
    chunks = (1, min(grid.height, _CHUNK_CELLS), min(grid.width, _CHUNK_CELLS))
    return file.createVariable(
        name, "f4", dimensions, zlib=True, complevel=1, shuffle=True, chunksizes=chunks, fill_value=np.nan
    )


def _name_of(result: LayerResult) -> str:
    return result.layer.name.replace(".", "_")


def _variables_of(result: LayerResult, config: Atlas) -> dict[str, dict[str, str]]:
    """The attributes of the layer's variable and of its standard error's, by the suffix of their names."""
    layer = result.layer
    values = {
        "long_name": layer.title,
        "units": _UDUNITS.get(layer.unit, layer.unit),
        "grid_mapping": "crs",
        "comment": description_of(result, config),
    }
    if layer.unit == "USD/MWh":
        values["long_name"] += ", in US dollars per MWh"
    errors = values | {"long_name": f"{layer.title}, standard error"}
    if layer.cf_name:
        values["standard_name"] = layer.cf_name
        errors["standard_name"] = f"{layer.cf_name} standard_error"
    if not result.has_error:
        return {"": values}
    return {"": values | {"ancillary_variables": f"{_name_of(result)}_sd"}, "_sd": errors}

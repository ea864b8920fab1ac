"""Vector files of points, read as the tables of their attributes."""

import io
import re
from pathlib import Path
from typing import Any

import pandas as pd
import shapely

from renewmap.config.records import RecordFile
from renewmap.geo import vector
from renewmap.geo.paths import is_zip, members
from renewmap.geo.regions import likely_name_field
from renewmap.geo.vector import VectorLayer
from renewmap.records.log import Log
from renewmap.records.source import Source
from renewmap.records.vocabulary.headers import read_header
from renewmap.records.vocabulary.variables import LABELS, VARIABLES
from renewmap.words import Note

_SUFFIXES = (".gpkg", ".shp", ".fgb", ".geojson", ".kml", ".kmz", ".gdb")
_KML_OWN = re.compile(
    r"(?i)id|description|timestamp|begin|end|altitudeMode|tessellate|extrude|visibility|drawOrder|icon"
)
_POSITION = re.compile(r"(lat|lon)(_.*)?")
_SHAPEFILE_FIELD_LENGTH = 10


class _Attributes(Source):
    """Stands for a vector file, and gives its points as CSV."""

    def __init__(self, path: Path, settings: RecordFile, log: Log, table: pd.DataFrame) -> None:
        mark = settings.decimal or "."
        self._csv = table.to_csv(index=False, sep=";", decimal=mark).encode()
        super().__init__(path, settings.model_copy(update={"encoding": "utf-8", "decimal": mark, "sheet": None}), log)

    def bytes(self) -> Any:
        return io.BytesIO(self._csv)


def open_source(path: Path, settings: RecordFile, log: Log, setting: str = "sheet") -> Source:
    """Any file of records or stations. `setting` is what messages call the choice of a vector file's layer."""
    return _points(path, settings, log, setting) if _is_vector(path) else Source(path, settings, log)


def _is_vector(path: Path) -> bool:
    """Whether a file is in a vector format, and so no table of text or workbook."""
    if is_zip(path):
        return any(file.suffix in _SUFFIXES for file in members(path))
    if path.suffix.lower() == ".json":  # weather services send JSON too
        with path.open("rb") as file:
            return b'"FeatureCollection"' in file.read(1000)
    return path.suffix.lower() in _SUFFIXES


def _points(path: Path, settings: RecordFile, log: Log, setting: str) -> Source:
    """The points of the layer that `settings.sheet` names, or of the one that plainly fits."""
    layers = vector.layers_of(path, "points")
    is_kml = all(layer.address.lower().endswith((".kml", ".kmz")) for layer in layers)
    if settings.sheet:
        chosen = [vector.layer_named(layers, settings.sheet, setting, path)]
    elif is_kml:  # its layers are mere folders
        chosen = layers
    else:
        chosen = [_likely_layer(layers, setting, path)]
        for note in vector.choice_notes(chosen[0], layers, setting, path):
            log.note(note)
    crs = getattr(settings, "stations_crs", None)
    frame = pd.concat([vector.read_layer(layer, "points", path, crs) for layer in chosen], ignore_index=True)
    table = _table(frame, settings, is_kml)
    if field := _unrecognised_name(table, settings):
        log.note(Note("records.names_field", field=field), path.name)
        table = table.rename(columns={field: "station"})
    return _Attributes(path, settings, log, table)


def _unrecognised_name(table: pd.DataFrame, settings: RecordFile) -> str | None:
    """The field that seems to name the points, if none has a heading that says so."""
    meanings = {field: read_header(field, settings.columns).meaning for field in table}
    if settings.station or {"station", "name", "id"} & set(meanings.values()):
        return None
    return likely_name_field(table[[field for field in table.select_dtypes("string") if not meanings[field]]])


def _likely_layer(layers: list[VectorLayer], setting: str, path: Path) -> VectorLayer:
    if len(layers) == 1:
        return layers[0]
    fitting = [layer for layer in layers if "station" in layer.name.lower()]
    if len(fitting) != 1:
        raise vector.which_layer(layers, setting, path)
    return fitting[0]


def _table(frame: Any, settings: RecordFile, is_kml: bool) -> pd.DataFrame:
    """The attributes, with the points' own position in place of any that they state."""
    table = pd.DataFrame(frame.drop(columns=frame.geometry.name)).dropna(axis=1, how="all").rename(columns=_in_full)
    meanings = {field: str(read_header(field, settings.columns).meaning) for field in table}
    unused = [field for field in table if _POSITION.fullmatch(meanings[field])]
    if is_kml:
        unused += filter(_KML_OWN.fullmatch, table)
    table = table.drop(columns=unused).convert_dtypes()  # or an id of 7 beside an empty one becomes 7.0
    lon, lat, height = shapely.get_coordinates(shapely.get_geometry(frame.geometry.to_numpy(), 0), include_z=True).T
    table = table.assign(lat=lat, lon=lon)
    # Points that were clicked on a map have a height of 0.
    if "elevation" not in meanings.values() and (abs(height) > 0).any():
        table["elevation"] = pd.Series(height).where(height != 0)
    return table


def _in_full(field: str) -> str:
    """A shapefile cuts `wind_height` to `wind_heigh`."""
    if len(field) != _SHAPEFILE_FIELD_LENGTH or field.lower() in (*VARIABLES, *LABELS):
        return field
    whole = [name for name in (*VARIABLES, *LABELS) if name.startswith(field.lower())]
    return whole[0] if len(whole) == 1 else field

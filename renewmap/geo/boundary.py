"""The area to map, in longitudes that run on past 180° where it crosses the antimeridian."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
import pyproj
import shapely
from shapely.affinity import translate

from renewmap.constants import KM_PER_DEGREE
from renewmap.errors import RenewmapError
from renewmap.geo.countries import countries, find_country, outline

_NEAR_KM = 350  # wider than the sea before Corsica, narrower than that before Svalbard
_LARGE_SHARE, _LARGE_PART_KM = 0.25, 1500  # a part this large is no far territory: both halves of Malaysia


@dataclass(frozen=True)
class Boundary:
    name: str
    shape: shapely.MultiPolygon
    code: str | None = None
    notes: tuple[str, ...] = ()
    clipped: bool = False  # by a `bbox`

    @property
    def centre(self) -> tuple[float, float]:
        west, south, east, north = self.shape.bounds
        return (west + east) / 2, (south + north) / 2

    @property
    def size_km(self) -> tuple[float, float]:
        west, south, east, north = self.shape.bounds
        return (east - west) * KM_PER_DEGREE * np.cos(np.radians(self.centre[1])), (north - south) * KM_PER_DEGREE

    @property
    def area_km2(self) -> float:
        return float(_areas_km2(shapely.get_parts(self.shape)).sum())

    @cached_property
    def projection(self) -> Any:
        """Lambert's equal-area view from above the middle, in km."""
        west, _, east, _ = self.shape.bounds
        lon, lat = self.centre if east - west < 359 else (0, np.copysign(90, self.centre[1]))
        return pyproj.Proj(proj="laea", lon_0=lon, lat_0=lat, ellps="WGS84", units="km")

    def unwrap(self, lon: Any) -> np.ndarray:
        """Longitudes in the same turn of the globe as the shape."""
        lon = np.asarray(lon, float)
        return lon - 360 * np.round((lon - self.centre[0]) / 360)

    def distance_km(self, lon: Any, lat: Any) -> np.ndarray:
        """From each place to the area; 0 inside it."""
        x, y = self.projection(np.asarray(lon, float), np.asarray(lat, float))
        points = shapely.points(np.nan_to_num(x, posinf=2e4), np.nan_to_num(y, posinf=2e4))
        return np.where(self.contains(lon, lat), 0.0, shapely.distance(self.projected, points))

    def contains(self, lon: Any, lat: Any) -> np.ndarray:
        return shapely.contains_xy(self.shape, self.unwrap(lon), lat)

    @cached_property
    def projected(self) -> shapely.Geometry:
        return project(self.shape, self.projection)


def project(shape: shapely.Geometry, transform: Any) -> shapely.Geometry:
    """Apply `transform(x, y)`, keeping long straight borders on their parallels."""
    return shapely.transform(shapely.segmentize(shape, 0.25), transform, interleaved=False)


def load_boundary(country: str | None, path: Path | None, bbox: Sequence[float] | None = None) -> Boundary:
    """The user's file if there is one, else the bundled country without its far territories."""
    code = find_country(country) if country else None
    if path:
        parts = polygons_of(read_polygons(path).geometry.values)
        parts = polygons_of(shapely.union_all(parts))
    else:
        parts = polygons_of(outline(str(code)))
    name = countries()[code]["name"] if code else ""
    notes: tuple[str, ...] = ()
    if bbox:
        parts = _inside_box(parts, bbox)
    elif not path:
        parts = _compact(parts)
        main = _main_parts(parts)
        if (left_out := _areas_km2(parts[~main]).sum()) >= 1:
            notes = (f"Far parts of {name} ({left_out:,.0f} km²) are not mapped. Set `bbox` to choose another extent.",)
        parts = parts[main]
    shape = shapely.MultiPolygon(list(polygons_of(shapely.union_all(_compact(parts)))))
    return Boundary(name, shape, code, notes, bool(bbox))


def read_polygons(path: Path) -> Any:
    """Any vector file, as a GeoDataFrame of polygons in longitude and latitude."""
    import geopandas as gpd  # slow to import, and most runs use a bundled border

    try:
        frame = gpd.read_file(path)
        frame = frame[frame.geom_type.isin(["Polygon", "MultiPolygon", "GeometryCollection"]) & ~frame.is_empty]
    except Exception as error:
        raise RenewmapError(f"{path} cannot be opened as a map of polygons ({error}). Save it as GeoPackage.") from None
    if frame.empty:
        raise RenewmapError(f"{path} holds no polygons. Give a file of areas, not of lines or points.")
    west, south, east, north = frame.total_bounds
    in_degrees = west >= -360 and east <= 360 and south >= -90 and north <= 90
    if (frame.crs is None or frame.crs.is_geographic) and not in_degrees:
        raise RenewmapError(
            f"{path} names no projected coordinate system (CRS), and its coordinates are not degrees. "
            "Set its CRS in QGIS and save it again; a shapefile needs its .prj file."
        )
    return frame.set_crs(4326) if frame.crs is None else frame.to_crs(4326)


def polygons_of(geometry: Any) -> np.ndarray:
    """The single, valid polygons in any geometry."""
    parts = shapely.get_parts(shapely.get_parts(shapely.make_valid(shapely.force_2d(geometry))))
    return parts[(shapely.get_type_id(parts) == shapely.GeometryType.POLYGON) & ~shapely.is_empty(parts)]


def _areas_km2(parts: np.ndarray) -> np.ndarray:
    return shapely.area(parts) * KM_PER_DEGREE**2 * np.cos(np.radians(shapely.get_y(shapely.centroid(parts))))


def _compact(parts: np.ndarray) -> np.ndarray:
    """Carry western parts over the antimeridian if that makes the whole narrower."""
    west, _, east, _ = shapely.bounds(parts).T
    if west.min() >= 180:
        return np.array([translate(part, -360) for part in parts])
    shift = np.where(east <= 0, 360, 0)
    if (east + shift).max() - (west + shift).min() >= east.max() - west.min() - 1:
        return parts
    return np.array([translate(part, by) for part, by in zip(parts, shift, strict=True)])


def _main_parts(parts: np.ndarray) -> np.ndarray:
    """The largest part and all that can be reached from it by short hops."""
    areas = _areas_km2(parts)
    largest = int(areas.argmax())
    squeeze = np.cos(np.radians(parts[largest].centroid.y))
    rough = shapely.simplify(shapely.transform(parts, lambda xy: xy * [squeeze, 1] * KM_PER_DEGREE), 10)
    tree = shapely.STRtree(rough)
    main = (areas >= _LARGE_SHARE * areas.max()) & shapely.dwithin(rough, rough[largest], _LARGE_PART_KM)
    fresh = np.flatnonzero(main)
    hop = max(_NEAR_KM, 0.12 * np.sqrt(areas.max()))
    while fresh.size:
        reached = np.unique(tree.query(rough[fresh], "dwithin", hop)[1])
        fresh = reached[~main[reached]]
        main[fresh] = True
    return main


def _inside_box(parts: np.ndarray, bbox: Sequence[float]) -> np.ndarray:
    west, south, east, north = bbox
    east += 360 if east < west else 0
    boxes = shapely.union_all([shapely.box(west + turn, south, east + turn, north) for turn in (-360, 0, 360)])
    inside = polygons_of(shapely.intersection(parts, boxes))
    if not inside.size:
        raise RenewmapError(f"bbox: {list(bbox)} does not touch the border. The order is west, south, east, north.")
    return inside

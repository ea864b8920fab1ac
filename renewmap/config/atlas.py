"""The config of an atlas."""

import re
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, field_validator, model_validator

from renewmap.config.fields import (
    File,
    Location,
    Lower,
    NotNegative,
    OneOrMore,
    Ordered,
    Positive,
    Settings,
    Words,
    Years,
)
from renewmap.config.records import PV, Study
from renewmap.constants import MONTH_NAMES
from renewmap.periods import SEASONS

_METHOD_KEYS = {"auto": (), "idw": ("power",), "ordinary_kriging": ("variogram", "sill", "range_km", "nugget")}


def _month_number(value: Any) -> Any:
    return MONTH_NAMES.index(value[:3].lower()) + 1 if str(value)[:3].lower() in MONTH_NAMES else value


Month = Annotated[int, BeforeValidator(_month_number), Field(ge=1, le=12)]


class Interpolation(Settings):
    method: Annotated[Literal["auto", "ordinary_kriging", "idw"], Lower] = Field(
        "auto", description="How values between stations are found."
    )
    power: Positive = Field(2, description="For `idw`: how fast a station's weight falls with distance.")
    variogram: Annotated[Literal["spherical", "exponential", "gaussian", "linear"], Lower] = Field(
        "spherical", description="For `ordinary_kriging`."
    )
    sill: Positive | None = Field(None, description="For `ordinary_kriging`: the full sill, to fix the variogram.")
    range_km: Positive | None = Field(None, description="For `ordinary_kriging`, with `sill`.")
    nugget: NotNegative | None = Field(None, description="For `ordinary_kriging`, with `sill`.")

    @model_validator(mode="before")
    @classmethod
    def _from_method(cls, value: Any) -> Any:
        return {"method": value} if isinstance(value, str) else value

    @model_validator(mode="after")
    def _keys_suit_method(self) -> Self:
        for method, keys in _METHOD_KEYS.items():
            for key in keys:
                if method != self.method and getattr(self, key) != type(self).model_fields[key].default:
                    raise ValueError(f"`{key}` is a setting of the method {method}. Remove it, or change `method`")
        return self

    def arguments(self) -> dict[str, Any]:
        return {key: getattr(self, key) for key in _METHOD_KEYS[self.method]}


class Covariate(Settings):
    path: File = Field(description="A raster of one band, or of twelve months.")
    layers: Words = Field(description="The layers that it helps to map, with `auto`.")


class LayerStyle(Settings):
    title: str | None = Field(None, description="Replaces the layer's name on its maps.")
    colours: str | list[str] | None = Field(
        None, description="A matplotlib colour map's name, or colours from low to high."
    )
    range: Annotated[tuple[float, float], Ordered] | None = Field(None, description="The ends of the colour scale.")


class Maps(Settings):
    format: Annotated[list[Annotated[Literal["png", "svg", "pdf"], Lower]], OneOrMore, Field(min_length=1)] = Field(
        ["png"], description="One or several."
    )
    dpi: int = Field(250, ge=50, le=1200, description="Dots per inch; a map is 12 cm wide.")
    title: str | None = Field(None, description="The place's name on maps and in the report. Default: the country.")
    credit: str = Field("", description="Where the records come from, for the footer.")
    layers: dict[str, LayerStyle] = Field({}, description="The keys below, by layer.")


class Regions(Settings):
    path: File = Field(description="Polygons, each of which gets a row in `tables/regions.csv`.")
    name: str | None = Field(
        None, description="The field that names them. Default: one called name, else the first text."
    )

    @model_validator(mode="before")
    @classmethod
    def _from_path(cls, value: Any) -> Any:
        return {"path": value} if isinstance(value, str) else value


class Ghcnh(Settings):
    years: Years | None = Field(
        None, description="First and last year. Default: the five full years before the first fetch."
    )
    max_stations: int = Field(30, ge=1, le=2000, description="They are chosen to cover the country evenly.")
    margin_km: NotNegative = Field(100, description="How far beyond the border to look.")


class NasaPower(Settings):
    use: Annotated[Literal["points", "covariate"], Lower] = Field(
        "points", description="As modelled stations, or as a background for real ones."
    )
    max_points: int = Field(60, ge=9, le=1000, description="One request each.")


class CopernicusDem(Settings):
    pass


class Sources(Settings):
    ghcnh: Ghcnh | None = Field(None, description="NOAA's hourly station reports.")
    nasa_power: NasaPower | None = Field(None, description="NASA's monthly climate and satellite radiation.")
    copernicus_dem: CopernicusDem | None = Field(
        None, description="The Copernicus elevation model; it has no settings."
    )

    @model_validator(mode="before")
    @classmethod
    def _from_names(cls, value: Any) -> Any:
        return {str(name): {} for name in value} if isinstance(value, list) else value


class Atlas(Study):
    country: str | None = Field(None, description="Name, ISO-2 or ISO-3 code.")
    boundary: File | None = Field(
        None, description="Your own border, in any file that geopandas opens. It wins over `country`."
    )
    bbox: tuple[float, float, float, float] | None = Field(
        None, description="West, south, east, north: the part to map."
    )
    resolution_km: Positive | None = Field(None, description="The size of a cell. Default: from the country's size.")
    crs: str = Field("EPSG:4326", description="The rasters' coordinate system; may be a projected one.")
    layers: Words | None = Field(None, description="Default: the main layers that the records support.")
    periods: Words = Field(
        ["annual", *SEASONS], description="`annual`, seasons, `jan` to `dec`, or names from `seasons`."
    )
    seasons: dict[Annotated[str, Lower], Annotated[list[Month], OneOrMore, Field(min_length=1)]] = Field(
        {}, description="Your own periods: `{wet: [11, 12, 1]}`."
    )
    interpolation: Interpolation = Interpolation()
    covariates: Annotated[list[Covariate], OneOrMore] = Field([])
    pv: PV = PV()
    maps: Maps = Maps()
    regions: Regions | None = None
    dni_threshold: Positive = Field(1800, description="kWh/m²/year; `tables/areas.csv` gives the area above it.")
    sources: Sources = Sources()
    downloads: Location | None = Field(
        None, description="Where `fetch` keeps its files. Default: `downloads/<name>` beside the config."
    )
    tile_cells: int = Field(4_000_000, ge=1, description="Cells in one Snakemake job. It changes no result.")

    @field_validator("seasons")
    @classmethod
    def _usable_seasons(cls, seasons: dict[str, list[int]]) -> dict[str, list[int]]:
        for name, months in seasons.items():
            if (
                not re.fullmatch(r"[^\W\d_][\w-]{0,39}", name)
                or name in ("annual", "sd", "panel", *MONTH_NAMES)
                or name.endswith("_sd")
            ):
                raise ValueError(f"{name!r} cannot name a season. Use a new word, of letters, digits and _")
            if len(set(months)) < len(months):
                raise ValueError(f"{name} has a month twice. Give each once")
        return seasons

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if not self.country and not self.boundary:
            raise ValueError("give `country` (a name or ISO code) or `boundary` (a file)")
        if not self.records and not (self.sources.ghcnh or self.sources.nasa_power):
            raise ValueError("give `records` (your files) or `sources` (what to download)")
        if self.covariates and self.interpolation.method != "auto":
            raise ValueError(
                "`covariates` work only with `interpolation: {method: auto}`. Remove them, or change the method"
            )
        return self

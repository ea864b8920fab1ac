"""The layers, rasters and maps of an atlas. They depend on the records, so they are known only after `derive`."""

from collections.abc import Iterable
from dataclasses import asdict, dataclass
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from renewmap.errors import RenewmapError, suggestion
from renewmap.files import read_json, write_json
from renewmap.pipeline import folder
from renewmap.pipeline.plan import Plan


class RasterKind(NamedTuple):
    """What a layer's raster holds."""

    period: str | None  # None for the distance to the nearest station
    is_error: bool = False


@dataclass(frozen=True)
class MappedLayer:
    """A layer that gets maps."""

    name: str
    family: str
    batch: str
    periods: list[str]
    seasons: list[str]  # the periods that are not a whole year
    limits: list[str]  # the layers that set it a floor or a ceiling
    has_error: bool
    has_distance: bool

    @cached_property
    def rasters(self) -> dict[str, RasterKind]:
        """What each of the layer's rasters holds, by the stem of its file's name."""
        rasters = {}
        if self.has_distance:
            rasters[f"distance_{self.name}"] = RasterKind(None)
        for period in self.periods:
            rasters[f"{self.name}_{period}"] = RasterKind(period)
            if self.has_error:
                rasters[f"{self.name}_{period}_sd"] = RasterKind(period, is_error=True)
        return rasters

    @property
    def lead(self) -> str:
        """The year, or else the first period."""
        years = [period for period in self.periods if period not in self.seasons]
        lead, *_ = years or self.periods
        return lead

    @cached_property
    def figures(self) -> list[str]:
        """The stems of its maps: one for each period, the standard error of the first year, and a panel of seasons."""
        endings = list(self.periods)
        if self.has_error:
            endings.append(f"{self.lead}_sd")
        if len(self.seasons) > 1:
            endings.append("panel")
        return [f"{self.name}_{ending}" for ending in endings]

    @property
    def report_figures(self) -> list[str]:
        """Those of its maps that the Word report may show."""
        return [figure for figure in self.figures if figure in (f"{self.name}_{self.lead}", f"{self.name}_panel")]

    def rasters_behind(self, figure: str) -> list[str]:
        """The stems of the rasters that one of its maps shows."""
        if figure in self.rasters:
            return [figure]
        return [f"{self.name}_{season}" for season in self.seasons]


@dataclass(frozen=True)
class Contents:
    """The layers that get maps, by name, in the atlas's order."""

    layers: dict[str, MappedLayer]

    @property
    def batches(self) -> list[str]:
        """The batches that have a layer."""
        return list(dict.fromkeys(layer.batch for layer in self.layers.values()))

    @property
    def batches_with_stations(self) -> list[str]:
        """The batches that have a layer with stations."""
        return list(dict.fromkeys(layer.batch for layer in self.layers.values() if layer.has_distance))

    @property
    def stems(self) -> list[str]:
        """The stems of all rasters."""
        return [stem for layer in self.layers.values() for stem in layer.rasters]

    @property
    def potential_files(self) -> tuple[str, ...]:
        """The files of the potential, if the atlas has one."""
        if any(layer.family == "potential" for layer in self.layers.values()):
            return folder.POTENTIAL_FILES
        return ()

    def members(self, batch: str) -> list[MappedLayer]:
        """The layers of a batch."""
        return [layer for layer in self.layers.values() if layer.batch == batch]

    def batches_behind(self, batch: str) -> list[str]:
        """The batch, and those of the layers that limit its own."""
        limiting = [self.layers[name].batch for layer in self.members(batch) for name in layer.limits]
        return list(dict.fromkeys([batch, *limiting]))

    def layer_of_raster(self, stem: str) -> MappedLayer:
        """The layer that a raster belongs to."""
        return _owner(stem, "raster", self._by_raster)

    def layer_of_figure(self, stem: str) -> MappedLayer:
        """The layer that a map belongs to."""
        return _owner(stem, "map", self._by_figure)

    def maps(self, plan: Plan) -> list[str]:
        """The files of all maps."""
        formats = plan.config.maps.format
        return [folder.MAP.format(figure=figure, format=kind) for figure in self._by_figure for kind in formats]

    def published(self, plan: Plan) -> list[str]:
        """Every file that the user gets."""
        files = [*folder.IN_EVERY_ATLAS, *plan.optional_tables, *self.potential_files, *self.maps(plan)]
        for stem in self.stems:
            files += [folder.RASTER.format(stem=stem), folder.STYLE.format(stem=stem)]
        return files

    @cached_property
    def _by_raster(self) -> dict[str, MappedLayer]:
        return {stem: layer for layer in self.layers.values() for stem in layer.rasters}

    @cached_property
    def _by_figure(self) -> dict[str, MappedLayer]:
        return {stem: layer for layer in self.layers.values() for stem in layer.figures}


def write_contents(layers: Iterable[MappedLayer]) -> None:
    """Store the contents in the current result folder."""
    write_json(Path(folder.CONTENTS), [asdict(layer) for layer in layers])


def read_contents(out: Path = Path()) -> Contents:
    """The contents of a result folder."""
    layers = [MappedLayer(**plain) for plain in read_json(out / folder.CONTENTS)]
    return Contents({layer.name: layer for layer in layers})


def _owner(stem: str, kind: str, owners: dict[str, MappedLayer]) -> MappedLayer:
    if stem not in owners:
        raise RenewmapError(
            f"This atlas has no {kind} {stem}.{suggestion(stem, owners)} "
            "Check `layers` and `periods`; `renewmap check` shows what the records support."
        )
    return owners[stem]

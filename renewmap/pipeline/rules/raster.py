"""Tiles to GeoTIFFs."""

from pathlib import Path

from renewmap.export.gis.geotiff import Label, write_cog
from renewmap.export.results import LayerResult
from renewmap.pipeline import folder
from renewmap.pipeline.contents import RasterKind
from renewmap.pipeline.plan import Plan
from renewmap.pipeline.results import contents_of, results_of
from renewmap.pipeline.tiles import blocks_of


def run(plan: Plan, *stems: str) -> None:
    """Write the rasters."""
    for stem in stems:
        _write(plan, stem)


def _write(plan: Plan, stem: str) -> None:
    layer = contents_of(plan).layer_of_raster(stem)
    [result] = results_of(plan, [layer])
    label, statistics = _facts(result, layer.rasters[stem])
    blocks = blocks_of(plan, layer.batch, stem)
    path = Path(folder.RASTER.format(stem=stem))
    write_cog(path, plan.grid, blocks, label, statistics, result.layer.is_direction)


def _facts(result: LayerResult, kind: RasterKind) -> tuple[Label, dict[str, float]]:
    """What the raster says of itself, and its statistics."""
    layer = result.layer
    if kind.period is None:
        return Label(f"Distance to the nearest station of {layer.name}", "km"), result.distance_statistics
    shown = next(each for each in result.maps if each.period.name == kind.period)
    title = f"{layer.title}, {shown.period.title}"
    if kind.is_error and shown.sd_statistics:
        return Label(f"{title}: standard error", layer.unit, result.credit), shown.sd_statistics
    return Label(title, layer.unit, result.credit), shown.statistics

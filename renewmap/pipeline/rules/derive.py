"""Monthly climate to each layer's value at each station, and from that the contents of the atlas."""

from pathlib import Path
from typing import Any

from renewmap.export.tables import write_csv
from renewmap.files import digest, read_json, write_json, write_json_rows
from renewmap.layers.catalog import Layer, find_layer
from renewmap.periods import YEAR
from renewmap.pipeline import folder
from renewmap.pipeline.contents import MappedLayer, write_contents
from renewmap.pipeline.plan import Plan
from renewmap.pipeline.rules.model_points import read_model_points
from renewmap.pipeline.settings import ignored_by_batch, settings_of
from renewmap.records.stations.climate import Station
from renewmap.surfaces.family import limits_of
from renewmap.surfaces.mapped import CALIBRATION_COLUMNS, STATION_COLUMNS, station_values
from renewmap.words import Note


def run(plan: Plan) -> None:
    """Write the values of each family, the key of each batch, the contents, and the stations' tables."""
    stations = [Station.from_plain(plain) for plain in read_json(Path(folder.CLIMATE))["stations"]]
    points = read_model_points(plan)
    mapped = station_values(plan.area, plan.layers, stations, Path(folder.SKIES), given=points.as_stations())
    mapped.summary["notes"] += points.notes
    for family, values in mapped.values.items():
        write_json(Path(folder.VALUES.format(family=family)), values, indent=None)
        write_json(Path(folder.ARROWS.format(family=family)), values["arrows"], indent=None)
    layers = [_mapped_layer(plan, name, mapped.values) for name in mapped.summary["layers"]]
    for layer in plan.layers:
        if layer.is_computed:
            _enter_computed(plan, layer, layers, mapped.summary["notes"])
    for batch in plan.batches:
        members = [layer for layer in layers if layer.batch == batch]
        write_json(Path(folder.KEY.format(batch=batch)), _key(plan, batch, members, mapped.values))
    write_contents(layers)
    write_csv(Path(folder.STATIONS_TABLE), mapped.stations, STATION_COLUMNS)
    write_csv(Path(folder.RANKING_TABLE), mapped.ranking)
    write_csv(Path(folder.CALIBRATION_TABLE), mapped.calibration, CALIBRATION_COLUMNS)
    write_json(Path(folder.EVIDENCE), mapped.evidence, indent=None)
    write_json_rows(Path(folder.MONTHLY), mapped.monthly)
    write_json(Path(folder.DERIVED), mapped.summary)


def _mapped_layer(plan: Plan, name: str, values_by_family: dict[str, Any]) -> MappedLayer:
    layer = find_layer(name)
    values = values_by_family[layer.family]
    samples = values["layers"][name]
    periods = [period for period in plan.periods if period.name in samples]
    seasons = [period for period in periods if not period.whole_year]
    has_stations = any(len(sample["station"]) for sample in samples.values())
    return MappedLayer(
        name=name,
        family=layer.family,
        batch=plan.batch_of(layer),
        periods=[period.name for period in periods],
        seasons=[period.name for period in seasons],
        limits=limits_of(values, name),
        has_error=plan.config.interpolation.method != "idw",
        has_distance=has_stations,
    )


def _enter_computed(plan: Plan, layer: Layer, mapped: list[MappedLayer], notes: list[Note]) -> None:
    """Add a computed layer to `mapped` if the maps that it needs are there, and else a note to `notes`."""
    annual = {each.name for each in mapped if YEAR.name in each.periods}
    if not annual.issuperset(layer.computed_from):
        notes.append(Note("surfaces.no_computed_map", layer=layer.name, layers=layer.computed_from))
        return
    entry = MappedLayer(
        name=layer.name,
        family=layer.family,
        batch=plan.batch_of(layer),
        periods=[YEAR.name],
        seasons=[],
        limits=[],
        has_error=False,
        has_distance=False,
    )
    mapped.append(entry)


def _key(plan: Plan, batch: str, members: list[MappedLayer], values_by_family: dict[str, Any]) -> dict[str, Any]:
    """All that a batch's rasters depend on. While it stays the same, Snakemake leaves them alone."""
    layers = {}
    for layer in members:
        layers[layer.name] = {
            "periods": [vars(period) for period in plan.periods if period.name in layer.periods],
            "limits": layer.limits,
            "values": _digest_of_values(plan, find_layer(layer.name), values_by_family),
        }
    settings = settings_of(plan, ignored_by_batch(batch))
    return {"layers": layers} | settings | {"files": digest(settings["files"])}


def _digest_of_values(plan: Plan, layer: Layer, values_by_family: dict[str, Any]) -> str:
    if layer.is_computed:
        return ""
    values = values_by_family[layer.family]
    evidence = values["evidence"] if plan.area.starts_from_background(layer) else None
    return digest(values["layers"][layer.name], evidence)

"""The totals, supply curves and zones."""

import math
from collections.abc import Callable, Sequence
from functools import lru_cache, partial
from pathlib import Path

from renewmap.config.potential import Potential
from renewmap.export import potential_tables
from renewmap.export.gis.reading import read_cell
from renewmap.export.results import raster_path
from renewmap.export.tables import write_csv
from renewmap.files import write_json
from renewmap.pipeline import folder
from renewmap.pipeline.plan import Plan
from renewmap.pipeline.plots import TileOfYield, annual_map, distances_of, land_of, potential_settings, rows_of
from renewmap.pipeline.potential import hub_speed_layer, technologies_among
from renewmap.pipeline.results import contents_of, results_of
from renewmap.potential.assumptions import assumptions_of
from renewmap.potential.findings import Findings, RuleArea, write_findings
from renewmap.potential.land import Land, Taken
from renewmap.potential.network import Distances
from renewmap.potential.remarks import potential_notes
from renewmap.potential.surroundings import CellFacts, Surroundings
from renewmap.potential.survey import Survey

_TABLES = {
    folder.POTENTIAL_TABLE: potential_tables.totals_table,
    folder.ZONES_TABLE: potential_tables.zones_table,
    folder.SUPPLY_TABLE: potential_tables.supply_table,
    folder.EXCLUSIONS_TABLE: potential_tables.exclusions_table,
    folder.ASSUMPTIONS_TABLE: potential_tables.assumptions_table,
    folder.SENSITIVITY_TABLE: potential_tables.sensitivity_table,
}


def run(plan: Plan) -> None:
    """Write potential.json, its tables and its notes. One tile is in memory at a time."""
    settings, layers = potential_settings(plan), contents_of(plan).layers
    surroundings = _surroundings(plan)
    surveys, yields = {}, {}
    for technology in technologies_among(layers):
        surveys[technology] = Survey(technology, surroundings)
        [yields[technology]] = results_of(plan, [layers[f"{technology}_yield"]])

    taken, notes, cautions = [], [], []
    for tile in range(len(plan.tiles)):
        land = land_of(tile)
        taken += land.taken
        notes += land.notes
        cautions += _cautions(settings, land)
        for technology, survey in surveys.items():
            _count(survey, land, TileOfYield(plan, tile, technology, yields[technology]))

    prospects = {}
    for technology, survey in surveys.items():
        has_skill = not annual_map(yields[technology]).no_skill
        prospects[technology] = survey.prospect(_rule_areas(technology, taken), has_skill=has_skill)
    zone_mw: dict[str, float] = {technology: survey.zone_mw for technology, survey in surveys.items()}
    findings = Findings(
        discount_rate=settings.discount_rate,
        years=settings.years,
        technologies=prospects,
        cautions=list(dict.fromkeys(cautions)),
        assumptions=assumptions_of(settings, plan.config.pv, plan.config.wind, zone_mw),
    )
    for name, table_of in _TABLES.items():
        write_csv(Path(name), table_of(findings))
    write_json(Path(folder.POTENTIAL_NOTES), [*dict.fromkeys(notes), *potential_notes(findings)])
    write_findings(Path(folder.POTENTIAL), findings)


def _count(survey: Survey, land: Land, tile: TileOfYield) -> None:
    for plots in tile.plots(land.whole):
        survey.add(plots)
    for region, patch in land.regions.items():
        for plots in tile.plots(patch):
            survey.add(plots, region)


def _surroundings(plan: Plan) -> Surroundings:
    return Surroundings(
        place=plan.place,
        grid=plan.grid,
        boundary=plan.boundary,
        regions=plan.region_shapes,
        settings=potential_settings(plan),
        wind=plan.config.wind,
        facts_at=partial(_facts_at, plan, lru_cache(maxsize=1)(distances_of)),
    )


def _facts_at(plan: Plan, distances_in: Callable[[int], Distances], row: int, column: int) -> CellFacts:
    tile = next(tile for tile in range(len(plan.tiles)) if row in rows_of(plan, tile))
    cell = row - rows_of(plan, tile).start, column
    distances = distances_in(tile)
    stem = f"{hub_speed_layer(plan.config)}_annual"
    wind_speed = math.nan
    if stem in contents_of(plan).stems:
        wind_speed = read_cell(raster_path(stem), row, column)
    return CellFacts(float(distances.grid_km[cell]), float(distances.road_km[cell]), wind_speed)


def _cautions(settings: Potential, land: Land) -> list[str]:
    holds = {
        "no_protected_areas": not land.has_protected_areas,
        "no_lines": settings.connected is not None and settings.connected.lines is None,
        "no_slopes": settings.built_in_exclusions and not land.sees_slopes,
    }
    return [caution for caution in holds if holds[caution]]


def _rule_areas(technology: str, taken: Sequence[Taken]) -> list[RuleArea]:
    """The land that each rule takes, summed over the tiles."""
    by_rule: dict[tuple[str, bool], list[Taken]] = {}
    for each in taken:
        if each.technology == technology:
            by_rule.setdefault((each.rule, each.built_in), []).append(each)
    return [
        RuleArea(
            rule=rule,
            built_in=built_in,
            taken_km2=sum(part.taken_km2 for part in parts),
            alone_km2=sum(part.alone_km2 for part in parts),
        )
        for (rule, built_in), parts in by_rule.items()
    ]

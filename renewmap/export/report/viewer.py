"""The rasters, stations, areas and phrases, packed for the page's script."""

from dataclasses import asdict
from typing import Any

import numpy as np
import pandas as pd

from renewmap.export.names import station_name
from renewmap.export.numbers import decimals_of
from renewmap.export.ranges import RangeRule
from renewmap.export.report import headlines
from renewmap.export.report.areas import COST_UNIT, Area, cautions_of
from renewmap.export.report.geography import rings
from renewmap.export.report.material import Material
from renewmap.export.report.packing import deflated, packed, packed_range
from renewmap.export.report.parts import potential, resources
from renewmap.export.report.pictures import ticks
from renewmap.export.report.wording import NO_BREAK, Wording, capitalised
from renewmap.export.results import LayerResult, MapResult
from renewmap.export.scales import Scale, error_scale, scale_of

_STATION_KEY = ["station", "lon", "lat"]
_STEPS_IN_A_CLASS = 12  # of colour; with fewer, the classes' edges would show steps
_MOST_PARTS = 15
_SPOKEN_TABLES = ("viewer.", "card.", "where.", "search.", "common.")
_SPOKEN_PHRASES = ("range", "comma", "north", "south", "east", "west", "kilometres", "background_credit", "station")


def lead_maps(material: Material) -> dict[str, dict[str, Any]]:
    """The leading map of each layer, packed, by the layer's name."""
    return {result.layer.name: _period(material, result, result.lead) for result in material.results}


def map_data(material: Material, leads: dict[str, dict[str, Any]]) -> dict[str, Any]:
    """The maps and their stations, which are most of a page's size. The `leads` are packed already."""
    cells, stations = material.cells, material.stations
    stations = stations.assign(
        number=stations.groupby(_STATION_KEY, sort=False).ngroup(),
        method_number=pd.factorize(stations["method"])[0],
    )
    by_map = dict(list(stations.groupby(["layer", "period"])))
    layers = []
    for result in material.results:
        periods = []
        for shown in result.maps:
            own_stations = by_map.get((result.layer.name, shown.period.name), stations[:0])
            period = leads[result.layer.name] if shown is result.lead else _period(material, result, shown)
            periods.append(period | {"stations": _station_values(shown, own_stations)})
        layers.append(_layer(material, result) | {"periods": periods})
    places = stations.drop_duplicates("number").fillna({"elevation": 0})
    return {
        "grid": vars(cells.grid),
        "inside": deflated(cells.inside.tobytes()),
        "stations": [_station(material, row) for row in places.to_dict("records")],
        "methods": list(stations["method"].unique()),
        "layers": layers,
        "firstLayer": (material.leading or material.results)[0].layer.name,
    }


def language_data(wording: Wording) -> dict[str, Any]:
    """The phrases that the script says, and the marks of its numbers."""
    language, phrases = wording.language, {}
    for key, phrase in language.phrases.items():
        if key.startswith(_SPOKEN_TABLES) or key in _SPOKEN_PHRASES:
            phrases[key] = phrase
    return {
        "phrases": phrases,
        "months": language.months,
        "decimalMark": language.decimal_mark,
        "thousandsMark": language.thousands_mark,
        "minus": language.number("-"),
    }


def area_data(area: Area, wording: Wording) -> dict[str, Any]:
    """A zone or a best area, with the words of its card."""
    facts = [(wording.say(label), text) for label, text in area.facts.items()]
    costing = asdict(area.costing) if area.costing else None
    return vars(area) | {"outline": rings(area.outline), "facts": facts, "costing": costing}


def headline(wording: Wording, result: LayerResult, shown: MapResult) -> dict[str, str]:
    """One map in a few figures, as the first screen shows it."""
    typical, trust = headlines.typical(result, shown), headlines.trust_in(result, shown)
    spread = wording.range(result, typical)
    if result.has_error:
        spread = f"{wording.say('common.range')} {spread}"
    return {
        "name": wording.language.listed([wording.title(result), wording.period(shown)]),
        "value": wording.figure(typical.value),
        "range": spread,
        "yearly": resources.yearly_sum(wording, result) if shown is result.lead else "",
        "grade": trust.key,
        "trust": wording.say(f"trust.{trust.key}"),
        "restsOn": wording.rests_on(result, shown),
    }


def prospects(material: Material, areas: dict[str, list[Area]]) -> list[dict[str, str]]:
    """Each technology's potential in a few figures, as the first screen shows it."""
    if not material.potential:
        return []
    wording, shown = material.wording, []
    for technology, prospect in material.potential.technologies.items():
        power, _, unit = potential.power(wording, prospect.whole.good_gw).rpartition(NO_BREAK)
        figures = {
            "technology": technology,
            "name": wording.say(f"common.{technology}"),
            "power": power,
            "unit": unit,
            "energy": wording.say("viewer.on_good_land", energy=potential.energy(wording, prospect.whole.good_twh)),
            "zone": _first_zone(wording, areas[technology]) or wording.say(f"zones.{prospect.no_zones}"),
        }
        shown.append(figures)
    return shown


def _first_zone(wording: Wording, zones: list[Area]) -> str:
    if not zones:
        return ""
    first = zones[0]
    power, cost = first.facts["zones.power"], wording.with_unit(first.value, COST_UNIT)
    return wording.say("viewer.first_zone", letter=first.letter, where=first.where, power=power, cost=cost)


def _station(material: Material, row: dict) -> dict[str, Any]:
    name = material.config.maps.names.get(row["station"]) or station_name(row["station"])
    lon = float(material.boundary.unwrap(row["lon"]))
    return {"name": name, "recorded": row["station"], "lon": lon, "lat": row["lat"], "elevation": row["elevation"]}


def _layer(material: Material, result: LayerResult) -> dict[str, Any]:
    wording, notices = material.wording, []
    if result.basis.is_computed and material.potential:
        notices = cautions_of(material.potential, wording)
    return {
        "name": result.layer.name,
        "title": wording.title(result),
        "unit": wording.unit(result),
        "isDirection": not headlines.has_average(result),
        "isSum": result.layer.over_months == "sum",
        "computedFrom": result.layer.computed_from,
        "credit": wording.language.credit(result.credit),
        "notices": notices,
        "notes": [f"{capitalised(wording.note(note))}." for note in result.cautions],
    }


def _period(material: Material, result: LayerResult, shown: MapResult) -> dict[str, Any]:
    wording, cells, scale = material.wording, material.cells, scale_of(result, shown)
    values, extrapolated = cells.values(shown), cells.extrapolated(shown)
    period: dict[str, Any] = {
        "name": shown.period.name,
        "title": wording.period(shown),
        "monthWords": wording.language.period_months(shown.period),
        "months": shown.period.months,
        "restsOn": wording.rests_on(result, shown),
        "noSkill": shown.no_skill,
        "scale": _scale(scale, wording),
        "values": packed(values, cells.above, _parts_for(scale)),
    }
    if extrapolated.any():
        period["hatched"] = deflated(extrapolated.tobytes())
    if any(result is leading for leading in material.leading):
        period["headline"] = headline(wording, result, shown)
    return period | _uncertainty(material, result, shown)


def _uncertainty(material: Material, result: LayerResult, shown: MapResult) -> dict[str, Any]:
    """A map's errors and the ends of its 90% ranges, or its RMSE if it has no errors. Land has neither."""
    cells = material.cells
    if result.layer.colours == "cost":
        return _cost_uncertainty(material, result)
    if result.basis.is_computed:
        return {}
    if not shown.sd_statistics:
        return {"rmse": shown.usual_miss}
    errors = cells.errors(shown)
    scale = _scale(error_scale(shown.sd_statistics), material.wording)
    held = {"errors": packed(errors, cells.above), "errorScale": scale}
    if not headlines.has_average(result):  # a direction has no low and high end
        return held
    return held | packed_range(*result.range_rule.ends(cells.values(shown), errors), cells.above)


def _cost_uncertainty(material: Material, cost: LayerResult) -> dict[str, Any]:
    """A cost has the relative error of the yield that it is computed from, as in `point`."""
    cells, of_yield = material.cells, material.layer(cost.layer.computed_from[0])
    if of_yield is None or not of_yield.has_error:
        return {}
    costs, yields = cells.values(cost.lead), cells.values(of_yield.lead)
    errors = costs * (cells.errors(of_yield.lead) / np.where(yields > 0, yields, np.inf))
    rule = RangeRule(bounds=(0, None), log_normal=of_yield.range_rule.log_normal)
    return {"errors": packed(errors, cells.above)} | packed_range(*rule.ends(costs, errors), cells.above)


def _parts_for(scale: Scale) -> int:
    """Into how many parts the third digit must be cut, so that the colours have smooth edges."""
    last_digit = 10.0 ** -int(decimals_of(np.median(np.abs(scale.breaks))))
    needed = _STEPS_IN_A_CLASS * last_digit / np.median(np.diff(scale.breaks))
    return min(2 * int(needed / 2) + 1, _MOST_PARTS)


def _station_values(shown: MapResult, stations: pd.DataFrame) -> dict[str, list]:
    used = stations["station"].isin(shown.sample.station)
    return {
        "number": stations["number"].tolist(),
        "value": [float(f"{value:.7g}") for value in stations["value"]],
        "method": stations["method_number"].tolist(),
        "unused": stations["number"][~used].tolist(),
    }


def _scale(scale: Scale, wording: Wording) -> dict[str, Any]:
    return {"breaks": scale.breaks.tolist(), "colours": scale.colours, "ticks": ticks(scale, wording)}

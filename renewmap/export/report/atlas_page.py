"""report.html: an interactive map, and below it the report."""

import datetime
import json
from dataclasses import replace
from pathlib import Path
from typing import Any

from renewmap.export.report import pictures, viewer
from renewmap.export.report.areas import areas_of
from renewmap.export.report.charts import placed
from renewmap.export.report.document import Report
from renewmap.export.report.material import Material
from renewmap.export.report.months import MonthsAt, shapes_of_the_year
from renewmap.export.report.pages import write_page
from renewmap.export.report.parts import compose

_MOST_DATA_BYTES = 8_400_000  # which leaves room for the rest of a page that stays under 10 MB
_MOST_EXTRA_COARSENING = 3


def write_atlas_page(path: Path, material: Material, months_at: MonthsAt) -> Report:
    """Write the page of an atlas, and return the report that it shows."""
    material, data = _data_that_fits(material)
    wording, areas = material.wording, areas_of(material)
    report = compose(material, areas, datetime.date.today())
    all_areas = [area for group in areas.values() for area in group]
    data |= {
        "language": viewer.language_data(wording),
        "geography": material.geography.as_plain(),
        "areas": [viewer.area_data(area, wording) for area in all_areas],
        "months": shapes_of_the_year(material.climate, material.cells, months_at),
    }
    write_page(
        path,
        "atlas.html",
        language=wording.language,
        title=wording.say("common.labelled", label=report.place, text=report.subject),
        report=report,
        material=material,
        wording=wording,
        areas=all_areas,
        frame=pictures.Frame(material.cells, material.geography),
        data=data,
        headline=viewer.headline,
        prospects=viewer.prospects(material, areas),
        placed=placed,
    )
    return report


def _data_that_fits(material: Material) -> tuple[Material, dict[str, Any]]:
    """The maps on the rasters' own cells where the page's size allows, else on coarser ones."""
    for extra in range(_MOST_EXTRA_COARSENING):
        tried = replace(material, extra_coarsening=extra)
        leads = viewer.lead_maps(tried)
        # Packing all the maps is slow, and each layer's first tells how large its others will be.
        likely_bytes = sum(_size_of(leads[result.layer.name]) * len(result.maps) for result in material.results)
        if likely_bytes > _MOST_DATA_BYTES:
            continue
        data = viewer.map_data(tried, leads)
        if _size_of(data) <= _MOST_DATA_BYTES:
            return tried, data
    coarsest = replace(material, extra_coarsening=_MOST_EXTRA_COARSENING)
    return coarsest, viewer.map_data(coarsest, viewer.lead_maps(coarsest))


def _size_of(data: dict[str, Any]) -> int:
    return len(json.dumps(data, separators=(",", ":")))

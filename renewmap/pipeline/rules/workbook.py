"""The tables to one Excel workbook."""

from collections.abc import Iterator
from pathlib import Path

from renewmap.export.atlas_workbook import StationValue, csv_sheet, model_sheets, monthly_sheets, write_workbook
from renewmap.files import read_json_rows
from renewmap.layers.catalog import find_layer
from renewmap.pipeline import folder
from renewmap.pipeline.plan import Plan
from renewmap.pipeline.results import contents_of
from renewmap.pipeline.rules.model_points import read_model_points
from renewmap.words.language import Language


def run(plan: Plan) -> None:
    """Write each layer by station and month, and then every table that the atlas has as CSV."""
    language = Language(plan.config.maps.language)
    values = (StationValue(*row) for row in read_json_rows(Path(folder.MONTHLY)))
    sheets = monthly_sheets(values, language)
    sheets += model_sheets(_values_at_points(plan), language)
    sheets += [csv_sheet(Path(file)) for file in contents_of(plan).published(plan) if file.endswith(".csv")]
    write_workbook(Path(folder.WORKBOOK), sheets, language)


def _values_at_points(plan: Plan) -> Iterator[StationValue]:
    for (name, period), pairs in read_model_points(plan).as_stations().items():
        unit = find_layer(name).unit
        for point, value in pairs:
            place = point.name, point.lon, point.lat, point.elevation
            yield StationValue(*place, name, period, value.value, unit, str(value.method))

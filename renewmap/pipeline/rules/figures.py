"""The comparison to each layer's variogram and figure of predicted against observed."""

from collections.abc import Iterator
from pathlib import Path

from renewmap.config.maps import LayerStyle
from renewmap.export.figures.frame import Frame
from renewmap.export.figures.validation import Scatter, validation_figure
from renewmap.export.figures.variogram import Fit, variogram_figure
from renewmap.export.maps import painting
from renewmap.export.maps.marks import Sheet
from renewmap.files import read_json, write_json
from renewmap.layers.catalog import find_layer
from renewmap.pipeline import folder, ledger
from renewmap.pipeline.plan import Plan
from renewmap.pipeline.rules.draw import place_on_maps
from renewmap.words.language import Language


def run(plan: Plan) -> None:
    """Write the figures in each format, and then the list of them. Only the comparison knows which there are."""
    settings = plan.config.maps
    written = []
    for chart, sheet in _figures(plan):
        files = [folder.FIGURE.format(chart=chart, format=kind) for kind in dict.fromkeys(settings.format)]
        with ledger.entering(files):
            for file in files:
                painting.save(sheet, Path(file), settings.dpi)
        written += files
    write_json(Path(folder.FIGURE_LIST), written)


def _figures(plan: Plan) -> Iterator[tuple[str, Sheet]]:
    settings = plan.config.maps
    language = Language(settings.language, settings.names)
    place = place_on_maps(plan)
    periods = {period.name: period for period in plan.periods}
    for name, shown in read_json(Path(folder.COMPARISON)).items():
        layer = find_layer(name)
        title = settings.layers.get(name, LayerStyle()).title or language.layer_title(layer)
        frame = Frame(language, title, place, layer.unit, settings.credit)
        if shown["variogram"]:
            fit = Fit.from_plain(shown["variogram"])
            yield f"{name}_variogram", variogram_figure(frame, periods[fit.period], fit)
        if shown["validation"]:
            scatter = Scatter(**shown["validation"])
            yield f"{name}_validation", validation_figure(frame, periods[scatter.period], scatter)

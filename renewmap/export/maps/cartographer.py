"""A layer's figures: a map for each period, a panel of its seasons, and a map of its standard error."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np
import shapely

from renewmap.config.maps import Maps
from renewmap.export.gis.reading import read_coarse
from renewmap.export.maps import painting, symbols, zones
from renewmap.export.maps.assumptions import Premises
from renewmap.export.maps.basemap import REGION_LINE, Basemap
from renewmap.export.maps.captions import Captioner
from renewmap.export.maps.colourbar import add_colour_bar, add_compass_bar
from renewmap.export.maps.field import Field, compass_colours
from renewmap.export.maps.furniture import FULL_WIDTH, USUAL_WIDTH, Page
from renewmap.export.maps.hatching import HATCH_COLOUR, Hatcher
from renewmap.export.maps.labels import Labels
from renewmap.export.maps.lettering import text_width
from renewmap.export.maps.marks import Font, Group, Mark, Pen, Shape, Sheet, Symbol, rectangle
from renewmap.export.maps.mesh import Mesh
from renewmap.export.maps.placenames import PlaceNames
from renewmap.export.maps.subject import Subject
from renewmap.export.maps.view import View
from renewmap.export.names import Gazetteer
from renewmap.export.results import MapResult, raster_path
from renewmap.export.scales import Scale, error_scale, own_scale, scale_of
from renewmap.export.style import MUTED
from renewmap.words.language import Language

Key = list[tuple[Symbol, str]]

_DEGREES_ROOM = 19  # points under a map
_PANEL_GAP, _PANEL_TITLE_ROOM, _PANEL_FONT = 6, 12, Font(8)
_RASTER_CELLS = 700  # along the longer side; more would not show
_FEW_STATIONS = 30  # their names then matter more than the values on the contours
_MOST_CONTOURED_PANELS = 6
_ARROWS_ACROSS = 14
_KEPT_RASTERS = 6  # a panel reuses those of its seasons
_HATCHED = Symbol(rectangle(-5, -2.6, 5, 2.6), Pen(symbols.WHITE, MUTED, 0.3, HATCH_COLOUR, crisp=True))


class Cartographer:
    """Draws the maps of one atlas. What they share is worked out once, so keep one for as many maps as possible.

    `place` is the name in the heading. `elevation` gives a raster of the grid, perhaps coarsened, and is called only
    for a map that may need hatching. `regions` are shapes in degrees.
    """

    def __init__(
        self,
        view: View,
        place: str,
        settings: Maps,
        premises: Premises,
        elevation: Callable[[], np.ndarray],
        regions: Sequence[shapely.Geometry] = (),
    ) -> None:
        self.view, self.settings = view, settings
        self.language = Language(settings.language, settings.names)
        self._captioner = Captioner(self.language, place, settings.credit, premises)
        self._mesh = Mesh(view)
        self._basemap = Basemap(view, self.language, regions)
        self._names = PlaceNames(view, Gazetteer(settings.language, view.boundary.code, self.language.names))
        self._hatcher = Hatcher(self._mesh, elevation, self.language)
        self._sampled: dict[tuple[str, str], np.ndarray] = {}

    def figures(self, subject: Subject) -> dict[str, Callable[[], Sheet]]:
        """What draws each of a layer's figures, by file name without its ending."""
        result = subject.result
        figures: dict[str, Callable[[], Sheet]] = {}
        for shown in result.maps:
            figures[shown.stem] = partial(self._single, subject, shown)
        if result.lead.sd_statistics:
            figures[f"{result.lead.stem}_sd"] = partial(self._error_map, subject, result.lead.sd_statistics)
        if len(result.seasons) > 1:
            figures[f"{result.layer.name}_panel"] = partial(self._panel, subject)
        return figures

    def save(self, draw: Callable[[], Sheet], folder: Path, stem: str) -> None:
        """Draw one of `figures`, and write it in each of the formats."""
        sheet = draw()
        for kind in self.settings.format:
            painting.save(sheet, folder / f"{stem}.{kind}", self.settings.dpi)

    def _single(self, subject: Subject, shown: MapResult) -> Sheet:
        result = subject.result
        arrows = self._point_arrows(subject, shown)
        if not arrows:
            subject = replace(subject, arrows_credit="")
        captions, scale = self._captioner.of_map(subject, shown), own_scale(result, shown)
        page = Page(USUAL_WIDTH, self.language)
        page.add_heading(captions)
        if result.layer.is_direction:
            colours, even_arrows = self._directions(shown, scale)
            key = self._add_map(page, subject, shown, colours, arrows=[even_arrows])
            add_compass_bar(page, scale)
        else:
            field = self._field(subject, shown.stem, scale, shown.statistics)
            key = self._add_map(page, subject, shown, field.colours, field, arrows)
            yearly_unit = result.layer.yearly_unit if shown.period.whole_year else None
            add_colour_bar(page, scale, result.unit, yearly_unit)
        if arrows:
            meaning = "caption.model_wind" if subject.arrows_credit else "mean_wind"
            key.append((symbols.ARROW, self.language.say(meaning)))
        page.add_key([*key, *self._hatching_key([shown])])
        return page.finish(captions.footer)

    def _error_map(self, subject: Subject, statistics: dict[str, float]) -> Sheet:
        shown = subject.result.lead
        captions = self._captioner.of_error_map(replace(subject, arrows_credit=""), shown)
        scale = error_scale(statistics)
        field = self._field(subject, f"{shown.stem}_sd", scale, statistics)
        page = Page(USUAL_WIDTH, self.language)
        page.add_heading(captions)
        key = self._add_map(page, subject, shown, field.colours, field)
        add_colour_bar(page, scale, subject.result.unit)
        page.add_key([*key, *self._hatching_key([shown])])
        return page.finish(captions.footer)

    def _panel(self, subject: Subject) -> Sheet:
        result, seasons = subject.result, subject.result.seasons
        captions = self._captioner.of_panel(replace(subject, arrows_credit=""))
        scale = scale_of(result, seasons[0])
        page = Page(FULL_WIDTH, self.language)
        page.add_heading(captions)
        columns = _panel_columns(len(seasons), self.view.aspect)
        width = (page.inner - _PANEL_GAP * (columns - 1)) / columns
        for row in range(math.ceil(len(seasons) / columns)):
            marks: list[Mark] = []
            for column, shown in enumerate(seasons[row * columns : (row + 1) * columns]):
                offset, title = column * (width + _PANEL_GAP), self.language.period_title(shown.period)
                shrink = min(1, width / text_width(title, _PANEL_FONT))
                marks.append(page.words(title, offset, -8.5, replace(_PANEL_FONT, size=_PANEL_FONT.size * shrink)))
                small_map = self._small_map(subject, shown, scale, width)
                marks.append(self._placed(small_map, page.left_of(offset, width), -_PANEL_TITLE_ROOM, width))
            page.add(marks, _PANEL_TITLE_ROOM + width * self.view.aspect + 5)
        page.depth += 5
        if result.layer.is_direction:
            add_compass_bar(page, scale)
        else:
            add_colour_bar(page, scale, result.unit)
        page.add_key([*self._station_key(seasons), *self._hatching_key(seasons)])
        return page.finish(captions.footer)

    def _add_map(
        self,
        page: Page,
        subject: Subject,
        shown: MapResult,
        colours: Sequence[Mark],
        field: Field | None = None,
        arrows: Sequence[Shape] = (),
    ) -> Key:
        """Add a map as wide as the page, with all its names. Gives the key to what is on it."""
        sample, labels = shown.sample, Labels(self.view, self.view.width / page.inner)
        # What is written first gets the room.
        scale_bar = self._basemap.scale_bar(labels)
        for shape in arrows:
            labels.block(symbols.arrow_heads(shape), symbols.HEAD_POINTS, symbols.HEAD_POINTS)
        outlines = zones.outline_zones(self.view, labels, subject.zones)
        towns, named = self._names.write_towns(labels, sample)
        self._names.write_neighbours(labels)
        if len(sample) <= _FEW_STATIONS:
            self._names.write_stations(labels, sample, named)
        contours = []
        if field:
            field.write_values(labels, self.language, most=9)
            contours = field.contour_lines(labels.km_per_point)
        if len(sample) > _FEW_STATIONS:
            self._names.write_stations(labels, sample, named)
        marks = [
            *colours,
            *self._hatching(shown),
            *contours,
            self._basemap.cover,
            Group([*arrows, *outlines], window=self._basemap.frame),
            *symbols.station_dots(self.view, sample),
            towns,
            *scale_bar,
            *labels.words,
            *self._basemap.degrees(labels.km_per_point),
        ]
        page.add([self._placed(marks, 0, 0, page.inner)], page.inner * self.view.aspect + _DEGREES_ROOM)

        key = self._station_key([shown])
        if len(towns.places):
            key.append((symbols.TOWN, self.language.say("town")))
        if self._basemap.region_borders:
            key.append((REGION_LINE, self.language.say("caption.region")))
        if subject.prospect and outlines:
            meaning = "caption.tied_zones" if subject.prospect.all_tied else "caption.zones"
            key.append((zones.OUTLINE, self.language.say(meaning)))
        return key

    def _small_map(self, subject: Subject, shown: MapResult, scale: Scale, width: float) -> list[Mark]:
        """One map of a panel: it has no names, and only the first has a scale bar."""
        seasons = subject.result.seasons
        labels = Labels(self.view, self.view.width / width)
        over: list[Mark] = [*symbols.station_dots(self.view, shown.sample, size=0.65)]
        if shown is seasons[0]:
            over += self._basemap.scale_bar(labels)
        if subject.result.layer.is_direction:
            colours, arrows = self._directions(shown, scale)
            return [*colours, *self._hatching(shown), self._basemap.small_cover, arrows, *over]
        field = self._field(subject, shown.stem, scale, shown.statistics)
        contours = []
        if len(seasons) <= _MOST_CONTOURED_PANELS:
            contours = field.contour_lines(labels.km_per_point)
            field.write_values(labels, self.language, most=4)
        return [*field.colours, *self._hatching(shown), *contours, self._basemap.small_cover, *over, *labels.words]

    def _placed(self, marks: Sequence[Mark], x: float, y: float, width: float) -> Group:
        """Marks in the view's km, as a map of that width with its top left corner at that place."""
        left, _, _, top = self.view.extent
        scale = width / self.view.width
        return Group(marks, x - left * scale, y - top * scale, scale)

    def _field(self, subject: Subject, stem: str, scale: Scale, statistics: dict[str, float]) -> Field:
        key = (subject.result.key, stem)
        if key not in self._sampled:
            if len(self._sampled) == _KEPT_RASTERS:
                del self._sampled[next(iter(self._sampled))]
            self._sampled[key] = self._mesh.sample(read_coarse(raster_path(stem), _RASTER_CELLS))
        # Contours would be taken for the outlines of zones.
        has_contours = not subject.result.basis.is_computed
        return Field(self._mesh, self._sampled[key], scale, statistics, has_contours)

    def _directions(self, shown: MapResult, scale: Scale) -> tuple[list[Shape], Shape]:
        """The colours of a map of directions, and arrows evenly across it."""
        mesh = self._mesh
        directions = mesh.sample(read_coarse(raster_path(shown.stem), _RASTER_CELLS), smooth=False)
        every = max(mesh.inside.shape) // _ARROWS_ACROSS
        rows, columns = np.multiply(np.nonzero(mesh.inside[::every, ::every]), every)
        places = np.column_stack([mesh.x[columns], mesh.y[rows]])
        arrows = symbols.wind_arrows(self.view, places, mesh.spread(directions)[rows, columns], centred=True)
        return compass_colours(mesh, directions, scale), arrows

    def _point_arrows(self, subject: Subject, shown: MapResult) -> list[Shape]:
        """The mean wind at the stations or model points, on the maps of the wind's strength."""
        layer = subject.result.layer
        known = subject.arrows.get(shown.period.name)
        if not known or not known["station"] or layer.is_direction or layer.name == "air_density":
            return []
        places = np.column_stack(self.view.boundary.projection(np.array(known["lon"]), np.array(known["lat"])))
        rows = symbols.with_room_for_arrows(self.view, places)
        if not rows:
            return []
        return [symbols.wind_arrows(self.view, places[rows], np.array(known["value"])[rows])]

    def _hatching(self, shown: MapResult) -> list[Shape]:
        hatching = self._hatcher.of(shown)
        return [hatching.shape] if hatching else []

    def _station_key(self, shown: Sequence[MapResult]) -> Key:
        modelled = np.concatenate([each.sample.modelled for each in shown])
        key = []
        if not modelled.all():
            key.append((symbols.STATION, self.language.say("station")))
        if modelled.any():
            key.append((symbols.MODEL_POINT, self.language.say("model_point")))
        return key

    def _hatching_key(self, shown: Sequence[MapResult]) -> Key:
        hatchings = [self._hatcher.of(each) for each in shown]
        meanings = {hatching.words for hatching in hatchings if hatching}
        if len(meanings) > 1:
            meanings = {self.language.say("extrapolated")}
        return [(_HATCHED, meaning) for meaning in meanings]


def _panel_columns(count: int, aspect: float) -> int:
    """Four for tall or many maps, two for two or four, and else three."""
    if aspect > 1.25 or count > 12:
        return min(4, count)
    return 2 if count in (2, 4) else 3

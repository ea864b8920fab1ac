"""The pictures of a Word report: the atlas's maps, and its charts."""

import io
from pathlib import Path
from typing import NamedTuple

import matplotlib.path
from PIL import Image

from renewmap.export.figures import plot
from renewmap.export.maps import painting
from renewmap.export.maps.marks import POINTS_PER_INCH, Group, Pen, Sheet, Symbol
from renewmap.export.png import png_of
from renewmap.export.report.document import Axis, Chart, Series
from renewmap.export.report.word.styles import TEXT_WIDTH_CM
from renewmap.words.language import Language

DPI = 200
_CM_AN_INCH = 2.54
_TALLEST_CM = 20.5  # which leaves room on the page for a heading, a paragraph and the caption
_TALLEST_OVER_A_TABLE_CM = 15.5
_MOST_BYTES = 1_300_000  # of one map, so that ten stay under 15 MB
_CHART_WIDTH, _CHART_MARGIN = 403.2, 6  # points
_CHART_ASPECT = 0.4
_LINE_WIDTH = 1.5
_DOT = matplotlib.path.Path.circle(radius=1.8)
_BAND_OPACITY = "33"  # a fifth, in hexadecimal


class Picture(NamedTuple):
    """An image file, and its width on the page."""

    content: io.BytesIO
    width_cm: float


def map_picture(path: Path, *, is_over_a_table: bool) -> Picture:
    """A map at the size that it was drawn for, or as near to that as the page allows."""
    content = io.BytesIO(path.read_bytes())
    tallest_cm = _TALLEST_OVER_A_TABLE_CM if is_over_a_table else _TALLEST_CM
    with Image.open(path) as image:
        dpi = image.info["dpi"][0]
        width_cm = min(_CM_AN_INCH * image.width / dpi, TEXT_WIDTH_CM, tallest_cm * image.width / image.height)
        if len(content.getbuffer()) > _MOST_BYTES:
            content = _lighter(image, pixels_across=round(DPI * width_cm / _CM_AN_INCH))
    return Picture(content, width_cm)


def chart_picture(chart: Chart, language: Language) -> Picture:
    """A chart of the report."""
    across, up = _plotted_axis(chart.across, language), _plotted_axis(chart.up, language)
    drawn = plot.Plot(across, up, _CHART_WIDTH - 2 * _CHART_MARGIN, _CHART_ASPECT)
    drawn.add_grid()
    for series in chart.series:
        _add_series(drawn, series)
    sheet = Sheet(_CHART_WIDTH, drawn.height, [Group(drawn.marks, x=_CHART_MARGIN)])
    content = io.BytesIO(png_of(painting.picture(sheet, DPI), DPI))
    return Picture(content, _CM_AN_INCH * _CHART_WIDTH / POINTS_PER_INCH)


def _plotted_axis(axis: Axis, language: Language) -> plot.Axis:
    labels = dict(zip(axis.ticks, axis.labels, strict=True))
    return plot.Axis(language.line(axis.title), axis.ticks[0], axis.ticks[-1], labels)


def _add_series(drawn: plot.Plot, series: Series) -> None:
    places = drawn.places(series.x, series.y)
    if series.style == "dots":
        drawn.add_dots(places, Symbol(_DOT, Pen(fill=series.colour)))
    elif series.style == "band":
        drawn.add_shape(matplotlib.path.Path(places), Pen(fill=series.colour + _BAND_OPACITY))
    else:
        drawn.add_shape(matplotlib.path.Path(places), Pen(line=series.colour, width=_LINE_WIDTH))


def _lighter(image: Image.Image, pixels_across: int) -> io.BytesIO:
    """The image with no more pixels than print needs, and in 256 colours."""
    smaller = image.convert("RGB")
    smaller.thumbnail((pixels_across, image.height), Image.Resampling.LANCZOS)
    content = io.BytesIO()
    smaller.quantize(method=Image.Quantize.FASTOCTREE).save(content, "png")
    return content

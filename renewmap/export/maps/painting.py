"""A sheet of marks, saved as PNG, SVG or PDF.

The marks go straight to matplotlib's renderers. Its axes, ticks and legends would take four fifths of the time.
"""

import math
import pathlib
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.colors import to_rgba
from matplotlib.path import Path
from matplotlib.transforms import Affine2D, TransformedPath

from renewmap.export.maps import lettering
from renewmap.export.maps.marks import POINTS_PER_INCH, Dots, Font, Group, Mark, Pen, Shape, Shared, Sheet, Words
from renewmap.export.png import png_of
from renewmap.export.style import house_style
from renewmap.files import atomic

_HALO = Pen(line="#ffffffd9", width=1.6)
_HATCH, _HATCH_WIDTH = "//////", 0.35
_THIN = 0.4  # points; the corners of such a line are too small to be worth rounding
_OPAQUE_WHITE = 255
_SHARE_BEFORE = {"left": 0, "centre": 0.5, "right": 1}  # of some words' width, that lies left of their position


def save(sheet: Sheet, path: pathlib.Path, dpi: int) -> None:
    """Write the sheet in the format that the file's name ends in. SVG and PDF are all lines and letters."""
    with atomic(path) as partial:
        if path.suffix == ".png":
            partial.write_bytes(png_of(picture(sheet, dpi), dpi))
            return
        from renewmap.export.axes import new_figure  # slow to import, and few atlases need it

        with house_style():
            figure = new_figure(sheet.width / POINTS_PER_INCH, sheet.height / POINTS_PER_INCH)
            figure.add_artist(_SheetArtist(sheet))
            figure.savefig(partial, format=path.suffix[1:], dpi=POINTS_PER_INCH)


def picture(sheet: Sheet, dpi: int) -> np.ndarray:
    """The sheet on white, as rows of red, green, blue and opacity."""
    scale = dpi / POINTS_PER_INCH
    width, height = round(sheet.width * scale), round(sheet.height * scale)
    renderer = RendererAgg(width, height, dpi)
    pixels = np.asarray(renderer.buffer_rgba())
    pixels.fill(_OPAQUE_WHITE)
    _PixelPainter(renderer).paint(sheet.marks, _Placing(0, height, scale))
    return pixels


@dataclass(frozen=True)
class _Placing:
    """Where the origin of some marks is on the renderer, how large their unit is there, and what they are cut to."""

    x: float
    y: float
    scale: float
    window: TransformedPath | None = None

    @property
    def transform(self) -> Affine2D:
        return Affine2D.from_values(self.scale, 0, 0, self.scale, self.x, self.y)

    def of(self, x: float, y: float) -> tuple[float, float]:
        return self.x + x * self.scale, self.y + y * self.scale


class _Painter:
    """Paints marks with any renderer."""

    def __init__(self, renderer: Any) -> None:
        self.renderer = renderer
        self.point = renderer.points_to_pixels(1)

    def paint(self, marks: Iterable[Mark], placing: _Placing) -> None:
        for mark in marks:
            match mark:
                case Shape():
                    self._shape(mark.path, mark.pen, placing.transform, placing.window)
                case Dots():
                    self._dots(mark, placing)
                case Words():
                    self._words(mark, placing)
                case Group():
                    self._group(mark, placing)
                case Shared():
                    self._shared(mark, placing)

    def _group(self, group: Group, placing: _Placing) -> None:
        inner = _Placing(*self._origin(group, placing), placing.scale * group.scale, placing.window)
        if group.window is not None:
            inner = replace(inner, window=TransformedPath(group.window, inner.transform))
        self.paint(group.marks, inner)

    def _origin(self, group: Group, placing: _Placing) -> tuple[float, float]:
        return placing.of(group.x, group.y)

    def _shared(self, shared: Shared, placing: _Placing) -> None:
        self.paint(shared.marks, placing)

    def _shape(self, path: Path, pen: Pen, transform: Affine2D, window: TransformedPath | None = None) -> None:
        if len(path):
            context = self._context(pen, window)
            self.renderer.draw_path(context, path, transform, _fill_of(pen))
            context.restore()

    def _dots(self, dots: Dots, placing: _Placing) -> None:
        if len(dots.places):
            symbol, size = dots.symbol, Affine2D().scale(self.point)
            context = self._context(symbol.pen, placing.window)
            places = Path(dots.places)
            self.renderer.draw_markers(context, symbol.path, size, places, placing.transform, _fill_of(symbol.pen))
            context.restore()

    def _words(self, words: Words, placing: _Placing) -> None:
        x, y = self._start(words, placing)
        angle = 90 * words.upwards
        if words.font.halo:
            transform = Affine2D().scale(self.point).rotate_deg(angle).translate(x, y)
            self._shape(lettering.outline(words.text, words.font), _HALO, transform)
        if self.renderer.flipy():
            y = self.renderer.get_canvas_width_height()[1] - y
        context = self._context(Pen(line=words.font.colour), None)
        self.renderer.draw_text(context, x, y, words.text, lettering.properties(words.text, words.font), angle)
        context.restore()

    def _start(self, words: Words, placing: _Placing) -> tuple[float, float]:
        """The left end of the baseline."""
        back = _SHARE_BEFORE[words.alignment] * lettering.text_width(words.text, words.font) * self.point
        x, y = placing.of(words.x, words.y)
        return (x, y - back) if words.upwards else (x - back, y)

    def _context(self, pen: Pen, window: TransformedPath | None) -> Any:
        context = self.renderer.new_gc()
        context.set_linewidth(pen.width)
        context.set_snap(pen.crisp)
        context.set_joinstyle(_corners_of(pen))
        context.set_clip_path(window)
        if pen.line:
            context.set_foreground(to_rgba(pen.line), isRGBA=True)
        if pen.hatch:
            context.set_hatch(_HATCH)
            context.set_hatch_color(to_rgba(pen.hatch))
            context.set_hatch_linewidth(_HATCH_WIDTH)
        return context


class _PixelPainter(_Painter):
    """Paints pixels, and pastes what it has painted before. To that end, words and groups lie on whole pixels."""

    def _origin(self, group: Group, placing: _Placing) -> tuple[float, float]:
        x, y = placing.of(group.x, group.y)
        return round(x), round(y)

    def _shared(self, shared: Shared, placing: _Placing) -> None:
        edges = np.multiply(shared.bounds, placing.scale)
        left, bottom = np.floor(edges[:2]).astype(int) - self._rim
        key = (placing.scale, self.renderer.dpi)
        if key not in shared.pictures:
            right, top = np.ceil(edges[2:]).astype(int) + self._rim
            canvas = RendererAgg(right - left, top - bottom, self.renderer.dpi)
            _PixelPainter(canvas).paint(shared.marks, _Placing(-left, -bottom, placing.scale))
            shared.pictures[key] = _upside_down(canvas)
        self._paste(shared.pictures[key], placing.x + left, placing.y + bottom)

    def _words(self, words: Words, placing: _Placing) -> None:
        if words.text.strip():
            x, y = self._start(words, placing)
            pixels, left, bottom = _picture_of_words(words.text, words.font, words.upwards, self.renderer.dpi)
            self._paste(pixels, x + left, y + bottom)

    def _paste(self, pixels: np.ndarray, x: float, y: float) -> None:
        self.renderer.draw_image(self.renderer.new_gc(), round(x), round(y), pixels)

    @property
    def _rim(self) -> int:
        """Pixels of room for the width of a line."""
        return math.ceil(self.point)


@lru_cache(maxsize=256)
def _picture_of_words(text: str, font: Font, upwards: bool, dpi: float) -> tuple[np.ndarray, int, int]:
    """The pixels, and where their lower left corner is from the start of the baseline."""
    point = dpi / POINTS_PER_INCH
    path = lettering.outline(text, font).transformed(Affine2D().scale(point).rotate_deg(90 * upwards))
    corners = np.vstack([path.vertices, (0, 0)])
    left, bottom = np.floor(corners.min(axis=0) - point).astype(int)
    right, top = np.ceil(corners.max(axis=0) + point).astype(int)
    canvas = RendererAgg(right - left, top - bottom, dpi)
    pens = [_HALO] * font.halo + [Pen(fill=font.colour)]
    _Painter(canvas).paint([Shape(path, pen) for pen in pens], _Placing(-left, -bottom, 1))
    return _upside_down(canvas), left, bottom


def _upside_down(canvas: RendererAgg) -> np.ndarray:
    """Its pixels from the bottom row up, as `draw_image` wants them."""
    return np.asarray(canvas.buffer_rgba())[::-1].copy()


def _corners_of(pen: Pen) -> str:
    if pen.crisp:
        return "miter"
    return "round" if pen.width > _THIN else "bevel"


def _fill_of(pen: Pen) -> tuple[float, float, float, float] | None:
    return to_rgba(pen.fill) if pen.fill else None


class _SheetArtist(Artist):
    """The only thing on a figure, so that matplotlib's `savefig` can write the file around it."""

    def __init__(self, sheet: Sheet) -> None:
        super().__init__()
        self.sheet = sheet

    def draw(self, renderer: Any) -> None:
        _Painter(renderer).paint(self.sheet.marks, _Placing(0, self.sheet.height, 1))

"""Text as shapes and widths, in DejaVu Sans, which comes with matplotlib and so is the same on every computer."""

import re
import unicodedata
import warnings
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any

import matplotlib
import numpy as np
from matplotlib.font_manager import FontProperties, get_font
from matplotlib.path import Path
from matplotlib.textpath import text_to_path

from renewmap.export.maps.marks import Face, Font

_FILES = {"regular": "DejaVuSans.ttf", "bold": "DejaVuSans-Bold.ttf", "italic": "DejaVuSans-Oblique.ttf"}
_RIGHT_TO_LEFT = re.compile("[\u0590-\u08ff\u200f\ufb1d-\ufefc]")
_END = "\u200e"  # an unseen mark on a text's right, whose place is the text's width
_SET_APART = "\u200e\u2068{}\u2069"  # to run in its own direction
_GLYPHS: dict[str, tuple[np.ndarray, np.ndarray]] = {}  # the corners and codes of each letter met so far


def properties(text: str, font: Font) -> FontProperties:
    """The font as matplotlib names it."""
    return FontProperties(fname=_file(_face_for(text, font.face)), size=font.size)


def can_write(text: str, face: Face = "regular") -> bool:
    """Whether the font has every letter. It has Latin, Greek, Cyrillic, Arabic and Hebrew, among others."""
    letters = _typeface(face).get_char_index
    return all(letters(ord(letter)) or unicodedata.category(letter) == "Cf" for letter in text)


def outline(text: str, font: Font) -> Path:
    """The shape of a line of text in points, from the left end of its baseline. Letters are joined and in order."""
    runs = _runs(text, font.face)
    starts = np.cumsum([0, *(run.advance for run in runs[:-1])])
    corners = np.concatenate([np.add(run.corners, (start, 0)) for run, start in zip(runs, starts, strict=True)])
    return Path(corners * font.size, np.concatenate([run.codes for run in runs]))


def text_width(text: str, font: Font) -> float:
    """In points."""
    return _unit_width(text, font.face) * font.size


def wrap(text: str, width: float, font: Font) -> list[str]:
    """The text in lines no wider than that many points."""
    gap = text_width(" ", font)
    lines: list[str] = []
    used = width
    for word in filter(None, re.split("[ \t\r\n]", text)):
        for piece in _pieces(word, width, font):
            needed = text_width(piece, font)
            if used + gap + needed < width:
                lines[-1] += " " + piece
                used += gap + needed
            else:
                lines.append(piece)
                used = needed
    return lines


def _pieces(word: str, width: float, font: Font) -> list[str]:
    """The word itself, unless it is wider than a line, as a web address can be."""
    if len(word) == 1 or text_width(word, font) <= width:
        return [word]
    half = len(word) // 2
    return [*_pieces(word[:half], width, font), *_pieces(word[half:], width, font)]


@dataclass(frozen=True)
class _Run:
    """The shape of some letters at a size of one point, and how far they move the pen."""

    corners: np.ndarray
    codes: np.ndarray
    advance: float


@lru_cache(maxsize=4096)
def _unit_width(text: str, face: Face) -> float:
    return sum(run.advance for run in _runs(text, face))


def _runs(text: str, face: Face) -> list[_Run]:
    """Most words recur from map to map, so each is laid out once. Where some run right to left, the line is one run."""
    face = _face_for(text, face)
    if _RIGHT_TO_LEFT.search(text):
        return [_run(text, face)]
    return [_run(word, face) for word in re.split("( )", text)]


@lru_cache(maxsize=1024)
def _run(text: str, face: Face) -> _Run:
    typeface = _typeface(face)
    typeface.set_size(text_to_path.FONT_SCALE, text_to_path.DPI)
    if not text.isascii():
        text = _SET_APART.format(text)
    with warnings.catch_warnings(action="ignore"):  # a letter that the font lacks shows as a box
        placed, _, _ = text_to_path.get_glyphs_with_font(typeface, text + _END, _GLYPHS)
    corners, codes = [np.empty((0, 2))], [np.empty(0, np.uint8)]
    for glyph, x, y, _ in placed:
        corners.append(np.add(_GLYPHS[glyph][0], (x, y)))
        codes.append(_GLYPHS[glyph][1])
    all_corners, all_codes = np.concatenate(corners), np.concatenate(codes)
    _, end, _, _ = placed[-1]
    return _Run(all_corners / text_to_path.FONT_SCALE, all_codes, end / text_to_path.FONT_SCALE)


def _face_for(text: str, face: Face) -> Face:
    """The italic face has no Arabic."""
    return face if text.isascii() or can_write(text, face) else "regular"


def _file(face: Face) -> str:
    return f"{matplotlib.get_data_path()}/fonts/ttf/{_FILES[face]}"


@cache
def _typeface(face: Face) -> Any:
    return get_font(_file(face))

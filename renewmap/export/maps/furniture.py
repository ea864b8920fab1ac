"""What stands around a map: heading, key and footer, laid out from the top in points."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from renewmap.export.maps.captions import Captions
from renewmap.export.maps.lettering import text_width, wrap
from renewmap.export.maps.marks import Dots, Font, Group, Mark, Shape, Sheet, Symbol, Words
from renewmap.export.style import MUTED
from renewmap.words.language import Language

USUAL_WIDTH, FULL_WIDTH = 339.84, 482.4  # 12 cm, and the text width of an A4 page
LEFT, RIGHT, _TOP, _BOTTOM = 19, 9, 6.5, 5  # the margins; the left one holds the latitudes
_BASELINE = 0.78  # of the way down a line
_KEY_FONT = Font(6.5)
_KEY_LINE, _KEY_SYMBOL, _KEY_GAP = 10.5, 13, 9


@dataclass(frozen=True)
class Paragraph:
    """A font, and the distance between its lines."""

    font: Font
    leading: float


_TITLE = Paragraph(Font(11, "bold"), 13.7)
_SUBTITLE = Paragraph(Font(8.5), 11.5)
_WARNING = Paragraph(Font(7.5, "bold", "#a3261b"), 10)
_REMARK = Paragraph(Font(6.8, colour="#4a4f57"), 9)
_FOOTER = Paragraph(Font(6.3, colour=MUTED), 8.5)


class Page:
    """A sheet that grows downwards as things are added. A language that runs right to left has it mirrored."""

    def __init__(self, width: float, language: Language) -> None:
        self.width, self.language = width, language
        self.inner = width - LEFT - RIGHT
        self.depth: float = _TOP  # of what has been added
        self._marks: list[Mark] = []

    def add(self, marks: Sequence[Mark], height: float) -> None:
        """Add marks whose origin is their top left corner."""
        self._marks.append(Group(marks, LEFT, -self.depth))
        self.depth += height

    def left_of(self, offset: float, width: float) -> float:
        """Where a thing's left edge is, from the left margin, if it stands `offset` from where lines start."""
        return self.inner - offset - width if self.language.right_to_left else offset

    def words(self, text: str, offset: float, y: float, font: Font) -> Words:
        """A line that begins `offset` from where lines start."""
        alignment = "right" if self.language.right_to_left else "left"
        return Words(self.language.line(text), self.left_of(offset, 0), y, font, alignment)  # type: ignore[arg-type]

    def add_heading(self, captions: Captions) -> None:
        """All that is written above the map."""
        self._write(captions.title, _TITLE)
        self._write(captions.subtitle, _SUBTITLE)
        self._write(captions.warning, _WARNING)
        for remark in captions.remarks:
            self._write(remark, _REMARK)
        self.depth += 4

    def add_key(self, entries: Sequence[tuple[Symbol, str]]) -> None:
        """Symbols with their meanings, as many to a line as fit."""
        marks: list[Mark] = []
        offset, y = self.inner, 0.0
        for symbol, meaning in entries:
            lines = wrap(meaning, self.inner - _KEY_SYMBOL, _KEY_FONT)
            width = _KEY_SYMBOL + max(text_width(line, _KEY_FONT) for line in lines)
            if len(lines) > 1 or offset + width > self.inner:
                offset, y = 0, y - _KEY_LINE
            marks.append(_key_symbol(symbol, self.left_of(offset + 5, 0), y + 5.3))
            for number, line in enumerate(lines):
                y -= _FOOTER.leading * bool(number)
                marks.append(self.words(line, offset + _KEY_SYMBOL, y + 3, _KEY_FONT))
            offset += width + _KEY_GAP
        self.add(marks, 2 - y)

    def finish(self, footer: str) -> Sheet:
        """The sheet, with the footer at its foot."""
        self._write(footer, _FOOTER)
        return Sheet(self.width, self.depth + _BOTTOM, self._marks)

    def _write(self, text: str, paragraph: Paragraph) -> None:
        # Arabic letters reach further above and below the line.
        leading = paragraph.leading * (1.2 if self.language.right_to_left else 1)
        for line in wrap(text, self.inner, paragraph.font):
            self.add([self.words(line, 0, -_BASELINE * leading, paragraph.font)], leading)


def _key_symbol(symbol: Symbol, x: float, y: float) -> Mark:
    if symbol.pen.hatch:  # dots cannot be hatched
        return Group([Shape(symbol.path, symbol.pen)], x, y)
    return Dots(symbol, np.array([[x, y]]))

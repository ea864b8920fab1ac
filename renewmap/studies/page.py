"""A study's page: what it says, and writing it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

import pandas as pd
from matplotlib.figure import Figure

from renewmap.export.axes import embedded, save
from renewmap.export.report.pages import write_page
from renewmap.words import Note


class KeyFigure(NamedTuple):
    """A number that opens a study's page."""

    title: str
    value: str
    unit: str = ""
    remark: str = ""


@dataclass
class Section:
    """A part of a study's page."""

    title: str
    paragraphs: Sequence[str] = ()
    table: pd.DataFrame | None = None
    figures: Mapping[str, Figure] = field(default_factory=dict)  # by file name


@dataclass
class StudyPage:
    """All that a study's page says, in the order in which it says it."""

    title: str
    subtitle: str
    about: str = ""
    key_figures: list[KeyFigure] = field(default_factory=list)
    findings: list[str] = field(default_factory=list)
    warnings: Sequence[str] = ()
    sections: list[Section] = field(default_factory=list)


def write_study_page(path: Path, page: StudyPage, notes: Sequence[str | Note]) -> None:
    """The figures are also kept as files, in `figures` beside the page."""
    images = {}
    for section in page.sections:
        for name, figure in section.figures.items():
            file = path.parent / "figures" / f"{name}.png"
            save(figure, file)
            images[name] = embedded(file)
    title = f"{page.title}: {page.subtitle}"
    write_page(path, "study.html", title=title, page=page, images=images, notes=[str(note) for note in notes])

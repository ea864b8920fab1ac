"""Figures on matplotlib's own axes, as the studies have them, and how they are saved."""

import base64
import io
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from renewmap.constants import MONTH_NAMES
from renewmap.export.png import png_of
from renewmap.files import atomic


def new_figure(width: float, height: float, **options: Any) -> Figure:
    figure = Figure((width, height), **options)
    FigureCanvasAgg(figure)
    return figure


def chart(title: str, xlabel: str, ylabel: str, size: tuple[float, float] = (5.6, 3.3)) -> tuple[Figure, Any]:
    figure = new_figure(*size, layout="constrained")
    axes = figure.add_subplot(title=title, xlabel=xlabel, ylabel=ylabel, axisbelow=True)
    axes.spines[["top", "right"]].set_visible(False)
    axes.grid(axis="y", color="#e4e4e4", linewidth=0.5)
    return figure, axes


def month_axis(axes: Any, legend_columns: int) -> None:
    axes.set_xticks(range(12), [name.title() for name in MONTH_NAMES])
    axes.set_ylim(min(0, axes.get_ylim()[0]), 1.17 * axes.get_ylim()[1])
    axes.legend(loc="upper left", ncols=legend_columns)


def save(figure: Figure, path: Path, dpi: int = 170) -> None:
    with atomic(path) as partial:
        if path.suffix != ".png":
            figure.savefig(partial, format=path.suffix[1:], dpi=dpi)
            return
        # Our own writer is five times quicker than savefig's.
        figure.set_dpi(dpi)
        canvas = FigureCanvasAgg(figure)
        canvas.draw()
        partial.write_bytes(png_of(np.asarray(canvas.buffer_rgba()), dpi))


def embedded(image: Figure | Path) -> str:
    """A PNG as a data address, so that a page needs no other file."""
    if isinstance(image, Path):
        content = image.read_bytes()
    else:
        buffer = io.BytesIO()
        image.savefig(buffer, format="png", dpi=130)
        content = buffer.getvalue()
    return "data:image/png;base64," + base64.b64encode(content).decode()

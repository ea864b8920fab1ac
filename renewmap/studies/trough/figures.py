"""The figures of a trough study."""

import textwrap
from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from renewmap.export.axes import chart, month_axis
from renewmap.export.style import INK, SUN
from renewmap.plants.trough import Output

_MOST_SCREENED = 20
_GREY = "#cfd2d6"


def screening(ranking: pd.DataFrame, threshold: float) -> Figure:
    """The DNI of the best sites in the order of their rank, against the threshold."""
    shown = ranking[(ranking.index < _MOST_SCREENED) | ranking["selected"]].iloc[::-1]
    size = (5.6, 1.3 + 0.2 * len(shown))
    figure, axes = chart("Direct normal irradiation; the chosen in colour", "kWh/m²/year", "", size)
    axes.barh(shown["station"], shown["dni"], color=np.where(shown["selected"], SUN, _GREY))
    axes.axvline(threshold, color=INK, linewidth=0.8, linestyle="--", label="Threshold")
    rough = shown[shown["rough"]]
    if not rough.empty:
        axes.barh(rough["station"], rough["dni"], fill=False, hatch="////", linewidth=0, hatchcolor=INK)
        axes.set_xlabel("kWh/m²/year. Hatched: from temperature, so ranked last")
    figure.legend(loc="outside lower right")
    axes.grid(False)
    axes.margins(y=0.01)
    return figure


def monthly_output(outputs: Mapping[str, Output]) -> Figure:
    """Each site's net electricity by month."""
    figure, axes = chart("Net output by month", "", "GWh")
    for name, output in outputs.items():
        label = f" {name}"  # matplotlib would hide a label that begins with _
        axes.plot(range(12), output.monthly_net_gwh, marker="o", markersize=3, label=label)
    month_axis(axes, 3)
    return figure


def waterfall(outputs: Mapping[str, Output]) -> Figure:
    """Each site's energy at every stage of the plant."""
    figure, axes = chart("From sunlight to net power", "", "GWh per year")
    width = 0.8 / len(outputs)
    for number, (name, output) in enumerate(outputs.items()):
        bars = axes.bar(
            np.arange(len(output.waterfall_gwh)) - 0.4 + width * (number + 0.5),
            output.waterfall_gwh.values(),
            width,
            label=f" {name}",
        )
        if len(outputs) <= 3:
            axes.bar_label(bars, fmt="{:,.0f}", size=6, padding=1)
    axes.set_xticks(range(len(output.waterfall_gwh)), [textwrap.fill(title, 12) for title in output.waterfall_gwh])
    axes.legend()
    return figure

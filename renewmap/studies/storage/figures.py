"""The figures of a storage study."""

import math
from collections.abc import Sequence

import numpy as np
from matplotlib.figure import Figure

from renewmap.export.axes import chart
from renewmap.export.style import SUN, WIND
from renewmap.plants.pumped_storage import Schedule, System

_MOST_DEMANDS = 6  # lines in one figure


def frontier(schedules: Sequence[Schedule], chosen: Schedule) -> Figure:
    """Expected profit against its spread, for the plans from β = 0 to 1."""
    figure, axes = chart("Profit against risk", "Standard deviation of a day's profit", "Expected profit in a day")
    axes.plot(
        [each.profit_sd for each in schedules],
        [each.expected_profit for each in schedules],
        marker="o",
        markersize=3,
        color=WIND,
    )
    axes.plot(
        chosen.profit_sd,
        chosen.expected_profit,
        "o",
        markersize=9,
        markerfacecolor="none",
        color=SUN,
        label=f"The plan, at β = {chosen.beta:g}",
    )
    if schedules[0].profit_sd > 1.001 * schedules[-1].profit_sd:
        axes.annotate(
            "β = 0",
            (schedules[0].profit_sd, schedules[0].expected_profit),
            (0, -16),
            textcoords="offset points",
            ha="center",
        )
        axes.annotate(
            "β = 1", (schedules[-1].profit_sd, schedules[-1].expected_profit), (7, -2), textcoords="offset points"
        )
    else:
        axes.text(0.5, 0.7, "One plan is best for every β", ha="center", transform=axes.transAxes)
    axes.ticklabel_format(useOffset=False, style="plain")
    axes.legend(loc="lower right")
    return figure


def profits(system: System, schedule: Schedule) -> Figure:
    """A day's profit against its wind, with a line for each demand."""
    figure, axes = chart("Profit in each scenario", "Wind energy (kWh)", "Profit in a day")
    order = np.argsort(system.wind.kwh)
    every = math.ceil(len(schedule.profit) / _MOST_DEMANDS)
    for demand, row in zip(system.demand.kwh[::every], schedule.profit[::every], strict=True):
        axes.plot(system.wind.kwh[order], row[order], marker="o", markersize=3, label=f"{demand:,.0f} kWh")
    axes.ticklabel_format(useOffset=False, style="plain")
    figure.legend(title="Demand", loc="outside right upper")
    return figure

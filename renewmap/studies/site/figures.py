"""The figures of a site study."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from renewmap.constants import MONTH_NAMES
from renewmap.export.axes import chart, month_axis, new_figure
from renewmap.export.scales import palette_colours
from renewmap.export.style import INK, SUN, WIND
from renewmap.records.series.steps import UNDER_A_DAY
from renewmap.studies.site.analysis import SECTORS, Site
from renewmap.wind import Weibull

_CURVES = ("standard_deviation", "maximum_likelihood", "rayleigh")


def histogram(site: Site, modelled: Weibull) -> Figure:
    """The speeds and their fits, or one curve for the model where the station has no single readings."""
    speeds, shares = site.readings["speed"], site.readings["share"]
    figure, axes = chart(f"Wind speed at {site.height:g} m{_kind(site)}", "Speed (m/s)", "Share of time (% per m/s)")
    x = np.linspace(0.05, _top(site, modelled), 200)
    if site.fits:
        axes.hist(
            speeds[speeds > 0],
            np.arange(0, x[-1] + 1),
            weights=100 * shares[speeds > 0],
            color="#c9d6e3",
            edgecolor="white",
            label=f"Records ({shares[speeds == 0].sum():.0%} calm, not shown)",
        )
    for label, fit in _curves(site, modelled).items():
        axes.plot(x, 100 * fit.pdf(x), linewidth=1.3, label=f"{label}: k {fit.k:.2f}, c {fit.c:.2f}")
    axes.set(xlim=(0, x[-1]), ylim=(0, 1.3 * axes.get_ylim()[1]))
    axes.legend(fontsize=7, loc="upper right")
    return figure


def cumulative(site: Site, modelled: Weibull) -> Figure:
    """The share of time at or under each speed."""
    figure, axes = chart(f"Cumulative distribution{_kind(site)}", "Speed (m/s)", "Time at or under this speed (%)")
    x = np.linspace(0, _top(site, modelled), 300)
    if site.fits:
        rising = site.readings.sort_values("speed")
        reached = np.r_[0, rising["share"].cumsum()]
        at_or_under = reached[np.searchsorted(rising["speed"], x, "right")]
        axes.plot(x, 100 * at_or_under, color=INK, linewidth=0.9, label="Records")
    label, fit = next(iter(_curves(site, modelled).items()))
    axes.plot(x, 100 * fit.cdf(x), label=f"Weibull ({label.lower()})")
    axes.set(xlim=(0, x[-1]), ylim=(0, 101))
    axes.legend(loc="lower right")
    return figure


def rose(shares: pd.DataFrame) -> Figure:
    """The wind rose, from `Site.rose`."""
    figure = new_figure(5.6, 4.1, layout="constrained")
    axes: Any = figure.add_subplot(projection="polar", theta_offset=np.pi / 2, theta_direction=-1, axisbelow=True)
    reached = np.zeros(SECTORS)
    for band, colour in zip(shares, palette_colours("wind", 6)[1:], strict=True):
        axes.bar(
            np.radians(shares.index),
            100 * shares[band],
            0.9 * 2 * np.pi / SECTORS,
            reached,
            color=colour,
            edgecolor="white",
            linewidth=0.4,
            label=band,
        )
        reached = reached + 100 * shares[band].to_numpy()
    axes.set_rorigin(-0.24 * reached.max())
    axes.set_thetagrids(range(0, 360, 45), ["N", "NE", "E", "SE", "S", "SW", "W", "NW"])
    axes.set_rlabel_position(float(shares.index[reached.argmin()]))
    axes.yaxis.set(major_formatter=_percent_but_zero, major_locator=MaxNLocator(4, steps=[1, 2, 5, 10]))
    axes.grid(color="#ddd", linewidth=0.5)
    calm = abs(1 - shares.to_numpy().sum())
    axes.text(0.5, 0.5, f"calm\n{calm:.0%}", transform=axes.transAxes, ha="center", va="center", size=7)
    figure.suptitle("Where the wind blows from", x=0.02, ha="left", size=9)
    figure.legend(loc="outside right center")
    return figure


def classes(table: pd.DataFrame) -> Figure:
    """The share of time in each NREL class."""
    figure, axes = chart(
        "Hours in each NREL class, at 10 m (modelled, unless the records are hourly)",
        "Class, and the speed where it begins (m/s)",
        "Share of time (%)",
    )
    bars = axes.bar(
        [f"{number}\n{speed:g}" for number, speed in zip(table["class"], table["from_speed"], strict=True)],
        100 * table["share"],
        color=WIND,
    )
    axes.bar_label(bars, fmt="%.0f%%", padding=2)
    return figure


def monthly_wind(table: pd.DataFrame) -> Figure:
    """Three typical speeds by month."""
    figure, axes = chart("Wind speed by month", "", "m/s")
    for column, label in (
        ("speed_of_most_energy", "Of most energy"),
        ("mean_speed", "Mean"),
        ("most_probable_speed", "Most probable"),
    ):
        axes.plot(range(12), _months(table, column), marker="o", markersize=3, label=label)
    month_axis(axes, 3)
    return figure


def monthly_radiation(table: pd.DataFrame) -> Figure:
    """Global, direct and diffuse radiation by month."""
    figure, axes = chart("Radiation by month", "", "kWh/m²/day")
    axes.bar(range(12), _months(table, "ghi"), color="#f6c887", label="Global")
    for column, label in (("dni", "Direct normal"), ("dhi", "Diffuse")):
        axes.plot(range(12), _months(table, column), marker="o", markersize=3, label=label)
    month_axis(axes, 3)
    return figure


def daily_radiation(daily: pd.Series) -> Figure:
    """A dot for each day of the year."""
    figure, axes = chart("Global radiation by day", "Day of the year", "kWh/m²")
    axes.plot(daily.index, daily, ".", markersize=3.5, color=SUN)
    axes.set(xlim=(0, 366), ylim=(0, None))
    return figure


def tilt(table: pd.DataFrame) -> Figure:
    """Insolation against tilt, with a line for each period."""
    figure, axes = chart("Insolation against tilt, facing the equator", "Tilt (degrees)", "kWh/m²/day")
    for name in table:
        axes.plot(table.index, table[name], label=name)
    axes.set(xlim=(0, 90), ylim=(0, None))
    axes.legend(loc="lower left")
    return figure


def complement(sun: pd.Series, wind: pd.Series) -> Figure:
    """Sun and wind by month, each as a share of its mean."""
    figure, axes = chart("Sun and wind through the year", "", "Share of each one's mean (%)")
    sun, wind = 100 * sun / sun.mean(), 100 * wind / wind.mean()
    axes.plot(range(12), sun, color=SUN, label="Sun", marker="o", markersize=3)
    axes.plot(range(12), wind, color=WIND, label="Wind", marker="o", markersize=3)
    axes.plot(range(12), 100 * (sun + wind) / (sun + wind).mean(), color=INK, label="Half of each", linestyle="--")
    month_axis(axes, 3)
    return figure


def _percent_but_zero(value: float, _position: int) -> str:
    return f"{value:g}%" if value else ""


def _months(table: pd.DataFrame, column: str) -> pd.Series:
    return table.set_index("month")[column].reindex(MONTH_NAMES)


def _curves(site: Site, modelled: Weibull) -> dict[str, Weibull]:
    if not site.fits:
        return {"From the means": modelled}
    methods = dict.fromkeys((site.breeze.settings.weibull, *_CURVES))
    return {method.replace("_", " ").capitalize(): site.fits[method] for method in methods}


def _top(site: Site, modelled: Weibull) -> float:
    """The end of a speed axis: just past what is reached a thousandth of the time."""
    rare = site.readings["speed"].quantile(0.999) if site.fits else modelled.c * 7 ** (1 / modelled.k)
    return float(np.ceil(max(rare, 1) + 1))


def _kind(site: Site) -> str:
    return ", daily means" if site.fits and site.readings["step"].min() > UNDER_A_DAY else ""

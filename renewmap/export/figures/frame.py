"""What stands around a study's figure: heading, axes' names and footer, in the maps' language and width."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from matplotlib.ticker import MaxNLocator

from renewmap.export.figures.plot import Axis, Plot
from renewmap.export.maps.captions import Captions
from renewmap.export.maps.furniture import LEFT, RIGHT, USUAL_WIDTH, Page
from renewmap.export.maps.marks import Sheet
from renewmap.export.numbers import rounded
from renewmap.export.scales import ROUND_STEPS
from renewmap.periods import Period
from renewmap.words.language import Language

_MOST_STEPS = 6  # between the ticks of an axis
_LEAST_ROUNDED = 0.01  # the usual rounding would leave a smaller number too few digits


@dataclass(frozen=True)
class Frame:
    """The words that all figures of one layer share. The unit is given in English."""

    language: Language
    title: str
    place: str
    english_unit: str
    credit: str

    @property
    def unit(self) -> str:
        """The unit as it follows a number."""
        if self.english_unit in ("none", "fraction"):
            return ""
        return self.language.unit(self.english_unit)

    def amount(self, value: float) -> str:
        """A number with three digits, even one as small as the semivariance of a share."""
        if 0 < value < _LEAST_ROUNDED:
            return self.language.number(np.format_float_positional(value, 3, fractional=False))
        return self.language.number(rounded(value))

    def axis_name(self, phrase: str, unit: str = "") -> str:
        """The name of an axis, with its unit in brackets."""
        name = self.language.say(phrase)
        return self.language.line(f"{name} ({unit})" if unit else name)

    def axis(self, name: str, low: float, high: float) -> Axis:
        """An axis from one round tick to another, which takes in `low` and `high`."""
        ticks = np.asarray(MaxNLocator(_MOST_STEPS, steps=ROUND_STEPS).tick_values(low, high)).round(12)
        step = np.format_float_positional(ticks[1] - ticks[0], 12, trim="-")
        decimals = len(step.partition(".")[2])
        labels = {tick: self.language.number(f"{tick:z,.{decimals}f}") for tick in ticks.tolist()}
        return Axis(name, min(labels), max(labels), labels)

    def plot(self, across: Axis, up: Axis, aspect: float) -> Plot:
        """Empty axes, as wide as the figure allows."""
        return Plot(across, up, USUAL_WIDTH - LEFT - RIGHT, aspect)

    def add_facts(self, plot: Plot, facts: Sequence[str], at_top: bool) -> None:
        """Write lines in a corner of the plot, in the language's direction."""
        lines = [self.language.line(fact) for fact in facts]
        plot.add_facts(lines, at_top, "right" if self.language.right_to_left else "left")

    def sheet(self, plot: Plot, heading: str, period: Period, remarks: Sequence[str]) -> Sheet:
        """The plot under its heading, with the remarks and the credit at its foot."""
        say = self.language.say
        credit = [say("data_credit", credit=self.credit.rstrip("."))] if self.credit else []
        captions = Captions(
            title=say(heading, title=self.title),
            subtitle=f"{self.place} · {self.language.period_title(period)}",
            warning="",
            remarks=[],
            footer=" ".join([*remarks, *credit, say("made_with")]),
        )
        page = Page(USUAL_WIDTH, self.language)
        page.add_heading(captions)
        page.add(plot.marks, plot.height)
        return page.finish(captions.footer)

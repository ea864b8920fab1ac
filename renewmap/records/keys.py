"""The keys under which a station's values are kept: "temp_air", or with a height in metres, "wind_speed@10"."""

from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple


class Measure(NamedTuple):
    """What a key stands for: a variable, and for wind the height at which it was measured."""

    variable: str
    height: float | None = None

    @property
    def key(self) -> str:
        if self.height is None:
            return self.variable
        return f"{self.variable}@{self.height:g}"

    @property
    def words(self) -> str:
        """For messages: "wind_speed at 10 m"."""
        if self.height is None:
            return self.variable
        return f"{self.variable} at {self.height:g} m"


def key_of(variable: str, height: float | None = None) -> str:
    """The key of a variable, perhaps at a height in metres."""
    return Measure(variable, height).key


@lru_cache(maxsize=256)
def measure_of(key: str) -> Measure:
    """The variable and the height that a key stands for."""
    variable, _, height = key.partition("@")
    return Measure(variable, float(height) if height else None)


def keys_by_height(keys: Iterable[str], variable: str) -> dict[float, str]:
    """Those of `keys` that hold `variable` at some height, the lowest first."""
    measures = (measure_of(key) for key in keys)
    heights = sorted(height for name, height in measures if name == variable and height is not None)
    return {height: key_of(variable, height) for height in heights}

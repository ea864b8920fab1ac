"""Numbers for people to read."""

import math


def rounded(value: float, digits: int = 3) -> str:
    """With about that many significant digits, and never in powers of ten."""
    if not math.isfinite(value):
        return "–"
    decimals = digits - 1 - math.floor(math.log10(abs(value))) if abs(value) > 5e-5 else 0
    return f"{round(value, max(0, min(decimals, 4))) + 0:,.{max(0, min(decimals, 4))}f}".replace("-", "−")


def degrees(value: float, sides: str, decimals: int | None = None) -> str:
    """`sides` is 'NS' or 'EW'."""
    value = round((value + 180) % 360 - 180 if sides == "EW" else value, 6)
    number = f"{abs(value):g}" if decimals is None else f"{abs(value):.{decimals}f}"
    return f"{number}°{'' if value in (0, -180) else sides[int(value < 0)]}"

"""CSV files that open properly in a spreadsheet."""

import math
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from renewmap.files import atomic

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")
_GUARD = "'"


def write_csv(path: Path, rows: Any, columns: Sequence[str] | None = None) -> None:
    """With a byte-order mark, without which Excel garbles every name that is not English."""
    table = pd.DataFrame(rows, columns=columns)
    for name in table.select_dtypes(exclude="number"):
        table[name] = table[name].map(guarded)
    for name in table.select_dtypes(include="floating"):
        table[name] = list(map(_as_text, table[name].tolist()))  # pandas is slow to format numbers
    with atomic(path) as partial:
        table.to_csv(partial, index=False, encoding="utf-8-sig", lineterminator="\n")


def guarded(cell: Any) -> Any:
    """The cell, behind an apostrophe if it is text that a spreadsheet would run as a formula."""
    if isinstance(cell, str) and _looks_like_formula(cell):
        return _GUARD + cell
    return cell


def unguarded(cell: Any) -> Any:
    """A cell of one of our CSV files, as it was before `guarded`."""
    if isinstance(cell, str) and cell.startswith(_GUARD) and _looks_like_formula(cell[1:]):
        return cell[1:]
    return cell


def _as_text(number: float) -> str:
    return "" if math.isnan(number) else f"{number:.8g}"


def _looks_like_formula(text: str) -> bool:
    if not text.startswith(_FORMULA_STARTS):
        return False
    is_number = text.lstrip("+-").replace(".", "", 1).isdigit()
    return not is_number

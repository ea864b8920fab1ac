"""CSV files that open properly in a spreadsheet."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from renewmap.files import atomic

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def write_csv(path: Path, rows: Any, columns: Sequence[str] | None = None) -> None:
    """With a byte-order mark, without which Excel garbles every name that is not English."""
    table = pd.DataFrame(rows, columns=columns)
    for name in table.select_dtypes(exclude="number"):
        table[name] = table[name].map(_inert)
    with atomic(path) as partial:
        table.to_csv(partial, index=False, encoding="utf-8-sig", float_format="%.8g", lineterminator="\n")


def _inert(cell: Any) -> Any:
    """A spreadsheet would run text that begins like a formula."""
    return (
        f"'{cell}"
        if isinstance(cell, str)
        and cell.startswith(_FORMULA_STARTS)
        and not cell.lstrip("+-").replace(".", "", 1).isdigit()
        else cell
    )

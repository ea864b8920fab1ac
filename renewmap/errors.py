"""The one error that users see, and the wording that its messages share."""

import difflib
from collections.abc import Iterable


class RenewmapError(ValueError):
    """A problem with the user's input. The message names the place and the remedy."""


def suggestion(word: str, known: Iterable[str]) -> str:
    """' Did you mean ...?' for the nearest known words, or nothing."""
    by_lower = {name.lower(): name for name in known}
    near = difflib.get_close_matches(word.lower(), by_lower, n=2, cutoff=0.65)
    return f" Did you mean {' or '.join(repr(by_lower[name]) for name in near)}?" if near else ""


def listed(names: Iterable[object], most: int = 6) -> str:
    """Names joined by commas, cut short with a count of the rest."""
    words = list(dict.fromkeys(map(str, names)))
    rest = f" and {len(words) - most} more" if len(words) > most else ""
    return ", ".join(words[:most]) + rest


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def describe(error: BaseException) -> str:
    """The message for any failure that is not a fault of ours."""
    if isinstance(error, MemoryError):
        return "The memory ran out. Use a coarser `resolution_km`, a smaller `tile_cells`, or fewer --cores."
    if isinstance(error, OSError):
        place = f"{error.filename2 or error.filename}: " if error.filename else ""
        return (
            f"{place}{error.strerror or error}. "
            "Check that the disk has room, that you may write there, and that no other program has the file open."
        )
    return str(error)

"""What a column's heading means."""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cache

from renewmap.errors import RenewmapError, suggestion
from renewmap.records.units import parse_unit
from renewmap.records.variables import AT_A_HEIGHT, LABELS, VARIABLES

IGNORED, MONTH_COLUMN = "ignore", "month column"
_FILLERS = {
    "mean",
    "avg",
    "ave",
    "average",
    "moyenne",
    "moyen",
    "moy",
    "daily",
    "monthly",
    "hourly",
    "annual",
    "yearly",
    "total",
    "air",
    "normals",
}
_FILLERS |= {
    "mensuel",
    "mensuelle",
    "mensuelles",
    "moyennes",
    "annuelle",
    "journaliere",
    "of",
    "at",
    "the",
    "a",
    "de",
    "du",
    "des",
    "d",
    "la",
    "l",
}
_SPELLINGS = {
    "temperature": "temp",
    "temperatures": "temp",
    "maximum": "max",
    "maximale": "max",
    "maxi": "max",
    "minimum": "min",
    "minimale": "min",
    "mini": "min",
}
_MONTH_WORDS = (
    "annual ann annuel annuelle year yearly annee an total mean average avg moyenne sum",
    "january janvier", "february fevrier", "march mars", "april avril", "may mai", "june juin",
    "july juillet", "august aout", "september septembre", "october octobre", "november novembre", "december decembre",
)  # fmt: skip
_SIZED = {"elevation": "length", "wind_height": "length", "lat": "angle", "lon": "angle"}


@dataclass(frozen=True)
class Column:
    header: str
    meaning: str | None  # a variable, a label, MONTH_COLUMN or IGNORED; None if it is not recognised
    unit: str | None = None
    height: float | None = None  # of a wind column that names its own
    month: int | None = None  # of a month column; 0 is the year

    @property
    def key(self) -> str:
        return f"{self.meaning}@{self.height:g}" if self.height else str(self.meaning)

    @property
    def kind(self) -> str | None:
        return VARIABLES[self.meaning].kind if self.meaning in VARIABLES else _SIZED.get(self.meaning or "")


def words(text: str) -> list[str]:
    """Lower case, without accents or punctuation."""
    return re.findall(r"[^\W_]+", re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text)).casefold())


def plain(text: str) -> str:
    """The form in which names are compared."""
    return "".join(words(text)) or text.strip()


def month_number(text: str) -> int | None:
    """1 to 12 for an English or French month or its abbreviation, 0 for a word for the whole year."""
    word = plain(text)
    if word in _MONTH_WORDS[0].split():
        return 0
    months = {n for n in range(1, 13) for name in _MONTH_WORDS[n].split() if len(word) >= 3 and name.startswith(word)}
    return months.pop() if len(months) == 1 else None


def read_header(header: str, mapping: Mapping[str, str]) -> Column:
    """`mapping` is the `columns` setting, which may be written either way round."""
    guess = _guess(header)
    names = (plain(header), plain(_split_brackets(header)[0]))
    for theirs, ours in mapping.items():
        if not _defines(ours) and _defines(theirs):
            theirs, ours = ours, theirs
        if header.strip() and plain(theirs) in names:
            if not _defines(ours):
                raise RenewmapError(
                    f"columns: {ours!r} is not a quantity.{suggestion(ours, [*VARIABLES, *LABELS])} Use one of "
                    f"{', '.join(VARIABLES)}, or ignore."
                )
            told = Column(header, IGNORED) if ours == IGNORED else _guess(ours)
            return replace(
                told, header=header, unit=told.unit or guess.unit or next(iter(_split_brackets(header)[1]), None)
            )
    return guess


def find_variable(text: str) -> Column | None:
    """The one quantity that a title, sheet or file name speaks of."""
    name, brackets = _split_brackets(text)
    if (whole := _guess(text)).meaning in VARIABLES:
        return whole
    tokens = words(name)
    for length in (4, 3, 2, 1):
        phrases = (" ".join(tokens[start : start + length]) for start in range(len(tokens) - length + 1))
        found = {meaning for phrase in phrases if len(_key(phrase)) > 3 and (meaning := _look_up(phrase)) in VARIABLES}
        if len(found) == 1 and not {"gust", "days", "jours", "highest", "lowest", "extreme"} & set(tokens):
            column = Column(text, found.pop())
            if {"max", "min"} & {_SPELLINGS.get(token, token) for token in tokens} and column.meaning not in (
                "temp_max",
                "temp_min",
            ):
                return None
            units = [
                unit
                for unit in (*brackets, *re.split(r"[\s,]+", name))
                if (len(unit) > 2 or unit in brackets or unit in ("mm", "°F")) and parse_unit(unit, str(column.kind))
            ]
            return replace(column, unit=next(iter(units), None))
        if found:
            return None
    return None


def _defines(text: str) -> bool:
    name = re.sub(r"_[\d.]+m$", "", _split_brackets(text)[0].strip())
    return name in VARIABLES or name in LABELS or name == IGNORED


@cache
def _guess(header: str) -> Column:
    name, brackets = _split_brackets(header)
    height = re.search(r"(?<![\d/^.-])(\d+(?:\.\d+)?) ?m(?![a-z/²]| ?s-1)", header, re.IGNORECASE)
    if height and plain(name) != "t2m":
        name = name.replace(height.group(), " ")
        brackets = [
            rest
            for part in brackets
            if (rest := re.sub(rf"(at |à )?{re.escape(height.group())}", "", part).strip(" ,"))
        ]
    column = Column(header, _look_up(name), brackets[-1] if brackets else None)
    if qualified := next(
        (
            meaning
            for part in brackets
            if len(plain(part)) > 2 and column.kind == "temperature" and (meaning := _look_up(f"{name} {part}"))
        ),
        None,
    ):  # "Temp (max)"
        column = Column(header, qualified, next((part for part in brackets if parse_unit(part, "temperature")), None))
    for gap in re.finditer(r"(?i:[ _,]+(?:in|en) +)|[ _,/]+|(?=[%°])", name) if column.meaning is None else ():
        trial = Column(header, _look_up(name[: gap.start()]), name[gap.end() :].strip())
        if trial.kind and (
            parse_unit(str(trial.unit), trial.kind) or parse_unit(str(trial.unit).replace("_", "/"), trial.kind)
        ):
            column = (
                trial
                if parse_unit(str(trial.unit), trial.kind)
                else replace(trial, unit=str(trial.unit).replace("_", "/"))
            )
            break
    if column.meaning is None and (month := month_number(name)) is not None:
        return Column(header, MONTH_COLUMN, column.unit, month=month)
    return replace(column, height=float(height.group(1))) if height and column.meaning in AT_A_HEIGHT else column


def _split_brackets(header: str) -> tuple[str, list[str]]:
    pattern = r"\[([^\]]*)\]|\(((?:[^()]|\([^()]*\))*)\)"
    parts = [(square or round_).strip() for square, round_ in re.findall(pattern, header)]
    return re.sub(pattern, " ", header).strip(), [part for part in parts if part not in ("", "-")]


def _look_up(name: str) -> str | None:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name)
    return _names().get(plain(name)) or _names().get(_key(name)) or _names().get(_key(spaced))


def _key(name: str) -> str:
    return " ".join(sorted(_SPELLINGS.get(word, word) for word in words(name) if word not in _FILLERS))


@cache
def _names() -> dict[str, str]:
    spellings = {meaning: variable.names for meaning, variable in VARIABLES.items()} | LABELS
    pairs = [(name, meaning) for meaning, names in spellings.items() for name in (meaning, *names.split(",")) if name]
    return {_key(name): meaning for name, meaning in pairs} | {plain(name): meaning for name, meaning in pairs}

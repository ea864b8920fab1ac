"""The words, numbers and dates of one language: from its file in data/languages, and from Babel."""

import copy
import datetime
import string
import tomllib
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import Any, Protocol

from babel import Locale, UnknownLocaleError
from babel.dates import format_date
from babel.numbers import format_percent, get_decimal_symbol, get_group_symbol

from renewmap.constants import BUNDLE, MONTH_NAMES
from renewmap.errors import RenewmapError

LANGUAGES_FOLDER = BUNDLE / "data" / "languages"

# Unseen marks that tell the text's layout which way a line, or a number with its sign, is to run.
_RIGHT_TO_LEFT, _LEFT_TO_RIGHT = "\u200f", "\u200e"
_MAP_TABLES = ("evidence", "caption", "figure")
_YEAR = "annual"
_SEASONS = ("winter", "spring", "summer", "autumn")

Phrase = str | dict[str, str]  # one wording, or one for each of Unicode's plural forms


class TitledLayer(Protocol):
    """What is needed of a layer to name it."""

    @property
    def name(self) -> str: ...
    @property
    def kind(self) -> str: ...
    @property
    def title(self) -> str: ...
    @property
    def number(self) -> float: ...


class TitledPeriod(Protocol):
    """What is needed of a period to name it."""

    @property
    def name(self) -> str: ...
    @property
    def months(self) -> tuple[int, ...]: ...
    @property
    def titled_by_months(self) -> bool: ...
    @property
    def is_a_run(self) -> bool: ...


class Language:
    """One language. English stands in for whatever its file lacks.

    `names` are the user's own, and come before the file's.
    """

    def __init__(self, code: str, names: Mapping[str, str] | None = None) -> None:
        english, own = read_language("en"), read_language(code)
        slip = _slip_in(own, english)
        if slip:
            raise RenewmapError(f"{LANGUAGES_FOLDER / code}.toml: {slip}.")
        self.code = code
        self.locale = _locale(own.get("locale", code))
        self.right_to_left = self.locale.text_direction == "rtl"
        self.decimal_mark = get_decimal_symbol(self.locale)
        self.thousands_mark = get_group_symbol(self.locale)
        self.phrases = phrases_of(english) | phrases_of(own)
        self._tables = english | own
        self.months: list[str] = self._tables["months"]
        self.compass: list[str] = self._tables["compass"]  # eight points, clockwise from north
        self.names: dict[str, str] = self._tables["names"] | dict(names or {})
        self.notes: dict[str, str] = self._tables.get("notes", {})  # translations, for `Note.say`
        self._marks = str.maketrans({".": self.decimal_mark, ",": self.thousands_mark, "-": "−"})

    def say(self, phrase: str, /, **blanks: str) -> str:
        """The phrase with that key, its blanks filled."""
        return str(self.phrases[phrase]).format(**blanks)

    def counted(self, phrase: str, count: int, /, **blanks: str) -> str:
        """The phrase with that key, in the plural form that this language has for the count."""
        forms = self.phrases[phrase]
        if isinstance(forms, str):
            forms = {"other": forms}
        wording = forms.get(self.locale.plural_form(count), forms["other"])
        return wording.format(count=self.number(f"{count:,}"), **blanks)

    def line(self, text: str) -> str:
        """A line of text, marked to run in the language's direction even if it starts with a foreign word."""
        if self.right_to_left:
            return _RIGHT_TO_LEFT + text
        return text

    def number(self, english: str) -> str:
        """A number that is written as in English, such as '-1,234.5', with the marks of this language."""
        number = english.translate(self._marks)
        if self.right_to_left and number.startswith("−"):
            return _LEFT_TO_RIGHT + number
        return number

    def percent(self, share: float, decimals: int = 0) -> str:
        """A share as a percentage, with at most so many decimals."""
        rounded = round(float(share), decimals + 2)
        return format_percent(rounded, locale=self.locale, decimal_quantization=False)

    def date(self, day: datetime.date) -> str:
        """A day with its month's full name."""
        return format_date(day, "long", locale=self.locale)

    def unit(self, english: str) -> str:
        """A unit of the catalog."""
        return self._tables["units"].get(english, english)

    def credit(self, english: str) -> str:
        """The sources of a background, which have semicolons between them."""
        return "; ".join(self._tables["credits"].get(source, source) for source in english.split("; "))

    def layer_title(self, layer: TitledLayer) -> str:
        """A layer's title, with its tilt or height in it."""
        title = self._tables["layers"].get(layer.kind or layer.name)
        if not title:
            return layer.title
        return title.replace("#", self.number(f"{layer.number:g}"))

    def period_title(self, period: TitledPeriod) -> str:
        """A period's name with its months, as `Period.title` is in English."""
        name, months = self.period_name(period), self.period_months(period)
        if name == months or period.name in (_YEAR, *MONTH_NAMES):
            return name
        return f"{name} ({months})"

    def period_name(self, period: TitledPeriod) -> str:
        """The shortest words for a period: its name, or its months where it goes by those."""
        own_names = {_spaced(english).casefold(): name for english, name in self.names.items()}
        own_name = own_names.get(_spaced(period.name).casefold())
        if own_name:
            return own_name
        if period.titled_by_months or period.name in MONTH_NAMES:
            return self.period_months(period)
        if period.name in (_YEAR, *_SEASONS):
            return self.say(period.name)
        return _spaced(period.name).capitalize()

    def period_months(self, period: TitledPeriod) -> str:
        """A period's months, such as "Dec–Feb"."""
        names = [self.months[month - 1] for month in period.months]
        if period.is_a_run:
            return f"{names[0]}–{names[-1]}"
        return self.listed(names)

    def degrees(self, value: float, positive: str, negative: str) -> str:
        """A latitude or longitude; `positive` and `negative` are the keys of the phrases for its two sides."""
        value = round(value, 6)
        number = self.number(f"{abs(value):g}")
        if abs(value) in (0, 180):
            return f"{number}°"
        side = positive if value > 0 else negative
        return self.line(self.say(side, degrees=number))

    def evidence(self, stations: Mapping[str, int]) -> str:
        """Such as "16 stations' temperature range", from the number of stations with each kind of evidence."""
        parts = []
        for kind, count in stations.items():
            wording = str(self.phrases.get(f"evidence.{kind}", "{stations} " + kind))
            parts.append(wording.format(stations=self.counted("stations", count)))
        words = parts[0]
        for part in parts[1:]:
            words = self.say("both", first=words, second=part)
        return words

    def listed(self, parts: Sequence[str]) -> str:
        """The parts with commas between."""
        return self.say("comma").join(parts)

    def all_of(self, parts: Sequence[str]) -> str:
        """The parts as in "a, b and c"."""
        if len(parts) < 2:
            return "".join(parts)
        return self.say("both", first=self.listed(parts[:-1]), second=parts[-1])


def languages() -> list[str]:
    """The codes of the languages that have a file."""
    return sorted(path.stem for path in LANGUAGES_FOLDER.glob("*.toml"))


def read_language(code: str) -> dict[str, Any]:
    """The content of a language's file, as it stands."""
    path = LANGUAGES_FOLDER / f"{code}.toml"
    try:
        return copy.deepcopy(_parsed(path.read_text("utf-8-sig")))
    except (tomllib.TOMLDecodeError, UnicodeDecodeError) as error:
        raise RenewmapError(f"{path} cannot be read ({error}). Mend that place, and save the file as UTF-8.") from None


@lru_cache(maxsize=4)
def _parsed(text: str) -> dict[str, Any]:
    return tomllib.loads(text)


def phrases_of(content: Mapping[str, Any]) -> dict[str, Phrase]:
    """All the phrases of a file by their keys: "station" for one of the maps, "zones.title" for one of the report."""
    phrases = dict(content.get("phrases", {}))
    if "stations" in content:
        phrases["stations"] = content["stations"]
    tables = {name: content.get(name, {}) for name in _MAP_TABLES} | content.get("report", {})
    for table, own in tables.items():
        for key, phrase in own.items():
            phrases[f"{table}.{key}"] = phrase
    return phrases


def _locale(name: str) -> Locale:
    """Babel's rules for a language; those of English for one that it does not know."""
    try:
        return Locale.parse(name.replace("-", "_"))
    except (UnknownLocaleError, ValueError):
        return Locale("en")


def _spaced(name: str) -> str:
    return name.replace("_", " ")


def _blanks_of(wording: str) -> set[str]:
    """The names in braces in a wording."""
    try:
        return {name for _, name, _, _ in string.Formatter().parse(wording) if name is not None}
    except ValueError:  # a brace without its partner
        return {wording}


def _slip_in(own: Mapping[str, Any], english: Mapping[str, Any]) -> str | None:
    """The first thing in a language's file that has not the form that it has in English."""
    for key in ("months", "compass"):
        names = own.get(key, english[key])
        if not isinstance(names, list) or len(names) != len(english[key]):
            return f"{key} must be a list of {len(english[key])} names"
    for table in ("layers", "credits", "units", "names"):
        for key, name in own.get(table, {}).items():
            if not isinstance(name, str):
                return f"{key} must be text in quotation marks"
    patterns = phrases_of(english)
    for key, phrase in phrases_of(own).items():
        slip = _slip_in_phrase(phrase, patterns.get(key, phrase))
        if slip:
            return f"{key} {slip}"
    return None


def _slip_in_phrase(phrase: Any, pattern: Any) -> str | None:
    """What is wrong with a phrase, whose English is `pattern`."""
    wordings, optional = [phrase], set()
    if isinstance(pattern, dict) and isinstance(phrase, dict):
        if "other" not in phrase:
            return "must have the plural form `other`"
        wordings = list(phrase.values())
    if isinstance(pattern, dict):
        pattern, optional = pattern["other"], {"count"}  # a form may spell its number out
    for wording in wordings:
        if not isinstance(wording, str):
            return "must be text in quotation marks"
        if _blanks_of(wording) - optional != _blanks_of(pattern) - optional:
            return f"must have the same words in braces as in English: {pattern!r}"
    return None

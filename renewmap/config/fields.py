"""The kinds of value that several configs share."""

import re
from pathlib import Path
from typing import Annotated, Any

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, ValidationInfo

_RESERVED_ON_WINDOWS = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", re.IGNORECASE)


class Settings(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False, validate_default=True, defer_build=True)


def _beside_config(path: Path, info: ValidationInfo) -> Path:
    return (info.context or {}).get("folder", Path.cwd()) / Path(str(path).replace("\\", "/")).expanduser()


def _existing(path: Path) -> Path:
    if not path.exists():
        raise ValueError(f"{path} does not exist. Paths are relative to the config file")
    return path


def _folder_name(name: str) -> str:
    if not re.fullmatch(r"\w[\w .'()-]{0,79}", name) or name[-1] in ". " or _RESERVED_ON_WINDOWS.fullmatch(name):
        raise ValueError(f"{name!r} cannot name a folder. Use letters, digits, spaces, - and _")
    return name


def _as_list(value: Any) -> Any:
    return value if isinstance(value, list | tuple) else [value]


def _words(value: Any) -> Any:
    words = value.split(",") if isinstance(value, str) else _as_list(value)
    return [word.strip().lower() if isinstance(word, str) else word for word in words]


def _in_order(span: tuple[float, float]) -> tuple[float, float]:
    if span[0] > span[1]:
        raise ValueError("give the smaller number first")
    return span


OneOrMore = BeforeValidator(_as_list)
Lower = BeforeValidator(lambda value: value.strip().lower() if isinstance(value, str) else value)
Ordered = AfterValidator(_in_order)
Words = Annotated[list[str], BeforeValidator(_words), Field(min_length=1)]
Location = Annotated[Path, AfterValidator(_beside_config)]
File = Annotated[Location, AfterValidator(_existing)]
Name = Annotated[str, AfterValidator(_folder_name)]
Positive = Annotated[float, Field(gt=0)]
NotNegative = Annotated[float, Field(ge=0)]
Fraction = Annotated[float, Field(ge=0, le=1)]
Efficiency = Annotated[float, Field(gt=0, le=1)]
Years = Annotated[tuple[int, int], Ordered]

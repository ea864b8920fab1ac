"""What a download service is: its terms, what it is given, and what it hands back."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

from renewmap.config.atlas import Atlas
from renewmap.config.background import BackgroundFile
from renewmap.config.fields import Settings
from renewmap.geo.boundary import Boundary

if TYPE_CHECKING:  # every run imports this module, and only a download needs the web's libraries
    from renewmap.sources.client import Client

MB = 1_000_000


class NotCovered(Exception):
    """The service works, but has nothing for this area. The message says so in words that follow its name."""


@dataclass(frozen=True)
class Job:
    """What one service is asked for."""

    settings: Any  # of the type `Service.settings`
    boundary: Boundary
    resolution_km: float
    folder: Path  # the service's own
    client: "Client"
    first_year: int  # of the first fetch, so that a later one asks for the same files
    for_land: bool = False  # the atlas has the built-in exclusions


@dataclass(frozen=True)
class Delivery:
    """The files that a service has brought, by the config key that each serves as."""

    summary: str
    records: Sequence[Path] = ()
    elevation: Sequence[Path] = ()
    covariates: Sequence[Path] = ()
    backgrounds: Sequence[BackgroundFile] = ()
    land_cover: Sequence[Path] = ()
    regions: Sequence[Path] = ()
    terms: str = ""  # what the notice must add for just these files


@dataclass(frozen=True)
class Order:
    """A download that has been sized but not begun."""

    expected_bytes: float  # without what is in the folder already
    collect: Callable[[], Delivery]


@dataclass(frozen=True)
class Service:
    """One entry of the registry."""

    title: str
    url: str
    licence: str
    notice: str  # what its terms want said in a publication; the report prints it
    prepare: Callable[[Job], Order]  # may ask the service, but downloads little
    check: Callable[["Client"], object]  # a small request that raises `Unavailable` unless the reply is as expected
    settings: type[Settings] = Settings
    map_credit: str = ""  # where its terms want more on a map than its title
    follows_grid: bool = False  # what it downloads depends on `resolution_km`
    follows_land: bool = False  # it downloads more for the built-in exclusions
    by_default: Callable[[Atlas], bool] = lambda config: True  # whether a config without `sources` fetches it
    only_background: bool = False  # of no use to maps from stations alone
    as_background: Mapping[str, Any] = field(default_factory=dict)  # settings of its rasters, whenever they were stored
    revision: int = 0  # raised when its files are to be made again from what is stored, which needs no request


def excludes_land(config: Atlas) -> bool:
    """Whether an atlas has the built-in exclusions, which need land cover and slopes."""
    potential = config.wanted_potential
    return potential is not None and potential.built_in_exclusions

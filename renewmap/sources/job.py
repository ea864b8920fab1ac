"""What a downloader is given."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from renewmap.geo.boundary import Boundary
from renewmap.sources.client import Client


@dataclass(frozen=True)
class Job:
    settings: Any
    boundary: Boundary
    resolution_km: float
    folder: Path
    client: Client
    progress: Callable[[str, float], None]
    first_year: int  # of the first fetch, so that a later one asks for the same files

"""Downloading from services that are slow, busy or wrong."""

import os
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import requests

from renewmap import __version__
from renewmap.errors import RenewmapError
from renewmap.files import write_text

MIRROR_VARIABLE = "RENEWMAP_MIRROR"
_MOST_BYTES = 1_000_000_000
_LONGEST_WAIT_S = 120
_ABSENCE_LASTS_S = 30 * 86400  # a missing year may yet be published
_MOST_FAILURES = 3


class Unavailable(RenewmapError):
    """A download failed, though it may work later."""


def service_url(name: str, usual: str) -> str:
    mirror = os.environ.get(MIRROR_VARIABLE)
    return f"{mirror.rstrip('/')}/{name}" if mirror else usual


@dataclass
class Client:
    attempts: int = 5
    first_wait_s: float = 1.0
    timeout_s: float = 60.0
    failures: list[str] = field(default_factory=list)
    session: requests.Session = field(default_factory=requests.Session)
    _failures_in_a_row: int = 0

    def get(
        self,
        url: str,
        is_sound: Callable[[bytes], bool],
        params: Mapping[str, Any] | None = None,
        headers: Mapping[str, str] | None = None,
    ) -> bytes | None:
        """None if there is no such file. `is_sound` tells the real thing from an error page or a cut reply."""
        headers = {"User-Agent": f"renewmap/{__version__}", **(headers or {})}
        problem, wait = "", 0.0
        for attempt in range(self.attempts):
            time.sleep(min(wait, _LONGEST_WAIT_S))
            wait = self.first_wait_s * 2**attempt
            try:
                with self.session.get(
                    url, params=params, headers=headers, timeout=self.timeout_s, stream=True
                ) as reply:
                    if reply.status_code == 404:
                        return None
                    if reply.ok and is_sound(content := _content(reply)):
                        return content
                    problem = (
                        "the reply is empty, cut short or not the data" if reply.ok else f"status {reply.status_code}"
                    )
                    if 400 <= reply.status_code < 500 and reply.status_code not in (408, 429):
                        raise Unavailable(
                            f"{url} refuses the request ({problem}: {' '.join(reply.text.split())[:200]})"
                        )
                    asked = reply.headers.get("Retry-After", "")
                    wait = max(wait, int(asked) if asked.isdigit() else 0)
            except requests.exceptions.SSLError:
                raise Unavailable(
                    f"{url}: its TLS certificate cannot be verified. Behind a company proxy, set REQUESTS_CA_BUNDLE"
                ) from None
            except requests.RequestException as error:
                problem = "it timed out" if isinstance(error, requests.Timeout) else "the connection failed or was cut"
        raise Unavailable(f"{url}: {problem}, after {self.attempts} tries")

    def cached(self, path: Path, obtain: Callable[[], bool]) -> bool:
        """Whether `path` exists once `obtain` has tried. One failure is noted; several in a row stop the source."""
        absent = path.with_name(f"{path.name}.absent")
        if path.exists() or (absent.exists() and time.time() - absent.stat().st_mtime < _ABSENCE_LASTS_S):
            return path.exists()
        try:
            if not obtain():
                write_text(absent, "The service has no such file.\n")
        except Unavailable as error:
            self._failures_in_a_row += 1
            if self._failures_in_a_row >= _MOST_FAILURES:
                self._failures_in_a_row = 0
                raise
            self.failures.append(str(error))
        else:
            self._failures_in_a_row = 0
        return path.exists()


def _content(reply: requests.Response) -> bytes:
    content = bytearray()
    for block in reply.iter_content(2**20):
        content += block
        if len(content) > _MOST_BYTES:
            raise Unavailable(f"{reply.url} sends over {_MOST_BYTES / 1e9:g} GB, which is not the expected file")
    return bytes(content)

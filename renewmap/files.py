"""Writing files so that a reader never meets half of one."""

import hashlib
import json
import os
import shutil
import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from renewmap.words.notes import Note, restored

PARTIAL = ".renewmap-part"
_ROWS_A_LINE = 1000
_WAITS_BEFORE_RETRY = (0.05, 0.1, 0.25, 0.6)  # seconds
# What GDAL, QGIS, ArcGIS and SQLite keep beside a file, by its suffix: statistics, overviews, masks and journals.
# They hold the old file's values, and readers would take them for the new one's.
_GDAL_SIDECARS = ("{name}.aux.xml", "{name}.ovr", "{name}.ovr.aux.xml", "{name}.msk", "{name}.msk.ovr", "{name}.aux")
_SIDECARS = {
    ".tif": (*_GDAL_SIDECARS, "{stem}.aux", "{stem}.rrd"),
    ".nc": _GDAL_SIDECARS,
    ".png": _GDAL_SIDECARS,
    ".gpkg": ("{name}.aux.xml", "{name}-wal", "{name}-shm", "{name}-journal"),
}


@contextmanager
def atomic(path: Path) -> Iterator[Path]:
    """Yield a temporary path beside `path`, which takes the final name only if the block succeeds."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = _partial(path)
    try:
        yield partial
        _remove_sidecars(path)
        _replace(partial, path)
    finally:
        partial.unlink(missing_ok=True)


@contextmanager
def atomic_folder(path: Path) -> Iterator[Path]:
    """Yield an empty folder beside `path`, which takes the final name only if the block succeeds."""
    partial = _partial(path)
    partial.mkdir(parents=True)
    try:
        yield partial
        shutil.rmtree(path, ignore_errors=True)
        _replace(partial, path)
    finally:
        shutil.rmtree(partial, ignore_errors=True)


def remove(path: Path) -> None:
    """Delete a file if it is there, and what other programs keep beside it."""
    path.unlink(missing_ok=True)
    _remove_sidecars(path)


def write_text(path: Path, text: str) -> None:
    """Write UTF-8 with Unix line ends."""
    with atomic(path) as partial:
        partial.write_text(text, encoding="utf-8", newline="\n")


def write_json(path: Path, content: Any, indent: int | None = 1) -> None:
    """Write plain data, which may hold paths, arrays and notes."""
    write_text(path, json.dumps(content, indent=indent, ensure_ascii=False, default=_plain) + "\n")


def read_json(path: Path) -> Any:
    """Read what `write_json` wrote."""
    return json.loads(path.read_text(encoding="utf-8"), object_hook=restored)


def write_json_rows(path: Path, rows: Sequence[Sequence[Any]]) -> None:
    """Write a long table as one JSON list of some rows on each line, so that it can be read in parts."""
    parts = (rows[start : start + _ROWS_A_LINE] for start in range(0, len(rows), _ROWS_A_LINE))
    lines = [json.dumps(part, ensure_ascii=False, default=_plain) for part in parts]
    write_text(path, "\n".join(lines) + "\n")


def read_json_rows(path: Path) -> Iterator[list[Any]]:
    """Read what `write_json_rows` wrote. Equal texts share their memory."""
    with path.open(encoding="utf-8") as file:
        for line in filter(str.strip, file):
            for row in json.loads(line, object_hook=restored):
                yield [sys.intern(cell) if isinstance(cell, str) else cell for cell in row]


def digest(*content: Any) -> str:
    """A short key that changes when the content does."""
    return hashlib.sha256(json.dumps(content, sort_keys=True, default=_plain).encode()).hexdigest()[:20]


def checksum(path: Path) -> str:
    """The SHA-256 of a file."""
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _partial(path: Path) -> Path:
    return path.with_name(f".{path.name}.{os.getpid()}{PARTIAL}")


def _replace(partial: Path, path: Path) -> None:
    """Give a file its final name. On Windows, a virus scanner or an indexer can block that for a moment."""
    for seconds in _WAITS_BEFORE_RETRY:
        try:
            partial.replace(path)
            return
        except PermissionError:
            time.sleep(seconds)
    partial.replace(path)


def _remove_sidecars(path: Path) -> None:
    for pattern in _SIDECARS.get(path.suffix, ()):
        path.with_name(pattern.format(name=path.name, stem=path.stem)).unlink(missing_ok=True)


def _plain(value: Any) -> Any:
    if isinstance(value, Path):
        return str(value)
    if isinstance(value, Note):
        return value.as_plain()
    return value.tolist()

"""Reading parts of a large file on a server, by range requests."""

import io
import re
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from http import HTTPStatus
from typing import IO, Any

import numpy as np
import rasterio
import requests

from renewmap.geo.bundle import Box
from renewmap.sources.client import Client, Refused, Unavailable, Unsound

TIFF, ZIP = (b"II*\0", b"MM\0*", b"II+\0", b"MM\0+"), (b"PK\x03\x04",)  # how such files begin
_LEAST_BYTES = 16_384  # of one request, since readers ask for a header's fields one by one
_KEPT_PARTS = 4
_UNENCODED = {"Accept-Encoding": "identity"}  # ranges count the bytes as they are stored


class RemoteFile:
    """A file on a server. Where the server takes no ranges, the first read brings all of it."""

    def __init__(self, client: Client, url: str) -> None:
        self.client, self.url = client, url
        self.size = 0
        self.takes_ranges = True
        self._location = url  # after redirects
        self._parts: dict[int, bytes] = {}  # the latest, by their first byte
        self._copy: IO[bytes] | None = None

    @classmethod
    def find(cls, client: Client, url: str, signatures: tuple[bytes, ...]) -> "RemoteFile | None":
        """The file, or None if there is none. It must begin with one of `signatures`."""
        file = cls(client, url)
        try:
            return client.request(url, partial(file._meet, signatures), headers=_range(0, _LEAST_BYTES))
        except Refused as refusal:
            if refusal.may_mean_no_file:
                return None
            raise

    def read(self, start: int, count: int) -> bytes:
        """`count` bytes from `start`, or as many as there are."""
        if not self.takes_ranges:
            copy = self._whole()
            copy.seek(start)
            return copy.read(count)
        count = min(count, self.size - start)
        if count <= 0:
            return b""
        for first, part in self._parts.items():
            if first <= start and start + count <= first + len(part):
                return part[start - first : start - first + count]
        part = self._download(start, min(max(count, _LEAST_BYTES), self.size - start))
        self._parts = dict([*self._parts.items(), (start, part)][-_KEPT_PARTS:])
        return part[:count]

    def close(self) -> None:
        """Delete the copy, if one was made."""
        if self._copy:
            self._copy.close()

    def _meet(self, signatures: tuple[bytes, ...], reply: requests.Response) -> "RemoteFile":
        start = next(self.client.line.blocks(reply), b"")
        if not start.startswith(signatures):
            raise Unsound
        total = re.search(r"/(\d+)$", reply.headers.get("Content-Range", ""))
        self.takes_ranges = bool(total)
        self.size = int(total[1] if total else reply.headers.get("Content-Length", 0))
        self._location, self._parts = reply.url, {0: start}
        return self

    def _download(self, start: int, count: int) -> bytes:
        def receive(reply: requests.Response) -> bytes:
            if reply.status_code != HTTPStatus.PARTIAL_CONTENT:
                raise Unsound
            content = self.client.body(reply)
            if len(content) != count or not reply.headers.get("Content-Range", "").endswith(f"/{self.size}"):
                raise Unsound
            self._location = reply.url
            return content

        try:
            content = self.client.request(self._location, receive, headers=_range(start, count))
        except Refused:  # a signed address lasts only minutes, and the first address gives a new one
            content = self.client.request(self.url, receive, headers=_range(start, count))
        if content is None:
            raise Unavailable(f"{self.url} went away while it was being read")
        return content

    def _whole(self) -> IO[bytes]:
        def receive(reply: requests.Response) -> IO[bytes]:
            copy = tempfile.TemporaryFile()  # noqa: SIM115
            try:
                copy.writelines(self.client.line.blocks(reply))
            except BaseException:
                copy.close()
                raise
            self.size = copy.tell()
            return copy

        self._copy = self._copy or self.client.request(self.url, receive, headers=_UNENCODED)
        if self._copy is None:
            raise Unavailable(f"{self.url} went away while it was being read")
        return self._copy


class Reader(io.RawIOBase):
    """A position in a remote file, for libraries that read from a file object."""

    def __init__(self, file: RemoteFile) -> None:
        self.file, self.position = file, 0
        if not file.size:  # the server did not say
            file.read(0, 1)

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return True

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        self.position = offset + {io.SEEK_SET: 0, io.SEEK_CUR: self.position, io.SEEK_END: self.file.size}[whence]
        return self.position

    def read(self, size: int | None = -1) -> bytes:
        content = self.file.read(self.position, self.file.size if size is None or size < 0 else size)
        self.position += len(content)
        return content


class _GdalReader(Reader):
    """An error cannot pass through GDAL, so it is kept for the caller and GDAL sees the file end."""

    def __init__(self, file: RemoteFile, errors: list[Exception]) -> None:
        super().__init__(file)
        self.errors = errors

    def read(self, size: int | None = -1) -> bytes:
        try:
            return b"" if self.errors else super().read(size)
        except Exception as error:
            self.errors.append(error)
            return b""


@contextmanager
def open_raster(file: RemoteFile) -> Iterator[Any]:
    """A remote GeoTIFF as a rasterio dataset. Only the tiles that are read are downloaded."""
    name = "remote.tif"
    errors: list[Exception] = []

    def opener(path: str, mode: str = "rb") -> Reader:
        if path != name:  # GDAL looks for side files
            raise FileNotFoundError(path)
        return _GdalReader(file, errors)

    try:
        with rasterio.open(name, driver="GTiff", opener=opener) as raster:
            yield raster
    except rasterio.errors.RasterioError as error:
        errors.append(Unavailable(f"{file.url} is not a sound GeoTIFF ({error})"))
    finally:
        file.close()
    if errors:
        raise errors[0]


def check_dead_sea_tile(file: RemoteFile | None, bounds: Box, service_url: str) -> None:
    """Raise `Unavailable` unless a service's tile of the Dead Sea was found, and covers these bounds."""
    if file is None:
        raise Unavailable(f"{service_url} lacks the tile of the Dead Sea, so it may have moved")
    with open_raster(file) as tile:
        if not np.allclose(tile.bounds, bounds, atol=0.01):
            raise Unavailable(f"{file.url} does not cover the ground that it is named for")


def _range(start: int, count: int) -> dict[str, str]:
    return _UNENCODED | {"Range": f"bytes={start}-{start + count - 1}"}

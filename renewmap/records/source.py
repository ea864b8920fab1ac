"""One input file: unpacked, measured against the limits and decoded."""

import codecs
import gzip
import io
import re
import zlib
from collections.abc import Iterator
from functools import cached_property
from pathlib import Path
from typing import IO, Any

from renewmap.config.records import RecordFile
from renewmap.constants import MAX_ROWS, MAX_UNPACKED_BYTES
from renewmap.errors import RenewmapError
from renewmap.records.log import Log

_HEAD_BYTES, _BLOCK_BYTES = 262_144, 4_194_304
_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_BOMS = {codecs.BOM_UTF32_LE: "utf-32", codecs.BOM_UTF16_LE: "utf-16", codecs.BOM_UTF16_BE: "utf-16"}
_USUAL_LATIN = set("éèêàâçôöüäñáíóúïîÉ°²µ’–—×ßãõøåæ\xa0")
_STRAY_BYTES = "renewmap.cp1252"  # what an older editor typed into a UTF-8 file


def _as_cp1252(error: Any) -> tuple[str, int]:
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error(_STRAY_BYTES, _as_cp1252)


class Source:
    def __init__(self, path: Path, settings: RecordFile, log: Log) -> None:
        self.path, self.settings, self.log, self.name = path, settings, log, path.name
        self.stem = Path(path.name.removesuffix(".gz")).stem
        self.size = 0
        try:
            with self.bytes() as file:
                self.start = file.read(_HEAD_BYTES)
        except (OSError, EOFError, zlib.error) as error:
            raise self.error(f"it cannot be read ({error}). Close it in other programs, or get a fresh copy.") from None
        self.is_workbook = self.start.startswith(_WORKBOOKS)
        if not self.start.removeprefix(codecs.BOM_UTF8).strip():
            raise self.error("the file is empty. Remove it from the list, or save it again.")

    def error(self, message: str, line: int | None = None) -> RenewmapError:
        return RenewmapError(f"{self.path}{f', line {line}' if line else ''}: {message}")

    def bytes(self) -> Any:
        with self.path.open("rb") as file:
            packed = file.read(2) == b"\x1f\x8b"
        return gzip.open(self.path) if packed else self.path.open("rb")

    def text(self) -> IO[str]:
        return io.TextIOWrapper(self.bytes(), self.encoding, _STRAY_BYTES if self.encoding == "utf-8-sig" else "strict")

    @cached_property
    def head(self) -> str:
        """The first lines, by which a format is recognised."""
        if self.is_workbook:
            return ""
        with self.text() as file:
            head = file.read(_HEAD_BYTES)
        if re.search(r"[\x00-\x08\x0e-\x19]", head):
            raise self.error("this is a binary file, not a table. Save the records as CSV or .xlsx.")
        return head

    @cached_property
    def encoding(self) -> str:
        """Found in one pass over the file, which also enforces the limits."""
        told = self.settings.encoding
        marked = next((name for bom, name in _BOMS.items() if self.start.startswith(bom)), None)
        if not marked and self.start[:400].count(0) > len(self.start[:400]) / 4:
            marked = "utf-16-le" if self.start[1:400:2].count(0) > self.start[:400:2].count(0) else "utf-16-be"
        name = marked or ("utf-8-sig" if not told or self.start.startswith(codecs.BOM_UTF8) else told)
        try:
            decoder = codecs.getincrementaldecoder(name)()
        except LookupError:
            raise self.error(f"`encoding: {told}` is not an encoding. Use a name such as utf-8 or cp1256.") from None
        foreign = b""
        for block in self._blocks():
            try:
                foreign or decoder.decode(block)
            except UnicodeError:
                foreign = block
        if not foreign:
            return name
        if marked or told or b"\0" in foreign:
            raise self.error(
                f"this is a binary file, or not text in {name}. Save it as CSV in UTF-8, or set `encoding`."
            )
        kept = foreign.decode("utf-8", "replace")
        if len(re.findall("[^\0-\x7f\ufffd]", kept)) > 2 * kept.count("\ufffd"):
            self.log.note("UTF-8 with some stray letters, which are read as cp1252.", self.name)
            return name
        guess = _code_page(foreign)
        self.log.note(f"not UTF-8, so read as {guess}. If names look wrong, set `encoding`.", self.name)
        return guess

    def _blocks(self) -> Iterator[Any]:
        rows = 0
        too_big = self.path.stat().st_size > MAX_UNPACKED_BYTES
        with self.bytes() as file:
            while block := file.read(_BLOCK_BYTES):
                self.size, rows = self.size + len(block), rows + block.count(b"\n")
                if too_big or self.size > MAX_UNPACKED_BYTES or rows > MAX_ROWS:
                    raise self.error(
                        f"it is over the limit of {MAX_ROWS:,} rows or {MAX_UNPACKED_BYTES / 1e9:g} GB unpacked. "
                        "Split it by station or year."
                    )
                yield block


def _code_page(raw: bytes) -> str:
    """Detection libraries misjudge a few names among thousands of digits, so this looks at the names alone."""
    runs = re.findall(rb"[\x80-\xff]+", raw)
    long_runs = [run for run in runs if len(run) >= 3]
    if 2 * sum(map(len, long_runs)) > sum(map(len, runs)):
        capitalised = sum(bool(re.fullmatch(rb"[\xc0-\xdf][\xe0-\xff]{3,}", run)) for run in long_runs)
        return "cp1251" if capitalised > 0.7 * len(long_runs) else "cp1256"
    letters = b"".join(runs)

    def familiar(page: str) -> float:
        text = letters.decode(page, "replace")
        return -1 if "\ufffd" in text else sum(letter in _USUAL_LATIN for letter in text)

    return max(("cp1252", "cp1256", "mac_roman", "cp850"), key=familiar)

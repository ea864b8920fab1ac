"""Writing a PNG file.

Pillow tries several filters on every row, which is slow and saves nothing on a map's flat colours.
"""

import struct

import numpy as np
from isal import isal_zlib
from PIL import Image

_SIGNATURE = b"\x89PNG\r\n\x1a\n"
_BITS, _TRUE_COLOUR, _NO_FILTER, _IN_METRES = 8, 2, 0, 1
_METRES_PER_INCH = 0.0254
_STRIP_ROWS = 64  # so few stay in the processor's cache, which makes packing three times faster


def png_of(pixels: np.ndarray, dpi: int) -> bytes:
    """The file for rows of red, green, blue and opacity, without the opacity."""
    height, width, _ = pixels.shape
    packer = isal_zlib.compressobj()
    packed = [packer.compress(_scanlines(pixels[top : top + _STRIP_ROWS])) for top in range(0, height, _STRIP_ROWS)]
    per_metre = round(dpi / _METRES_PER_INCH)
    chunks = {
        b"IHDR": struct.pack(">IIBB3x", width, height, _BITS, _TRUE_COLOUR),
        b"pHYs": struct.pack(">IIB", per_metre, per_metre, _IN_METRES),
        b"IDAT": b"".join([*packed, packer.flush()]),
        b"IEND": b"",
    }
    parts = [_SIGNATURE]
    for kind, content in chunks.items():
        check = isal_zlib.crc32(content, isal_zlib.crc32(kind))
        parts += [struct.pack(">I", len(content)), kind, content, struct.pack(">I", check)]
    return b"".join(parts)


def _scanlines(pixels: np.ndarray) -> memoryview:
    """Rows as PNG stores them: the number of a filter, and then the red, green and blue of each pixel."""
    height, width, _ = pixels.shape
    image = Image.frombuffer("RGBX", (width, height), pixels, "raw", "RGBX", 0, 1)
    rows = np.empty((height, 1 + 3 * width), np.uint8)
    rows[:, 0] = _NO_FILTER
    rows[:, 1:] = np.frombuffer(image.tobytes("raw", "RGB"), np.uint8).reshape(height, -1)
    return rows.data

"""How a worker holds its memory. Only glibc, the C library of most Linux systems, can be told."""

import ctypes
import gc
import platform
from functools import cache

# The numbers of mallopt's settings, from malloc.h.
_TRIM_THRESHOLD, _MMAP_THRESHOLD = -1, -3
_REUSED_BYTES = 32 * 2**20


def reuse_memory() -> None:
    """Keep freed arrays' memory for the next ones. The system is slow to hand out fresh pages."""
    if glibc := _glibc():
        glibc.mallopt(_MMAP_THRESHOLD, _REUSED_BYTES)
        glibc.mallopt(_TRIM_THRESHOLD, 2 * _REUSED_BYTES)


def give_back_memory() -> None:
    """Return what a large job has left behind, so that it is not added to the next job's."""
    gc.collect()
    if glibc := _glibc():
        glibc.malloc_trim(0)


@cache
def _glibc() -> ctypes.CDLL | None:
    name, _ = platform.libc_ver()
    if name != "glibc":
        return None
    return ctypes.CDLL(None)

"""Importing this module gets a worker ready: it loads the libraries that nearly every atlas needs."""

import atexit
import os

from renewmap.pipeline.workers import import_for_good, prepare_worker

_MODULES = (".grid", ".ingest", ".derive", ".validate", ".land", ".draw", ".export", ".page", "pvlib")

atexit.register(os._exit, 0)  # taking the libraries down is slow, and the command waits for it
prepare_worker()
for name in _MODULES:
    import_for_good(name)

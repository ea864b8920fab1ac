"""Importing this module gets a worker ready: it loads the libraries that nearly every atlas needs."""

from renewmap.pipeline.workers import import_for_good

_MODULES = (".grid", ".ingest", ".derive", ".validate", ".land", ".draw", ".export", ".page", "pvlib")

for name in _MODULES:
    import_for_good(name)

"""Importing this module gets a worker ready: it loads the libraries that the first steps need."""

from renewmap.pipeline.workers import import_for_good

_MODULES = (".grid", ".ingest", ".derive", ".validate", ".land", "pvlib")

for name in _MODULES:
    import_for_good(name)

"""What identifies the program that makes the results.

Snakemake does not notice changes to imported code or to libraries, and an install from git keeps its version number.
"""

import importlib.metadata
import os
from functools import cache
from pathlib import Path

import pyproj
import shapely

from renewmap import __version__
from renewmap.constants import BUNDLE
from renewmap.files import checksum, digest

# The dependencies that can change a result. A test holds this list against pyproject.toml.
LIBRARIES = (
    "babel",
    "contourpy",
    "exactextract",
    "geopandas",
    "h5py",
    "isal",
    "jinja2",
    "matplotlib",
    "netcdf4",
    "numpy",
    "openpyxl",
    "pandas",
    "pillow",
    "pvlib",
    "pykrige",
    "pyogrio",
    "pyproj",
    "python-docx",
    "rasterio",
    "scipy",
    "shapely",
    "windpowerlib",
    "xarray",
    "xlrd",
    "xlsxwriter",
)
_PACKAGE = Path(__file__).resolve().parents[1]


@cache
def library_versions() -> dict[str, str]:
    """The versions of the libraries that decide results."""
    versions = {name: _version_of(name) for name in LIBRARIES}
    return versions | {"GEOS": shapely.geos_version_string, "PROJ": pyproj.proj_version_str}


@cache
def program_key() -> str:
    """A key that changes with the package's code, templates and data."""
    return digest(__version__, [checksum(file) for file in own_files()])


def own_files() -> list[Path]:
    """Every file of the package and of its bundled data."""
    paths = set()
    for top in (_PACKAGE, BUNDLE / "data"):
        for directory, subfolders, names in os.walk(top):
            if "__pycache__" in subfolders:
                subfolders.remove("__pycache__")
            paths |= {Path(directory, name) for name in names}
    return sorted(paths)


def _version_of(name: str) -> str:
    try:
        return importlib.metadata.version(name)
    except importlib.metadata.PackageNotFoundError:  # some system packages leave no record
        return "unknown"

"""A solar and wind atlas of any country, from weather-station records.

The Python interface is what `renewmap.interpolate`, `renewmap.solar` and `renewmap.wind` list in `__all__`,
and `RenewmapError`. Every other module is internal.
"""

from renewmap.errors import RenewmapError

__version__ = "0.1.0"
__all__ = ["RenewmapError", "__version__"]

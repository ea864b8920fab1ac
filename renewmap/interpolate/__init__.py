"""Fit values at stations and predict them anywhere. Knows nothing of energy or files."""

from renewmap.interpolate._idw import IDW
from renewmap.interpolate._kriging import Kriging
from renewmap.interpolate._ordinary import OrdinaryKriging

__all__ = ["IDW", "Kriging", "OrdinaryKriging"]

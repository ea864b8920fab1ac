"""The kriging equations, factored once and then applied to blocks of places that fit in the processor's cache."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Protocol

import numpy as np
from scipy.linalg import lapack

_CACHE_ENTRIES = 200_000
_SINGLE_FROM_ENTRIES = 1_000_000  # smaller jobs gain nothing from single precision
_SINGLE_TOLERANCE = 1e-3  # of the field's standard deviation


class Covariance(Protocol):
    allows_single: bool

    @property
    def sill(self) -> float:
        """A place's variance."""

    def between(self, a: np.ndarray, b: np.ndarray, dtype: type) -> np.ndarray: ...


@dataclass(frozen=True)
class Design:
    """Places as a covariance sees them: coordinates, and trend terms scaled by their prior deviations."""

    points: np.ndarray
    trend: np.ndarray

    def __getitem__(self, rows: slice | np.ndarray) -> "Design":
        return Design(self.points[rows], self.trend[rows])


def cache_blocks(places: int, stations: int) -> Iterator[slice]:
    size = max(256, _CACHE_ENTRIES // stations)
    return (slice(start, start + size) for start in range(0, places, size))


def inverse_factor(matrix: np.ndarray) -> np.ndarray:
    """L⁻¹ of the Cholesky factor, with the least jitter on the diagonal that makes the matrix definite."""
    for jitter in (0, *10.0 ** np.arange(-12, 3)):
        factor, failed = lapack.dpotrf(
            matrix + jitter * matrix[0, 0] * np.eye(len(matrix)) if jitter else matrix, lower=1
        )
        if not failed:
            return lapack.dtrtri(factor, lower=1, overwrite_c=1)[0]
    raise np.linalg.LinAlgError("the covariance matrix is not finite")


class Solver:
    """Kriging with an unknown mean and trend terms whose coefficients have a standard normal prior.

    The variance is that of the first column's unit scale: it does not depend on the values.
    """

    def __init__(self, covariance: Covariance, design: Design, noise: np.ndarray, values: np.ndarray) -> None:
        self.covariance, self.points, self.values, self.noise = covariance, design.points, values, noise
        matrix = covariance.between(self.points, self.points, np.float64)
        matrix[np.diag_indices_from(matrix)] = covariance.sill + noise
        self.whiten = inverse_factor(matrix)
        terms = self.whiten @ _with_constant(design.trend)
        prior = np.diag([0.0] + [1.0] * design.trend.shape[1])
        self.coefficient_variance = np.linalg.inv(terms.T @ terms + prior)
        white = self.whiten @ values
        self.coefficients = self.coefficient_variance @ terms.T @ white
        self.weights = self.whiten.T @ (white - terms @ self.coefficients)
        self.term_weights = self.whiten.T @ terms
        rounding = np.finfo(np.float32).eps * max(
            np.abs(self.weights).sum(axis=0).max(), np.abs(self.whiten).max() ** 2
        )
        self.single = covariance.allows_single and rounding < _SINGLE_TOLERANCE

    def predict(self, design: Design, with_variance: bool) -> tuple[np.ndarray, np.ndarray]:
        places, (stations, columns) = len(design.points), self.weights.shape
        dtype = np.float32 if self.single and places * stations > _SINGLE_FROM_ENTRIES else np.float64
        weights = np.hstack([self.weights, self.term_weights] if with_variance else [self.weights]).astype(dtype)
        # Two products that skip the upper right quarter, which is zero.
        half = stations // 2
        upper, lower = (part.astype(dtype) for part in (self.whiten[:half, :half], self.whiten[half:]))
        sums, explained = np.empty((weights.shape[1], places), dtype), np.zeros(places)
        for block in cache_blocks(places, stations):
            between = self.covariance.between(self.points, design.points[block], dtype)
            sums[:, block] = weights.T @ between
            if with_variance:
                for white in (upper @ between[:half], lower @ between):
                    explained[block] += np.einsum("ij,ij->j", white, white)
        terms = _with_constant(design.trend)
        mean = terms @ self.coefficients + sums[:columns].T
        if not with_variance:
            return mean, explained
        unmatched = terms - sums[columns:].T
        of_trend = np.einsum("ij,ij->i", unmatched @ self.coefficient_variance, unmatched)
        return mean, np.maximum(self.covariance.sill - explained + of_trend, 0)

    def leave_one_out(self, rows: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """In closed form (Dubrule 1983). The variance is without the station's own noise, as in `predict`."""
        terms = self.term_weights[rows]
        precision = (self.whiten[:, rows] ** 2).sum(axis=0) - ((terms @ self.coefficient_variance) * terms).sum(axis=1)
        return self.values[rows] - self.weights[rows] / precision[:, None], np.maximum(
            1 / precision - self.noise[rows], 0
        )


def _with_constant(trend: np.ndarray) -> np.ndarray:
    return np.column_stack([np.ones(len(trend)), trend])

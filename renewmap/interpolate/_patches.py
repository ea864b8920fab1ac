"""Kriging for many stations: overlapping local solvers, blended so that no seam shows."""

from collections.abc import Iterator

import numpy as np

from renewmap.interpolate._solver import Covariance, Design, Solver

MOST_FOR_ONE_SOLVER = 1000
_CORE, _PATCH = 128, 384  # stations that a patch is for, and that it uses
_BLEND = 0.15  # half the width of the blended zone, as a share of the narrower side


def solver_for(covariance: Covariance, design: Design, noise: np.ndarray, values: np.ndarray) -> "Solver | Patches":
    kind = Solver if len(values) <= MOST_FOR_ONE_SOLVER else Patches
    return kind(covariance, design, noise, values)


def compact_groups(points: np.ndarray, most: int) -> list[np.ndarray]:
    """Rows in groups of neighbours."""
    return [rows for rows, _ in _leaves(points, np.arange(len(points)), most, ())]


class Patches:
    """A partition of unity: each cut of a k-d tree hands over smoothly from one side to the other."""

    def __init__(self, covariance: Covariance, design: Design, noise: np.ndarray, values: np.ndarray) -> None:
        self.points, self.columns = design.points[:, :3], values.shape[1]
        self.patches = []
        for core, cuts in _leaves(self.points, np.arange(len(values)), _CORE, ()):
            low, high = self.points[core].min(axis=0), self.points[core].max(axis=0)
            away = np.linalg.norm(self.points - self.points.clip(low, high), axis=1)
            away[core] = -1
            rows = np.sort(np.argsort(away, kind="stable")[:_PATCH])
            self.patches.append((cuts, core, rows, Solver(covariance, design[rows], noise[rows], values[rows])))

    def predict(self, design: Design, with_variance: bool) -> tuple[np.ndarray, np.ndarray]:
        places = len(design.points)
        mean, variance = np.zeros((places, self.columns)), np.zeros(places)
        for cuts, _, _, solver in self.patches:
            rows, share = np.arange(places), np.ones(places)
            for axis, position, width in cuts:
                ramp = np.clip((design.points[rows, axis] - position) / width / 2 + 0.5, 0, 1)
                share = share * ramp**2 * (3 - 2 * ramp)
                rows, share = rows[share > 0], share[share > 0]
            if rows.size:
                local_mean, local_variance = solver.predict(design[rows], with_variance)
                mean[rows] += share[:, None] * local_mean
                variance[rows] += share * local_variance
        mean[np.isnan(design.points).any(axis=1)] = np.nan
        return mean, variance

    def leave_one_out(self, rows: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        mean, variance = np.empty((len(self.points), self.columns)), np.empty(len(self.points))
        for _, core, used, solver in self.patches:
            mean[core], variance[core] = solver.leave_one_out(np.searchsorted(used, core))
        return mean[rows], variance[rows]


Cuts = tuple[tuple[int, float, float], ...]  # axis, position, and a half-width whose sign points into the patch


def _leaves(points: np.ndarray, rows: np.ndarray, most: int, cuts: Cuts) -> Iterator[tuple[np.ndarray, Cuts]]:
    if len(rows) <= most:
        yield rows, cuts
        return
    axis = int(points[rows].std(axis=0).argmax())
    rows = rows[np.argsort(points[rows, axis], kind="stable")]
    along, middle = points[rows, axis], len(rows) // 2
    # As wide as suits the final patches, not this cut's whole span.
    width = max(_BLEND * min(along[middle] - along[0], along[-1] - along[middle]) * (2 * most / len(rows)) ** 0.5, 1e-9)
    yield from _leaves(points, rows[:middle], most, (*cuts, (axis, along[middle], -width)))
    yield from _leaves(points, rows[middle:], most, (*cuts, (axis, along[middle], width)))

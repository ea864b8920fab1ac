"""The Gaussian process by which stations correct a background, each as far as its own errors allow.

A reading is the background's error at its place, plus the errors of its kind of station (which neighbours share),
plus the weather of its years, plus an error of its own. Only the first is taken into the map.
"""

import hashlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy import linalg

from renewmap.background.fitted import KM_PER_METRE_OF_HEIGHT, LOCAL_KM, REGIONAL_KM, Spread
from renewmap.background.world import Places
from renewmap.sphere import cartesian, separation
from renewmap.surfaces.lattice import WIDEST_CELL_KM, Lattice, lattice_around

_MOST_READINGS = 1000  # more are averaged with their neighbours
_BLOCK_ENTRIES = 100_000  # of one matrix of places by readings, so that it stays in the processor's cache
_LEAST_BLOCK = 256  # places
_WILD = 3.0  # standard errors by which a reading may miss the others before it counts for less
_ROUNDS = 14
_ROUNDS_FOR_WILD = 2  # these come first, or several wild readings would pass for a wide scatter
# The rounds are slow with many stations, and several steps fit the same readings. So their outcome is remembered.
_RESCALED: dict[tuple, tuple[np.ndarray, np.ndarray]] = {}
_MOST_REMEMBERED = 64


class Groups(NamedTuple):
    """A figure for each group of variances that the stations may rescale."""

    shared: float  # the background's error over the whole area
    regional: float
    local: float  # with what each place has of its own
    biases: float  # what all stations of one kind share
    kinds: float  # what neighbours of one kind share
    own: float  # each reading's noise


class Rescaling(NamedTuple):
    """How far the stations may change the variances that the world's records gave."""

    trust_in_world: Groups  # the number of readings that the world's variance counts for
    least: Groups  # the lowest factor on it


# A whole country can be wrong together, so good stations that agree overrule the world's small shared error.
# A network's bias never shrinks, since stations that agree with each other may still be wrong together.
USUAL = Rescaling(
    trust_in_world=Groups(shared=2, regional=12, local=8, biases=1, kinds=2, own=2),
    least=Groups(shared=1, regional=0.6, local=0.5, biases=1, kinds=1, own=0.1),
)
# Covariates may explain what passed for noise.
WITH_COVARIATES = Rescaling(
    trust_in_world=Groups(shared=2, regional=12, local=0.5, biases=1, kinds=0.2, own=0.2),
    least=Groups(shared=1, regional=0.6, local=0.02, biases=1, kinds=0.02, own=0.02),
)
_UNCHANGED = Groups(shared=1, regional=1, local=1, biases=1, kinds=1, own=1)


def points_of(lon: np.ndarray, lat: np.ndarray, elevation: np.ndarray) -> np.ndarray:
    """Places as points whose distances in km include their difference in height."""
    return np.column_stack([cartesian(lon, lat), KM_PER_METRE_OF_HEIGHT * elevation])


def correlations(points: np.ndarray, others: np.ndarray, dtype: type = np.float64) -> tuple[np.ndarray, np.ndarray]:
    """The regional and the local correlation of each pair."""
    middle = others.mean(axis=0)
    km: np.ndarray = separation(points - middle, others - middle).astype(dtype, copy=False)
    return np.exp(km * (-1 / REGIONAL_KM)), np.exp(km * (-1 / LOCAL_KM))


class Where:
    """Some places, and the points at which the process is worked out for them. Small cells share a lattice's nodes."""

    def __init__(self, places: Places) -> None:
        self._places = places

    @cached_property
    def points(self) -> np.ndarray:
        """The places themselves, or the nodes."""
        source = self._lattice or self._places
        return points_of(source.lon, source.lat, source.elevation)

    def at_places(self, at_points: np.ndarray) -> np.ndarray:
        """Rows for the places, from rows for the points."""
        if self._lattice is None:
            return at_points
        return self._lattice.weights @ at_points

    @cached_property
    def _lattice(self) -> Lattice | None:
        if 0 < self._places.cell_km <= WIDEST_CELL_KM:
            return lattice_around(self._places)
        return None


@dataclass(frozen=True)
class Spots:
    """Places at which the background's error is wanted."""

    where: Where
    scale: np.ndarray  # the background's standard error, as far as it shows at each
    trends: np.ndarray  # a column for each covariate, scaled so that its slope is of size 1


@dataclass(frozen=True)
class Readings:
    """What stations say of the background's error."""

    points: np.ndarray
    scale: np.ndarray  # as in `Spots`
    trends: np.ndarray
    response: np.ndarray  # the share of the background's error that shows in it, which `scale` includes
    values: np.ndarray  # a column for the year, or one for each month
    kind: np.ndarray  # the key of its `Spread`
    exposure: np.ndarray  # the factor on the errors that its kind shares
    noise: np.ndarray  # the variance of its own error
    weather: np.ndarray  # the standard error that comes from a short record
    is_direct: np.ndarray  # it measures the mapped quantity itself, as a pyranometer or a tall mast does
    fault: np.ndarray  # the standard error of a fault that its whole network may have, such as a wrong unit

    def fingerprint(self) -> bytes:
        """A few bytes that only equal readings share."""
        summed = hashlib.sha256(" ".join(self.kind).encode())
        for name, numbers in vars(self).items():
            if name != "kind":
                summed.update(numbers.tobytes())
        return summed.digest()


class Posterior(NamedTuple):
    """The background's error at some places, and the shared error of one kind of station there."""

    mean: np.ndarray  # columns by places
    variance: np.ndarray
    kind_mean: np.ndarray
    kind_variance: np.ndarray
    covariance: np.ndarray  # between the two

    def mean_seen(self, exposure: np.ndarray | float, response: float = 1) -> np.ndarray:
        """What a station of that kind would read, if it sees the share `response` of the background's error."""
        return response * self.mean + exposure * self.kind_mean

    def variance_seen(self, exposure: np.ndarray | float, response: float = 1) -> np.ndarray:
        """The variance of `mean_seen`."""
        between = 2 * response * exposure * self.covariance
        return np.maximum(response**2 * self.variance + between + exposure**2 * self.kind_variance, 0)


class _Smooth(NamedTuple):
    """What the readings say at some points, apart from the scale and the trends there. Rows are points.

    It changes only over many kilometres, so it can be interpolated. "Known" is variance that the readings explain.
    """

    mean: np.ndarray  # a column for each column of the readings
    known: np.ndarray
    known_with_trends: np.ndarray  # a column for each trend


class _SmoothKind(NamedTuple):
    """The same for the shared error of the kind that is shown."""

    mean: np.ndarray
    known: np.ndarray
    known_with_trends: np.ndarray
    known_with_field: np.ndarray


class Process:
    """The background's error, given some readings.

    `field` holds the parts of that error as shares of `Spots.scale`, and `kinds` those of each kind of station.
    The columns count as `independent` readings each. The shared error of the kind `shown` is estimated too.
    """

    def __init__(
        self,
        field: Spread,
        kinds: Mapping[str, Spread],
        readings: Readings,
        independent: float = 1,
        shown: str = "",
        rescaling: Rescaling = USUAL,
    ) -> None:
        self.field, self.kinds, self.shown = field, kinds, shown
        self.readings, self._row_of = _thinned(readings)
        self.scales = _UNCHANGED  # the factor on each group of variances
        if len(self.readings.values):
            self._fit(independent, rescaling)

    def surprise(self, readings: Readings) -> np.ndarray:
        """The first column of each reading, in the standard errors that the world's records lead one to expect."""
        with_neighbours = np.array([self.kinds[kind]._replace(own=0).whole for kind in readings.kind])
        variance = readings.scale**2 + (with_neighbours * readings.exposure) ** 2
        variance += readings.noise + readings.weather**2 + (readings.trends**2).sum(axis=1)
        return readings.values[:, 0] / np.sqrt(variance)

    def shared_surprise(self, kind: str) -> float:
        """The same for all readings of one kind. Their median stands for them, which one wild station cannot move."""
        members = self.readings.kind == kind
        groups, fixed = self._covariances()
        variance = (groups.sum(axis=0) + fixed)[np.ix_(members, members)].mean()
        return float(np.median(self.readings.values[members, 0]) / np.sqrt(variance))

    def predict(self, spots: Spots) -> Posterior:
        """The background's error at each spot."""
        posterior = self._before_readings(spots)
        if not len(self.readings.values) or not len(spots.scale):
            return posterior
        spots = self._with_shared_error(spots)
        points, step = spots.where.points, max(_LEAST_BLOCK, _BLOCK_ENTRIES // len(self.readings.values))
        blocks = [self._smooth(points[start : start + step]) for start in range(0, len(points), step)]
        of_field, of_kind = zip(*blocks, strict=True)
        self._add_field(posterior, spots, _Smooth(*_joined(of_field, spots.where)))
        if self.shown:
            self._add_kind(posterior, spots, _SmoothKind(*_joined(of_kind, spots.where)))
        return posterior

    def predict_without(self, spots: Spots, held: Sequence[np.ndarray]) -> Posterior:
        """At stations, each as if the readings that `held` lists for it were not there (Dubrule 1983)."""
        posterior = self.predict(spots)
        if not len(self.readings.values):
            return posterior
        spots = self._with_shared_error(spots)
        for spot, readings in enumerate(held):
            if len(readings):
                self._forget(posterior, spots, spot, rows=np.unique(self._row_of[readings]))
        return posterior

    @cached_property
    def _usual_scale(self) -> float:
        """The scale of the error that the whole area shares. It is the same everywhere, as a network's bias is.

        Otherwise many stations would seem to tell the two apart, by nothing but the terrain.
        """
        return float(np.median(self.readings.scale / self.readings.response))

    @property
    def _shared_error(self) -> float:
        return self._usual_scale * float(np.sqrt(self._field_variances().shared))

    def _with_shared_error(self, spots: Spots) -> Spots:
        """The spots with the error that they all share as their last trend."""
        shared = np.full(len(spots.scale), self._shared_error, np.float32)
        return replace(spots, trends=np.column_stack([spots.trends, shared]))

    def _before_readings(self, spots: Spots) -> Posterior:
        count, columns = len(spots.scale), self.readings.values.shape[1]
        parts = self._field_variances()
        variance = spots.scale**2 * sum(parts._replace(shared=0)) + (spots.trends**2).sum(axis=1)
        if len(self.readings.values):  # in rough terrain, what is over the usual stays as the place's own
            variance += self._shared_error**2 + self.field.shared**2 * (spots.scale**2 - self._usual_scale**2).clip(0)
        else:
            variance += parts.shared * spots.scale**2
        return Posterior(
            mean=np.zeros((columns, count), np.float32),
            variance=variance.astype(np.float32),
            kind_mean=np.zeros((columns, count if self.shown else 1), np.float32),
            kind_variance=np.full(count, sum(self._shown_variances), np.float32),
            covariance=np.zeros(count, np.float32),
        )

    def _field_variances(self) -> Spread:
        """The variance of each part of the background's error, as the stations have rescaled it."""
        field, scales = self.field, self.scales
        return Spread(
            shared=scales.shared * field.shared**2,
            regional=scales.regional * field.regional**2,
            local=scales.local * field.local**2,
            own=scales.local * field.own**2,
        )

    @cached_property
    def _shown_variances(self) -> Spread:
        """The same for the errors of the kind that is shown."""
        kind, scales = self.kinds.get(self.shown, Spread()), self.scales
        own_scale = scales.own if self._sees_own_error() else 1
        return Spread(
            shared=scales.biases * kind.shared**2,
            regional=scales.kinds * kind.regional**2,
            local=scales.kinds * kind.local**2,
            own=own_scale * kind.own**2,
        )

    def _sees_own_error(self) -> bool:
        """Whether that of the shown kind is most of some reading's noise. Masts say nothing of a station's shelter."""
        readings = self.readings
        own = self.kinds.get(self.shown, Spread()).own * readings.exposure
        return bool(((readings.kind == self.shown) & (own**2 > readings.noise / 2)).any())

    def _fit(self, independent: float, rescaling: Rescaling) -> None:
        """Rescale the variances to these stations, and let wild readings count for less."""
        groups, fixed = self._covariances_with_faults()
        key = self.field, tuple(self.kinds.items()), self.readings.fingerprint(), independent, rescaling
        if key not in _RESCALED:
            if len(_RESCALED) >= _MOST_REMEMBERED:
                _RESCALED.clear()
            _RESCALED[key] = self._rescaled(groups, fixed, independent, rescaling)
        scales, self._wild = _RESCALED[key]
        self.scales = Groups(*scales.tolist())
        inverse = _inverse_of(_summed(scales, groups, fixed, self._wild))
        del groups, fixed
        self._weights = inverse @ self.readings.values
        self._root = np.linalg.cholesky(inverse).astype(np.float32)  # it whitens covariances with the readings
        self._trends = np.column_stack([self.readings.trends, self.readings.response * self._shared_error])
        self._white_trends = self._root.T @ self._trends.astype(np.float32)

    def _rescaled(
        self, groups: np.ndarray, fixed: np.ndarray, independent: float, rescaling: Rescaling
    ) -> tuple[np.ndarray, np.ndarray]:
        """The factor on each group of variances, and the variance that is added to each reading for being wild."""
        values = self.readings.values
        trust = np.array(rescaling.trust_in_world, float)
        scales, wild = np.array(_UNCHANGED, float), np.zeros(len(values))
        for round_number in range(_ROUNDS):
            inverse = _inverse_of(_summed(scales, groups, fixed, wild))
            weights, precision = inverse @ values, np.diag(inverse)
            squared_misses = ((weights / precision[:, None]) ** 2).mean(axis=1)  # when each is left out
            wild = _extra_variance(squared_misses, usual=1 / precision - wild)
            if round_number < _ROUNDS_FOR_WILD:
                continue
            # How much of each group the readings show, and how much they would show at its present scale.
            seen = independent * scales * np.tensordot(groups, weights @ weights.T) / weights.shape[1]
            expected = independent * scales * np.tensordot(groups, inverse)
            scales = np.maximum((scales * seen + trust) / (expected + trust), rescaling.least)
            if not self.readings.is_direct.any():  # an offset that they all share is then likelier to be theirs
                scales[Groups._fields.index("shared")] = 1
        return scales, wild

    @cached_property
    def _inverse(self) -> np.ndarray:
        """Of the readings' covariance. It is large, and only cross-validation needs it after the fit."""
        groups, fixed = self._covariances_with_faults()
        return _inverse_of(_summed(np.array(self.scales), groups, fixed, self._wild))

    def _covariances_with_faults(self) -> tuple[np.ndarray, np.ndarray]:
        groups, fixed = self._covariances()
        same_network = self.readings.is_direct[:, None] == self.readings.is_direct
        fixed += same_network * np.outer(self.readings.fault, self.readings.fault)
        return groups, fixed

    def _covariances(self) -> tuple[np.ndarray, np.ndarray]:
        """Between the readings: a matrix for each of the `Groups`, and one for all that is not rescaled."""
        readings, field = self.readings, self.field
        regional, local = correlations(readings.points, readings.points)
        scale = np.outer(readings.scale, readings.scale)
        kind_shared, kind_regional, kind_local, _ = np.square([self.kinds[kind] for kind in readings.kind]).T[..., None]
        same_kind = (readings.kind[:, None] == readings.kind) * np.outer(readings.exposure, readings.exposure)
        # An instrument's error does not follow the region. When it disagrees, the background is to blame.
        is_instrument = kind_regional == 0
        groups = np.empty((len(Groups._fields), *local.shape))
        part = dict(zip(Groups._fields, groups, strict=True))  # filled one by one, since each is large
        part["shared"][:] = np.outer(readings.response, readings.response) * (self._usual_scale * field.shared) ** 2
        part["regional"][:] = scale * field.regional**2 * regional
        part["local"][:] = scale * (field.local**2 * local + field.own**2 * np.eye(len(local)))
        part["biases"][:] = same_kind * kind_shared * ~is_instrument
        part["kinds"][:] = same_kind * (kind_regional * regional + kind_local * local)
        part["own"][:] = np.diag(readings.noise)
        del scale, local
        fixed = np.outer(readings.weather, readings.weather) * regional
        fixed += readings.trends @ readings.trends.T
        fixed += same_kind * kind_shared * is_instrument
        return groups, fixed

    def _with_readings(self, points: np.ndarray) -> tuple[np.ndarray, np.ndarray | None]:
        """Points by readings: the covariance of the background's error at a scale of 1, and of the shown kind's."""
        readings = self.readings
        regional, local = correlations(points, readings.points, np.float32)
        field = _blend(self._field_variances()._replace(shared=0), regional, local)
        field *= readings.scale.astype(np.float32)
        if not self.shown:
            return field, None
        kind = _blend(self._shown_variances, regional, local)
        kind *= (readings.exposure * (readings.kind == self.shown)).astype(np.float32)
        return field, kind

    def _smooth(self, points: np.ndarray) -> tuple[_Smooth, _SmoothKind | None]:
        weights = self._weights.astype(np.float32)
        field, kind = self._with_readings(points)
        white = field @ self._root
        of_field = _Smooth(field @ weights, _row_products(white, white), white @ self._white_trends)
        if kind is None:
            return of_field, None
        white_kind = kind @ self._root
        return of_field, _SmoothKind(
            mean=kind @ weights,
            known=_row_products(white_kind, white_kind),
            known_with_trends=white_kind @ self._white_trends,
            known_with_field=_row_products(white_kind, white),
        )

    def _add_field(self, posterior: Posterior, spots: Spots, smooth: _Smooth) -> None:
        """Take what the readings say of the background's error into `posterior`."""
        scale, trends = spots.scale, spots.trends
        slopes = (self._trends.T @ self._weights).astype(np.float32)
        posterior.mean[:] = smooth.mean.T * scale + np.einsum("pt,tc->cp", trends, slopes)
        of_trends = np.einsum("pt,tu->pu", trends, self._white_trends.T @ self._white_trends)
        of_trends += 2 * scale[:, None] * smooth.known_with_trends
        posterior.variance[:] -= scale**2 * smooth.known + _row_products(trends, of_trends)

    def _add_kind(self, posterior: Posterior, spots: Spots, smooth: _SmoothKind) -> None:
        with_trends = _row_products(spots.trends, smooth.known_with_trends)
        posterior.kind_mean[:] = smooth.mean.T
        posterior.kind_variance[:] -= smooth.known
        posterior.covariance[:] -= spots.scale * smooth.known_with_field + with_trends

    def _forget(self, posterior: Posterior, spots: Spots, spot: int, rows: np.ndarray) -> None:
        """Undo what some readings said about one spot."""
        field, kind = self._with_readings(spots.where.points[[spot]])
        with_trends = spots.scale[spot] * field[0] + self._trends @ spots.trends[spot]
        apart = np.linalg.inv(self._inverse[np.ix_(rows, rows)])
        misses = apart @ self._weights[rows]
        pull = self._inverse[rows] @ with_trends
        posterior.mean[:, spot] -= pull @ misses
        posterior.variance[spot] += pull @ apart @ pull
        if kind is not None:
            kind_pull = self._inverse[rows] @ kind[0]
            posterior.kind_mean[:, spot] -= kind_pull @ misses
            posterior.kind_variance[spot] += kind_pull @ apart @ kind_pull
            posterior.covariance[spot] += pull @ apart @ kind_pull


def _summed(scales: np.ndarray, groups: np.ndarray, fixed: np.ndarray, wild: np.ndarray) -> np.ndarray:
    """The whole covariance between the readings."""
    covariance = np.tensordot(scales, groups, axes=1)
    covariance += fixed
    covariance[np.diag_indices_from(covariance)] += wild
    return covariance


def _inverse_of(covariance: np.ndarray) -> np.ndarray:
    """By Cholesky's factor, which takes a third of the work of a general inverse. The argument is used up."""
    # The transpose is the same matrix, in the order in which LAPACK needs no copy.
    factor = linalg.cholesky(covariance.T, lower=True, overwrite_a=True, check_finite=False)
    inverse, _ = linalg.lapack.dpotri(factor, lower=True, overwrite_c=True)
    inverse += np.tril(inverse, -1).T
    return inverse.T


def _extra_variance(squared_misses: np.ndarray, usual: np.ndarray) -> np.ndarray:
    """What is added to the `usual` variance of wild readings. The wilder one is, the less it moves the others."""
    excess = np.maximum(squared_misses / (_WILD**2 * usual), 1)
    return usual * (excess**2 - 1)


def _joined(blocks: Sequence[tuple], where: Where) -> list[np.ndarray]:
    """Each array of some blocks of points, at all the places."""
    return [where.at_places(np.concatenate(parts)) for parts in zip(*blocks, strict=True)]


def _blend(variances: Spread, regional: np.ndarray, local: np.ndarray) -> np.ndarray:
    """The covariance between different places, from its parts."""
    return float(variances.shared) + float(variances.regional) * regional + float(variances.local) * local


def _row_products(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    return np.einsum("ij,ij->i", first, second)


def _thinned(readings: Readings) -> tuple[Readings, np.ndarray]:
    """At most `_MOST_READINGS` means of neighbours of one kind, and the mean that each reading went into."""
    row_of, km = np.arange(len(readings.values)), 2.0
    if len(row_of) <= _MOST_READINGS:
        return readings, row_of
    _, kinds = np.unique(readings.kind, return_inverse=True)
    while row_of.max() >= _MOST_READINGS:
        boxes = np.column_stack([readings.points // km, kinds, np.round(3 * readings.exposure)])
        _, first, row_of = np.unique(boxes, axis=0, return_index=True, return_inverse=True)
        km *= 1.2
    precision = np.bincount(row_of, weights=1 / readings.noise)
    shares = 1 / readings.noise / precision[row_of]
    means = {"kind": readings.kind[first], "is_direct": readings.is_direct[first], "noise": 1 / precision}
    for name in {field.name for field in fields(Readings)} - means.keys():
        values = getattr(readings, name)
        means[name] = np.zeros((len(first), *values.shape[1:]))
        np.add.at(means[name], row_of, (values.T * shares).T)
    return Readings(**means), row_of

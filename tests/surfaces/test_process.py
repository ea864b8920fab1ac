"""The Gaussian process, against the textbook's formulas and a simulated truth."""

from dataclasses import replace

import numpy as np
import pytest

from renewmap.background.fitted import LOCAL_KM, REGIONAL_KM, Spread
from renewmap.background.world import Places
from renewmap.surfaces.process import Process, Readings, Spots, Where, points_of

FIELD, KIND = Spread(0.3, 0.8, 0.5, 0.14), Spread(0.03, 0.02, 0.01, 0.02)


def covariance(points, parts):
    km = np.linalg.norm(points[:, None] - points, axis=-1)
    shared, regional, local, own = np.square(parts)
    return shared + regional * np.exp(-km / REGIONAL_KM) + local * np.exp(-km / LOCAL_KM) + own * (km == 0)


def simulated(rng, stations, others):
    count = stations + others
    positions = np.array([rng.uniform(30, 38, count), rng.uniform(0, 8, count), rng.integers(0, 2000, count)])
    points = points_of(*positions)
    truth = np.linalg.cholesky(covariance(points, FIELD.times(0.05))) @ rng.normal(size=count)
    seen = truth[:stations] + np.linalg.cholesky(covariance(points[:stations], KIND)) @ rng.normal(size=stations)
    ones = np.ones(stations)
    readings = Readings(
        points=points[:stations],
        scale=0.05 * ones,
        trends=np.empty((stations, 0)),
        response=ones,
        values=seen[:, None],
        kind=np.array(["a"] * stations),
        exposure=ones,
        noise=KIND.own**2 * ones,
        weather=0 * ones,
        is_direct=ones > 0,
        fault=0 * ones,
    )
    sites = positions[:, stations:] if others else positions
    return readings, spots_at(Places(*sites)), truth[stations:]


def spots_at(places):
    return Spots(Where(places), np.full(len(places), 0.05), np.empty((len(places), 0)))


def test_leaving_a_reading_out_equals_the_textbook_formula_without_it():
    readings, stations, _ = simulated(np.random.default_rng(1), 25, 0)
    process = Process(FIELD, {"a": KIND}, readings)
    shared, regional, local, bias, kinds, own = np.sqrt(process.scales)
    field = covariance(readings.points, 0.05 * np.array(FIELD) * [shared, regional, local, local])
    whole = field + covariance(readings.points, np.array(KIND) * [bias, kinds, kinds, own])
    estimate = process.predict_without(stations, held=[np.array([row]) for row in range(25)])
    for row in range(25):
        rest = np.arange(25) != row
        weights = np.linalg.solve(whole[rest][:, rest], field[row, rest])
        assert estimate.mean[0, row] == pytest.approx(weights @ readings.values[rest, 0], abs=2e-5)
        assert estimate.variance[row] == pytest.approx(field[row, row] - weights @ field[row, rest], rel=2e-3)


def test_the_interval_holds_nine_tenths_of_a_simulated_truth():
    rng, held = np.random.default_rng(0), []
    for _ in range(150):
        readings, sites, truth = simulated(rng, 20, 30)
        estimate = Process(FIELD, {"a": KIND}, readings).predict(sites)
        held.append(np.abs(estimate.mean[0] - truth) < 1.645 * np.sqrt(estimate.variance))
    assert np.mean(held) == pytest.approx(0.9, abs=0.03)


def test_no_number_of_stations_removes_the_error_that_they_share():
    readings, sites, _ = simulated(np.random.default_rng(0), 1500, 20)
    estimate = Process(FIELD, {"a": KIND}, readings).predict(sites)
    least = 1 / (1 / (0.05 * FIELD.whole) ** 2 + 1 / KIND.shared**2) * 0.25  # with both scales at their floor
    assert (estimate.variance > least).all()
    assert (estimate.variance < 0.05**2).all()


def test_trends_and_the_shown_kind_equal_the_textbook_formula():
    rng = np.random.default_rng(3)
    readings, sites, _ = simulated(rng, 25, 10)
    trends = rng.normal(0, 0.03, (35, 2))
    readings, sites = replace(readings, trends=trends[:25]), replace(sites, trends=trends[25:])
    process = Process(FIELD, {"a": KIND}, readings, shown="a")
    shared, regional, local, bias, kinds, own = np.sqrt(process.scales)
    points = np.vstack([readings.points, sites.where.points])
    field = covariance(points, 0.05 * np.array(FIELD) * [shared, regional, local, local]) + trends @ trends.T
    seen = field + covariance(points, np.array(KIND) * [bias, kinds, kinds, own])
    estimate = process.predict(sites)
    for wanted, exposure in ((field, 0), (seen, 1)):
        weights = np.linalg.solve(seen[:25, :25], wanted[:25, 25:])
        variance = np.diag(wanted[25:, 25:] - weights.T @ wanted[:25, 25:])
        np.testing.assert_allclose(estimate.mean_seen(exposure)[0], readings.values[:, 0] @ weights, atol=2e-5)
        np.testing.assert_allclose(estimate.variance_seen(exposure), variance, rtol=2e-3)


@pytest.mark.parametrize("cell_km", [0.02, 0.5, 1])
def test_small_cells_on_a_lattice_are_within_a_twentieth_of_an_error_of_the_full_formula(cell_km):
    rng = np.random.default_rng(4)
    readings, stations, _ = simulated(rng, 40, 0)
    process, at = Process(FIELD, {"a": KIND}, readings), stations.where._places
    nudges = rng.normal(0, 1, (3, 50, 40)) * np.array([0.05, 0.05, 100])[:, None, None]  # it bends most at stations
    positions = (np.array([at.lon, at.lat, at.elevation])[:, None] + nudges).reshape(3, -1)
    full, quick = (process.predict(spots_at(Places(*positions, cell_km=km))) for km in (0, cell_km))
    assert (np.abs(quick.mean - full.mean) < np.sqrt(full.variance) / 20).all()
    np.testing.assert_allclose(np.sqrt(quick.variance), np.sqrt(full.variance), rtol=0.04)
    alone = process.predict(spots_at(Places(*positions[:, :1], cell_km=cell_km)))
    assert alone.mean[0, 0] == pytest.approx(quick.mean[0, 0], abs=1e-6)


@pytest.mark.parametrize("changed", ["values", "noise", "scale", "exposure", "points"])
def test_a_fit_that_is_remembered_serves_only_the_same_readings(monkeypatch, changed):
    readings, _, _ = simulated(np.random.default_rng(2), 25, 0)
    others = replace(readings, **{changed: 3 * getattr(readings, changed)})
    first = Process(FIELD, {"a": KIND}, readings)
    after_first = Process(FIELD, {"a": KIND}, others)
    monkeypatch.setattr("renewmap.surfaces.process._RESCALED", {})
    assert after_first.scales == Process(FIELD, {"a": KIND}, others).scales != first.scales

from dataclasses import replace

import numpy as np
import pytest
from scipy import special, stats
from scipy.linalg import null_space

from renewmap import RenewmapError
from renewmap.interpolate import Kriging
from renewmap.interpolate._matern import Features, Matern
from renewmap.interpolate._reml import Likelihood


def field(lon, lat):
    return np.sin(1.3 * lon) + np.cos(0.9 * lat)


def places(count, seed=0):
    random = np.random.default_rng(seed)
    return random.uniform(50, 55, count), random.uniform(30, 35, count), random


@pytest.mark.parametrize("smoothness", [0.5, 1.5, 2.5])
def test_the_covariance_is_materns(smoothness):
    distance = np.linspace(0.01, 5, 50)
    bessel = 2 ** (1 - smoothness) / special.gamma(smoothness) * distance**smoothness * special.kv(smoothness, distance)
    np.testing.assert_allclose(Matern(smoothness, np.log([3, 1, 1, 1, 1, 1])).at(distance.copy()), 3 * bessel)


@pytest.mark.parametrize("smoothness", [0.5, 1.5, 2.5])
def test_the_likelihood_is_that_of_the_contrasts_and_its_gradient_is_right(smoothness):
    random = np.random.default_rng(3)
    features, values = Features(random.normal(size=(15, 4)), random.normal(size=(15, 1))), random.normal(size=(15, 1))
    likelihood, contrasts = Likelihood(features, values, np.zeros(15)), null_space(np.ones((1, 15)))

    def by_scipy(model):
        design = model.design(features)
        matrix = (
            model.at(np.linalg.norm(design.points[:, None] - design.points, axis=2))
            + design.trend @ design.trend.T
            + model.nugget * np.eye(15)
        )
        prior = stats.norm(likelihood.mean, likelihood.sd).logpdf(model.parameters).sum()
        return (
            stats.multivariate_normal(cov=contrasts.T @ matrix @ contrasts).logpdf(contrasts.T @ values[:, 0]) + prior
        )

    model, other = (Matern(smoothness, random.normal(0, 0.4, 7)) for _ in range(2))
    height, states = likelihood._posterior(model)
    assert height - likelihood._posterior(other)[0] == pytest.approx(by_scipy(model) - by_scipy(other))
    slopes = [
        (by_scipy(replace(model, parameters=model.parameters + step)) - by_scipy(model)) / 1e-6
        for step in 1e-6 * np.eye(7)
    ]
    np.testing.assert_allclose(likelihood._derivatives(model, states, np.ones(7, bool))[0], slopes, atol=1e-3)


def test_a_smooth_field_comes_back():
    lon, lat, _ = places(180)
    assert (
        np.std(
            Kriging().fit(lon[:80], lat[:80], field(lon, lat)[:80]).predict(lon[80:], lat[80:]) - field(lon, lat)[80:]
        )
        < 0.04
    )


def test_a_lapse_rate_is_found_but_not_carried_up_a_mountain():
    lon, lat, random = places(40)
    height = random.uniform(0, 1000, 40)
    model = Kriging().fit(lon, lat, 20 - 0.0065 * height + random.normal(0, 0.1, 40), elevation=height)
    mean, sd = model.predict([52] * 3, [32] * 3, elevation=[200, 800, 6000], return_std=True)
    np.testing.assert_allclose(mean[:2], [18.7, 14.8], atol=0.15)
    assert 20 - 0.0065 * 1600 < mean[2] < 14
    assert sd[2] > 20 * sd[0]
    with pytest.raises(RenewmapError, match="needs `elevation`"):
        model.predict(52, 32)


@pytest.mark.parametrize("stations", [6, 15, 60])
def test_the_90_percent_interval_covers_random_fields(stations):
    hits = []
    for seed in range(40):
        lon, lat, random = places(stations + 40, seed)
        distance = np.hypot(0.84 * (lon[:, None] - lon), lat[:, None] - lat)
        values = random.multivariate_normal(
            0 * lon, np.exp(-distance / random.uniform(1, 5)) + 0.05 * np.eye(len(lon)), method="cholesky"
        )
        mean, sd = (
            Kriging()
            .fit(lon[:stations], lat[:stations], values[:stations])
            .predict(lon[stations:], lat[stations:], return_std=True)
        )
        hits.append(np.abs(mean - values[stations:]) < 1.645 * sd)
    assert 0.83 < np.mean(hits) < 0.95


def test_a_station_with_a_large_error_counts_for_less():
    lon, lat, _ = places(40)
    values = field(lon, lat) + 3 * (np.arange(40) == 0)
    trusted, doubted = (
        Kriging().fit(lon, lat, values, error=error * (np.arange(40) == 0)).predict(lon[0], lat[0]) for error in (0, 3)
    )
    assert abs(doubted - field(lon[0], lat[0])) < 0.1 < abs(trusted - field(lon[0], lat[0]))


def test_a_covariate_brings_detail_that_few_stations_cannot():
    lon, lat, _ = places(300)
    satellite = field(4 * lon, 4 * lat)
    truth = 0.5 + 1.1 * satellite
    model = Kriging().fit(lon[:7], lat[:7], truth[:7], covariates=satellite[:7])
    assert np.std(model.predict(lon, lat, covariates=satellite) - truth) < 0.15 * truth.std()


def test_anisotropy_is_found():
    lon, lat, random = places(260)
    ridges = np.sin(3 * (lon + lat))
    model = Kriging().fit(lon[:60], lat[:60], ridges[:60] + random.normal(0, 0.03, 60))
    assert np.std(model.predict(lon[60:], lat[60:]) - ridges[60:]) < 0.1


def test_bounds_hold():
    lon, lat, _ = places(2050)
    model = Kriging(bounds=(0, 1)).fit(lon[:50], lat[:50], np.clip(field(2 * lon, 2 * lat), 0, 1)[:50])
    assert 0 <= model.predict(lon, lat).min() <= model.predict(lon, lat).max() <= 1


def test_noise_has_no_skill_since_a_station_has_no_say_in_its_own_prediction():
    lon, lat, random = places(30)
    values = random.normal(size=30)
    before = Kriging().fit(lon, lat, values).cross_validate()[0]
    after = Kriging().fit(lon, lat, values + 50 * (np.arange(30) == 7)).cross_validate()[0]
    assert after[7] == pytest.approx(before[7], abs=1e-9)
    assert np.std(before - values) > 0.95 * values.std()


def test_a_large_job_agrees_with_a_small_one_on_any_number_of_threads():
    lon, lat, random = places(70_000)
    values = field(lon[:100], lat[:100]) + random.normal(0, 0.2, 100)
    one, two = (Kriging(threads=threads).fit(lon[:100], lat[:100], values) for threads in (1, 2))
    large = np.array(one.predict(lon, lat, return_std=True))
    np.testing.assert_array_equal(large, two.predict(lon, lat, return_std=True))
    np.testing.assert_allclose(large[:, :500], one.predict(lon[:500], lat[:500], return_std=True), atol=1e-3)


def test_thousands_of_stations_leave_no_seam():
    lon, lat, random = places(2500)
    model = Kriging().fit(lon, lat, field(lon, lat) + random.normal(0, 0.2, 2500))
    along = np.linspace(50.2, 54.8, 2500)
    miss = model.predict(along, along - 20) - field(along, along - 20)
    assert miss.std() < 0.05
    assert np.abs(np.diff(miss, 2)).max() < 5e-4  # a seam would be a step as large as the misses

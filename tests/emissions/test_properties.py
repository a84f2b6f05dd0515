"""Random sites and moments, with fixed seeds."""

import numpy as np
import pytest
from pytest import approx

from gtemlab.physics.dipole_field import patterns_dbuv_m, strongest_dbuv_m
from gtemlab.physics.moments import NINE_STATIONS, WILSON, solve
from gtemlab.physics.sites import Site, geometry_factors
from tests.emissions.truth import over_ground_dbuv_m, wavenumber

both_methods = pytest.mark.parametrize("stations", [WILSON, NINE_STATIONS], ids=["wilson", "nine"])


@pytest.mark.parametrize("seed", range(12))
def test_the_height_search_is_as_good_as_one_in_millimetres(seed):
    random = np.random.default_rng(seed)
    lowest_m, highest_m = (1, 4) if seed % 2 else (2, 6)
    distance_m, eut_m = (1, 3, 10, 30)[seed % 4], random.uniform(0.1, 2.75)
    frequency_hz = np.append(np.exp(random.uniform(np.log(30e6), np.log(18e9), 30)), 18e9)
    height_m, k = np.arange(lowest_m, highest_m + 1e-6, 0.001), wavenumber(frequency_hz)[:, None]
    r1, r2 = np.hypot(distance_m, height_m - eut_m), np.hypot(distance_m, height_m + eut_m)
    direct, image = np.exp(-1j * k * r1) / r1, np.exp(-1j * k * r2) / r2
    expected = abs(direct - image), distance_m**2 * abs(direct / r1**2 + image / r2**2)
    found = geometry_factors(frequency_hz, Site(distance_m, True, eut_m, lowest_m, highest_m))
    assert abs(20 * np.log10(found / np.max(expected, axis=2))).max() < 0.05


@both_methods
def test_random_moments_are_recovered(stations):
    for moments in np.random.default_rng(1).normal(size=(25, 6)) * 1e-6:
        found = solve(stations, stations.readings(moments), repeatability=1e-5)
        assert not found.is_open.any()
        assert found.sizes == approx(abs(moments), abs=2e-9)
        # The true signs are among those that are kept, up to the sign of the whole.
        assert abs(found.rivals @ moments).max() == approx(moments @ moments, rel=1e-4)


@both_methods
def test_degenerate_moments_are_recovered_or_bounded(stations):
    random = np.random.default_rng(2)
    for pattern in range(1, 64):  # every choice of moments that are zero
        moments = (
            random.uniform(0.5, 1, 6) * random.choice([-1, 1], 6) * (pattern >> np.arange(6) & 1)
        )
        found = solve(stations, stations.readings(moments))
        assert found.sizes[~found.is_open] == approx(abs(moments)[~found.is_open], abs=0.02)
        assert (found.sizes[found.is_open] > abs(moments)[found.is_open] - 0.03).all()
        assert found.best @ found.best == approx(moments @ moments)
        assert stations is NINE_STATIONS or not found.is_open.any()


def test_my_alone_cannot_be_told_from_px_and_pz():
    found = solve(NINE_STATIONS, NINE_STATIONS.readings([0, 0, 0, 0, 1, 0]))
    assert found.is_open.tolist() == [True, False, True, False, True, False]
    assert found.sizes == approx([0.5**0.5, 0, 0.5**0.5, 0, 1, 0], abs=0.005)


@both_methods
def test_noisy_readings_give_finite_moments_near_the_truth(stations):
    random = np.random.default_rng(3)
    for moments in random.normal(size=(15, 6)) * (random.random((15, 6)) < 0.6) + 1e-3:
        exact = stations.readings(moments)
        noisy = exact * 10 ** random.normal(0, 0.02, exact.size) + 1e-3 * exact.max()
        found = solve(stations, noisy, 1e-3 * exact.max())
        shares = (found.sizes**2 - moments**2) / (moments @ moments)
        assert abs(shares[~found.is_open]).max(initial=0) < 0.15
        assert np.isfinite(patterns_dbuv_m(300e6, found.rivals, Site(3))).all()


@both_methods
def test_readings_that_no_dipoles_give_are_a_poor_fit(stations):
    readings = np.full(len(stations.e), 1e-6)
    readings[0] = 1.0
    assert solve(stations, readings).misfit > 0.1


def test_the_field_over_ground_is_that_of_the_vector_forms():
    random = np.random.default_rng(4)
    for frequency_hz in (30e6, 140e6, 480e6, 1e9):
        moments = random.normal(size=6) * 1e-6
        found = np.max(patterns_dbuv_m(frequency_hz, moments[None], Site(3)), axis=1)
        assert found == approx(over_ground_dbuv_m(frequency_hz, *moments.reshape(2, 3)), abs=0.05)


@pytest.mark.parametrize(
    ("moments", "square"),
    [([1, 2, 2, 0, 0, 0], 9), ([0, 3, 0, 4, 0, 0], 25), ([0, 3, 0, 0, 4, 0], 16)],
    ids=["tilted", "crossed, which add", "parallel, which are polarised apart"],
)
def test_the_strongest_field_in_free_space(moments, square):
    expected = 20 * np.log10(30 * wavenumber(1e8) * np.sqrt(square) / 3)
    assert strongest_dbuv_m(1e8, np.array([moments]) * 1e-6, 3) == approx(expected)

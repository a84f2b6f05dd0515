"""Check values from a separate calculation, and properties of the statistics."""

import math

import numpy as np
import pytest

from gtemlab.physics import screening, stirring

SIZE_M = (2.9, 2.3, 2.1)


def test_the_calibrator_of_annex_b():
    assert screening.calibrator_transfer_ohm(1e9) == pytest.approx(3.977e-3, abs=5e-7)
    assert screening.calibrator_db([1e9, 1e10]) == pytest.approx([93.77, 73.77], abs=0.005)
    assert screening.leak_transfer_ohm(93.77) == pytest.approx(3.977e-3, rel=1e-3)


@pytest.mark.parametrize(
    ("wavelengths", "permittivity", "expected_db"),
    [(1, 2.1, -10.04), (10, 2.1, -31.33), (3, 1, -7.53)],
)
def test_the_summing_function(wavelengths, permittivity, expected_db):
    assert screening.summing_db(wavelengths, permittivity) == pytest.approx(expected_db, abs=0.005)


def test_a_cable_of_one_wavelength():
    # √(2 · 50 · 377 · 10^(−(80 − 10.04)/10)) / 0.5 m
    at_hz = np.array([2 * screening.LIGHT_M_S])
    per_m = screening.cable_transfer_ohm_m(np.array([80.0]), at_hz, 0.5, 2.1)
    assert per_m == pytest.approx(0.12337, rel=1e-3)


def test_link_losses_cancel_for_the_reference_antenna():
    injected_dbm, antenna_dbm = np.array([30.0]), np.array([5.0])
    chamber_db = screening.insertion_loss_db(antenna_dbm - 2, injected_dbm, np.array([2.0]))
    as_device_db = screening.insertion_loss_db(antenna_dbm - 7, injected_dbm, np.array([7.0]))
    assert chamber_db == 25
    assert screening.screening_db(as_device_db, chamber_db) == 0


@pytest.mark.parametrize(("samples", "over_db", "scatter_db"), [(20, 5.6, 2.1), (200, 7.7, 1.3)])
def test_a_held_maximum(samples, over_db, scatter_db):
    assert stirring.maximum_over_mean_db(samples) == pytest.approx(over_db, abs=0.05)
    assert math.sqrt(2) * stirring.maximum_scatter_db(samples) == pytest.approx(
        scatter_db, abs=0.05
    )


def test_two_percent_of_a_sound_chamber_stray_past_3_db():
    beyond = math.erfc(3 / (math.sqrt(2) * stirring.maximum_scatter_db(200)) / math.sqrt(2))
    assert beyond == pytest.approx(0.02, abs=0.005)


@pytest.mark.parametrize(("points", "averaged"), [(20, 1), (200, 1), (1000, 5), (100, 20)])
def test_noise_and_means_against_drawn_samples(points, averaged):
    drawn = np.random.default_rng(5).gamma(averaged, 1 / averaged, (points, 500))
    crest_db = 10 * np.log10(drawn.max(axis=0).mean())
    assert stirring.noise_crest_db(points, averaged) == pytest.approx(crest_db, abs=0.15)
    scatter_db = np.std(10 * np.log10(drawn.mean(axis=0)))
    assert stirring.mean_scatter_db(points * averaged) == pytest.approx(scatter_db, rel=0.1)


def test_the_mode_count_follows_the_modes_of_a_box():
    indices = np.stack(np.meshgrid(*[np.arange(25)] * 3), axis=-1).reshape(-1, 3)
    mode_hz = screening.LIGHT_M_S / 2 * np.linalg.norm(indices / SIZE_M, axis=1)
    kinds = np.maximum((indices > 0).sum(axis=1) - 1, 0)  # TE and TM, one of them, or none
    assert screening.mode_count(SIZE_M, 1e9) == pytest.approx(kinds[mode_hz < 1e9].sum(), rel=0.01)
    lowest_hz = screening.lowest_frequency_hz(SIZE_M)
    assert kinds[mode_hz < lowest_hz].sum() == pytest.approx(100, abs=5)


def test_a_golden_period_is_short_and_never_meets_an_angle_twice():
    for least_s in 10 ** np.random.default_rng(2).uniform(-1.6, 1.3, 200):
        period_s = stirring.golden_period_s(least_s, 5.0)
        assert least_s <= period_s <= 2.24 * least_s
        assert stirring.samples_in_maximum(200, 72 * period_s, 0.3) > 198
    assert stirring.samples_in_maximum(200, 360 / 8, 0.3) == pytest.approx(8)


def test_the_mean_curve_averages_watts_of_close_frequencies_only():
    loss_db = np.array([60.0, 70.0, 90.0])
    mean_db = screening.mean_curve_db(np.array([1e9, 1.01e9, 2e9]), loss_db)
    assert mean_db == pytest.approx([62.596, 62.596, 90], abs=1e-3)


def test_uniformity_of_known_maxima():
    # Mean 10, sample deviation √(32/7)
    assert stirring.uniformity_db(np.array([8.0, 12.0] * 4)) == pytest.approx(1.683, abs=1e-3)

"""Check values from a separate calculation, and properties of the statistics."""

import numpy as np
import pytest

from gtemlab.instruments.ratings import Modulation, power_for_field_dbm
from gtemlab.methods.cell.allowance import Allowance
from gtemlab.physics import cell, leakage


@pytest.mark.parametrize(
    ("power_dbm", "height_m", "field_v_m"), [(50, 1.75, 40.4), (60, 0.5, 447.2)]
)
def test_power_and_field(power_dbm, height_m, field_v_m):
    assert cell.field_from_power_v_m(power_dbm, height_m) == pytest.approx(field_v_m, abs=0.05)
    assert power_for_field_dbm(field_v_m, height_m) == pytest.approx(power_dbm, abs=0.01)


def test_a_vswr_of_1_2_reflects_under_one_percent():
    assert 100 * cell.reflection_from_vswr(1.2) ** 2 == pytest.approx(0.83, abs=0.005)
    assert cell.vswr_from_reflection(0.2) == pytest.approx(1.5)


def test_the_peaks_of_80_percent_am_need_5_1_db():
    assert Modulation("am", 1e3, 80).peak_db == pytest.approx(5.1, abs=0.01)


def test_a0():
    assert leakage.magnetic_a0_db(0.5) == pytest.approx(43.92, abs=0.005)
    assert leakage.electric_a0_db(0.5) == pytest.approx(-7.60, abs=0.005)
    assert leakage.plane_wave_a0_db(1, 350e6, 6) == pytest.approx(17.3, abs=0.05)


@pytest.mark.parametrize(
    ("reading_baseline_noise", "leakage_dbm", "limited"),
    [
        ((-60, -70, -100), -63.30, False),
        ((-95, -100, -100), -96.65, False),
        ((-60, -100, -100), -60, False),
        ((-100, -100, -100), -100, True),
        ((-75, -70, -100), -70, True),
    ],
)
def test_baseline_and_noise_are_taken_off(reading_baseline_noise, leakage_dbm, limited):
    found = leakage.leakage_dbm(*np.array(reading_baseline_noise, dtype=float)[:, None])
    assert (found[0][0], found[1][0]) == (pytest.approx(leakage_dbm, abs=0.005), limited)


def test_the_mean_shielding_is_taken_in_watts():
    assert leakage.mean_shielding_db(np.array([80.0, 120.0])) == pytest.approx(83.01, abs=0.005)


def test_the_statistics_of_five_points_by_hand():
    fields_db = np.array([[20.0, 21, 19, 22, 13]])  # the squares about the mean sum to 50
    assert cell.deviation_db(fields_db) == pytest.approx(3.5355, abs=1e-4)
    assert cell.reference_field_db(fields_db) == pytest.approx(19 - 1.15 * 3.5355, abs=1e-3)
    assert cell.window_db(fields_db) == 3
    primary, first, second = np.array([[10.0, 10]]), np.array([[3.0, 1]]), np.array([[1.0, 4]])
    assert cell.secondary_q75(primary, first, second) == pytest.approx(0.25 * 1.66511, abs=1e-5)


def test_the_window_is_the_narrowest_that_holds_three_quarters():
    random = np.random.default_rng(8)
    for count in range(5, 18):
        points = random.normal(size=count)
        spans = [
            b - a for a in points for b in points if np.mean((points >= a) & (points <= b)) >= 0.75
        ]
        assert cell.window_db(points[None]) == pytest.approx(min(spans))


def test_three_quarters_of_rayleigh_ratios_lie_under_q75():
    ratios = np.random.default_rng(8).rayleigh(0.2, size=(1, 20_000))
    q75 = cell.secondary_q75(np.ones_like(ratios), ratios, ratios / 2)
    assert np.mean(ratios < q75) == pytest.approx(0.75, abs=0.01)


@pytest.mark.parametrize(
    ("high", "passed"), [([], True), ([3, 4.35], True), ([3, 3, 3], False), ([4.4], False)]
)
def test_five_percent_of_the_frequencies_may_reach_the_looser_limit(high, passed):
    values = np.r_[high, np.full(40 - len(high), 2.6)]
    check = Allowance("σ", " dB", 2.61, 4.35, 5).check(1e6 * np.arange(1, 41), values)
    assert (check.passed, "Over at" in check.detail) == (passed, bool(high))

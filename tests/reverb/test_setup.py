"""The checks of a set-up, and what a measurement makes of them."""

import numpy as np
import pytest

from tests.reverb.runs import error_db, planned, run, spread

RANGE = {"frequencies": spread(101, high="3 GHz"), "sweeps": 20}
BARE = {"calibrator": False, "return_losses": False}


def checked_and_measured(directory, setup=BARE, **lab):
    tests = (
        planned("setup", method="fast", **RANGE, **setup),
        planned("fast", **RANGE, requirement="50 dB"),
    )
    done = run(directory, *tests, **lab)
    return done, [test["verdict"] for test in done.results["tests"]]


def test_a_sound_setup_shows_the_truth(tmp_path):
    done, verdicts = checked_and_measured(tmp_path, {}, dut={"loading": "4 dB"})
    setup = done.table(test=0)
    assert verdicts == ["pass", "pass"]
    assert abs(setup["reference_check_db"].mean()) < 0.5
    formula_db = 93.77 - 20 * np.log10(setup["frequency_hz"] / 1e9)
    assert abs((setup["calibrator_db"] - formula_db).mean()) < 0.5
    assert setup["loading_db"].mean() == pytest.approx(4, abs=0.5)
    assert setup["antenna_return_loss_db"] == pytest.approx(12, abs=2.2)
    assert abs(error_db(done.table()).mean()) < 0.5  # the loading is corrected


@pytest.mark.parametrize(
    "values", [{"method": "standard"}, {"method": "tuned", "positions": 12, "spots": 10}]
)
def test_the_reference_antenna_gives_0_db_by_the_other_methods(tmp_path, values):
    test = planned("setup", frequencies=spread(3, high="1.1 GHz"), **values, **BARE)
    done = run(tmp_path, test, ideal=True)
    assert done.code == 0
    assert done.table()["reference_check_db"] == pytest.approx(0, abs=0.2)


def test_defects_fail_the_setup_and_leave_the_device_undecided(tmp_path):
    lab = {"chamber": {"link_error": "6 dB"}, "dut": {"loading": "36 dB", "return_loss": "3 dB"}}
    done, verdicts = checked_and_measured(tmp_path, {"calibrator": False}, **lab)
    setup = done.table(test=0)
    assert verdicts == ["fail", "inconclusive"]
    assert {name for name in setup if name.endswith("_ok") and not setup[name].all()} == {
        "reference_check_ok",
        "stirring_ratio_ok",
        "device_return_loss_ok",
    }
    assert done.table()["setup_failed"].all()
    assert "the set-up did not pass: Reference antenna, measured as a device" in done.err


def test_a_leaky_cable_turns_readings_above_the_noise_into_bounds(tmp_path):
    done, _ = checked_and_measured(tmp_path, screening="95 dB", chamber={"leakage": "75 dB"})
    assert done.table(test=0)["dynamic_range_db"].mean() == pytest.approx(75, abs=0.5)
    assert done.table()["noise_limited"].all()


def test_a_setup_must_cover_the_frequencies(tmp_path):
    done = run(
        tmp_path, planned("setup", frequencies="1 GHz"), planned("fast", frequencies="2 GHz")
    )
    assert done.code == 2 and "2 GHz is outside the set-up" in done.err

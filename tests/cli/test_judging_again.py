"""`gtemlab report` with other values."""

import shutil

import pytest

from tests.support import gtemlab, simulate, write

LAB = {"extends": "gtem", "ideal": True, "dut": {"shielding": "104 dB"}}


@pytest.fixture(scope="module")
def first(tmp_path_factory):
    small = {"frequencies": "[50 MHz, 700 MHz]", "corners": 4, "ports": "[in]"}
    return simulate(tmp_path_factory.mktemp("first"), "scte48-method2", lab=LAB, **small)


@pytest.fixture
def folder(first, tmp_path):
    return shutil.copytree(first.folder, tmp_path / "run")


def test_another_requirement_changes_the_verdict_and_keeps_the_first(first, folder):
    again = gtemlab("report", folder, "--set", "requirement=105 dB", folder=folder)
    assert (first.code, again.code) == (0, 1)
    assert again.table()["margin_db"] == pytest.approx([-1, -1], abs=0.1)
    assert "The first verdict was pass" in again.results["notices"][0]
    for name in ("transcript.log", "2-ingress.csv"):
        assert (folder / name).read_bytes() == (first.folder / name).read_bytes()
    plain = gtemlab("report", folder, folder=folder)
    assert plain.code == 0
    assert "requirement=105 dB: fail" in (folder / "events.csv").read_text()


def test_a_guard_band_leaves_a_small_margin_undecided(folder):
    settings = ["--set", "requirement=103.5 dB", "--set", "guard_band=true"]
    assert gtemlab("report", folder, *settings).code == 4


def test_a_corrected_path_moves_the_result_by_its_change(first, folder, tmp_path):
    bench = {"extends": "gtem-5311", "paths": {"receive": [{"loss": "9 dB"}]}}
    out = tmp_path / "corrected"
    bench_path = write(tmp_path / "corrected.yaml", bench)
    again = gtemlab("report", folder, "--bench", bench_path, "--out", out, folder=out)
    more_loss_db = 9 + first.table()["k_db"]
    assert again.table()["shielding_db"] == pytest.approx(104 - more_loss_db, abs=0.1)


def test_what_was_measured_with_cannot_be_changed(folder):
    refused = gtemlab("report", folder, "--set", "field=3 V/m")
    assert (refused.code, "Measure again" in refused.err) == (2, True)

"""`gtemlab correlate`, and the limits that it shares with the procedures."""

import numpy as np
import pytest
from pytest import approx

from tests.emissions.truth import wavenumber
from tests.support import FIELD_FILES, columns, gtemlab, needs_field_files, write

HEIGHT = ("--septum-height", "0.5 m")
FREE_SPACE = ("--site", "free-space")


def trace(path, megahertz, levels, heading="Level (dBuV)"):
    rows = zip(megahertz, np.broadcast_to(levels, len(megahertz)), strict=True)
    return write(path, f"Frequency (MHz),{heading}\n" + "".join(f"{f},{v}\n" for f, v in rows))


def correlate(files, *options):
    run = gtemlab("correlate", *files, *HEIGHT, "--csv", *options)
    return run, columns(run.out)


def alike(tmp_path, *given, **more):
    return [trace(tmp_path / "same.csv", *given, **more)] * 3


@pytest.fixture
def worked(tmp_path):
    levels = {"x": [40, 40, 50, 40], "y": [40, 40, 44, 20], "z": [40, 40, 38, 0]}
    return [trace(tmp_path / f"{n}.csv", [30, 100, 300, 1000], levels[n]) for n in levels]


@pytest.mark.parametrize(
    ("options", "horizontal", "vertical"),
    [
        ((), [22.93, 40.81, 57.95, 57.57], [30.57, 39.46, 55.65, 56.43]),
        (("--distance", "10 m"), [9.00, 29.02, 48.43, 47.79], [22.06, 32.34, 46.69, 47.64]),
        (FREE_SPACE, [26.76, 37.22, 53.18, 52.49], [26.76, 37.22, 53.18, 52.49]),
    ],
)
def test_the_worked_example(worked, options, horizontal, vertical):
    run, result = correlate(worked, *options)
    assert (run.code, "margin_db" in result) == (0, False)
    assert result["horizontal_dbuv_m"] == approx(horizontal, abs=0.015)
    assert result["vertical_dbuv_m"] == approx(vertical, abs=0.015)
    assert result["field_dbuv_m"] == approx(np.maximum(horizontal, vertical), abs=0.015)


@pytest.mark.parametrize(
    ("options", "added_db"),
    [
        (("--gain", "20 dB", "--loss", "2 dB"), -18),
        (("--directivity", "3.28"), 10 * np.log10(3.28 / 3)),
        (("--e0y", "7.0711"), 6.02),
    ],
)
def test_corrections(worked, options, added_db):
    run, result = correlate(worked, *FREE_SPACE, *options)
    assert result["field_dbuv_m"][1] == approx(37.22 + added_db, abs=0.01)
    assert "Note" not in run.err


def test_a_directivity_under_3_earns_a_warning(worked):
    assert "a device that fails can pass" in correlate(worked, "--directivity", "1.5")[0].err


def test_the_report(worked, tmp_path):
    out = tmp_path / "report"
    arguments = ("correlate", *worked, *HEIGHT, "--limit", "fcc-15b", "--out", out)
    run = gtemlab(*arguments, folder=out, documents=True)
    assert (run.code, run.results["verdict"]) == (1, "fail")
    assert run.table()["margin_db"][2] == approx(46.02 - 57.95, abs=0.02)
    assert "Directivity D" in (out / "report.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("detector", "level_dbuv", "code"),
    [
        ("peak", 50, 4),
        ("peak", 30, 0),
        ("quasi-peak", 50, 1),
        ("average", 50, 1),
        ("average", 30, 4),
    ],
)
def test_a_detector_decides_only_what_it_can(tmp_path, detector, level_dbuv, code):
    files = alike(tmp_path, [100, 110], level_dbuv)
    assert correlate(files, "--limit", "fcc-15b", "--detector", detector)[0].code == code


def test_a_peak_trace_fails_by_the_peak_limit(tmp_path):
    files = alike(tmp_path, [2000, 2100], [0, 35], heading="Peak (dBuV)")
    run, result = correlate(files, "--limit", "fcc-15b", *FREE_SPACE)
    assert (run.code, result["verdict"][1]) == (4, "inconclusive")
    files = alike(tmp_path, [2000, 2100], [0, 55], heading="Peak (dBuV)")
    run, result = correlate(files, "--limit", "fcc-15b", *FREE_SPACE)
    assert (run.code, result["limit_detector"][1]) == (1, "peak")


EDGES_MHZ = [30, 88, 89, 216, 217, 230, 231, 960, 961, 2000, 3000, 3001]
FCC_B = 20 * np.log10([100, 100, 150, 150, 200, 200, 200, 200, 500, 500, 500, 500])
FCC_A = 20 * np.log10([90, 90, 150, 150, 210, 210, 210, 210, 300, 300, 300, 300])


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        (["fcc-15b"], FCC_B),
        (["fcc-15a"], FCC_A),
        (["fcc-15a", "--distance", "3 m"], FCC_A + 10.458),
        (["cispr32-b"], [30] * 6 + [37] * 3 + [50, 50, 54]),
        (["cispr32-b", "--distance", "3 m"], [40] * 6 + [47] * 3 + [50, 50, 54]),
        (["cispr32-a"], [40] * 6 + [47] * 3 + [56, 56, 60]),
    ],
)
def test_the_shipped_limits(tmp_path, options, expected):
    result = correlate(alike(tmp_path, EDGES_MHZ, -20), "--limit", *options)[1]
    assert result["limit_dbuv_m"] == approx(expected, abs=0.001)


def test_cispr_32_is_for_free_space_at_3_m_above_1_ghz(tmp_path):
    result = correlate(alike(tmp_path, [100, 2000], 40), "--limit", "cispr32-b")[1]
    assert result["field_dbuv_m"] == approx([32.34, 37.22 + 20 * np.log10(20)], abs=0.01)


def test_users_own_limits(tmp_path):
    files = alike(tmp_path, [100, 200, 400, 500], 10)
    band = "{from: 100 MHz, to: 400 MHz, level: [30 dBuV/m, 50 dBuV/m]}"
    own = f"title: Ours\nlines: [{{detector: peak, distance: 3 m, bands: [{band}]}}]"
    table = "Frequency (MHz),Peak (dBuV/m)\n100,30\n400,50\n"
    for limit in (write(tmp_path / "own.yaml", own), write(tmp_path / "own.csv", table)):
        run, result = correlate(files, "--limit", limit)
        assert result["limit_dbuv_m"] == approx([30, 40, 50, np.nan], nan_ok=True)
        assert (run.code, "sets no limit" in run.err) == (0, True)


def test_a_narrow_peak_survives_different_grids(tmp_path):
    grids = np.arange(100, 120.1, 1), np.arange(99.3, 121, 0.7), np.arange(98, 123, 2.5)
    files = [
        trace(
            tmp_path / f"{n}.csv",
            grid,
            np.where(abs(grid - 110.2) == abs(grid - 110.2).min(), 40, 0),
        )
        for n, grid in enumerate(grids)
    ]
    result = correlate(files)[1]
    assert result["port_dbuv"].max() == approx(44.77, abs=0.01)
    assert result["port_dbuv"][abs(result["frequency_hz"] - 110.2e6) > 3e6] == approx(
        4.77, abs=0.01
    )
    assert result["frequency_hz"][[0, -1]] == approx([100e6, 120e6])


def test_slopes_are_interpolated(tmp_path):
    coarse = trace(tmp_path / "coarse.csv", [100, 200, 300], [20, 30, 40])
    fine = trace(tmp_path / "fine.csv", [100, 150, 200, 250, 300], -60)
    assert correlate([coarse, fine, fine])[1]["port_dbuv"] == approx([20, 25, 30, 35, 40], abs=0.01)


def test_an_overload_mark_is_no_level_and_never_passes(tmp_path):
    run, result = correlate(
        alike(tmp_path, [100, 101, 102], [10, 9.9e37, 10]), "--limit", "fcc-15b"
    )
    assert run.code == 4
    assert result["overloaded"].tolist() == [False, True, False]
    assert result["field_dbuv_m"].max() < 20


def test_a_trace_whose_settings_report_an_overload_never_passes(tmp_path):
    for said, code in (("Off", 0), ("On", 4)):
        text = f"IF Overload,{said}\n\nFrequency (MHz),Level (dBuV)\n100,10\n101,10\n"
        assert (
            correlate([write(tmp_path / "x.csv", text)] * 3, "--limit", "fcc-15b")[0].code == code
        )


def test_under_30_mhz_there_is_power_and_no_field(tmp_path):
    result = correlate(alike(tmp_path, [10, 30], 40))[1]
    assert np.isnan(result["field_dbuv_m"]).tolist() == [True, False]
    assert result["p0_dbm"] == approx([-73.24 - 20 * np.log10(3), -73.24], abs=0.01)


def test_bad_input(tmp_path, worked):
    far = trace(tmp_path / "far.csv", [1000, 2000], 10)
    field = trace(tmp_path / "field.csv", [30, 100], 10, "Level (dBuV/m)")
    peak, mean = (
        trace(tmp_path / f"{n}.csv", [30, 100], 10, f"{n} (dBuV)") for n in ("Peak", "Average")
    )
    bare = write(tmp_path / "bare.csv", "30,10\n100,10\n")
    for files, options, words in (
        ([*worked[:2], far], [], "do not overlap"),
        ([*worked[:2], field], [], "already a field strength"),
        ([peak, peak, mean], [], "different detectors"),
        ([bare] * 3, [], "--frequency-unit"),
        (worked, ["--site", "moon"], "--site"),
        (worked, ["--distance", "3"], 'Write "3 m"'),
        (worked, ["--directivity", "0"], "--directivity"),
        (worked, ["--trace", "1", "--trace", "1"], "3 times"),
        (worked, ["--limit", peak], "no field strength"),
    ):
        run = correlate(files, *options)[0]
        assert (run.code, run.out, words in run.err) == (2, "", True), run.err
    assert correlate([bare] * 3, "--frequency-unit", "MHz", "--unit", "dBuV")[0].code == 0


@needs_field_files
@pytest.mark.parametrize(
    ("name", "options", "highest_dbuv"),
    [
        ("keysight_n9038a_alltraces.csv", ["--trace", "4"], 51.86),
        ("rs_fsh8_decimal_comma.csv", [], 109.22),
    ],
)
def test_real_exports(name, options, highest_dbuv):
    run, result = correlate([FIELD_FILES / "traces" / name] * 3, *FREE_SPACE, *options)
    row = result["port_dbuv"].argmax()
    moment_a_m = 3**0.5 * 10 ** (highest_dbuv / 20 - 6) * 2 * 0.5 / 50
    field_v_m = 30 * wavenumber(result["frequency_hz"][row]) * moment_a_m / 3
    assert run.code == 0
    assert result["field_dbuv_m"][row] == approx(20 * np.log10(field_v_m) + 120, abs=0.01)

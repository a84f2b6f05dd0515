"""The public names, used as a program would use them."""

import pytest
import pyvisa

import gtemlab
from gtemlab import extend, testing
from gtemlab.testing import simulated_bench  # noqa: F401
from tests.support import write

SMALL = {"frequencies": ["50 MHz", "700 MHz"], "corners": 4}
PLUGIN = """
from gtemlab.extend import *

@action
def coupled_power(rig: Rig, frequency_hz: Frequency, level_dbm: Power):
    rig.source.emit(frequency_hz, level_dbm)
    return {"power_w": rig.device("power_meter").ask("power", takes_s=0.1)}

@evaluation
def at_least(readings: Readings, least_dbm: Power):
    table = readings.table("powers", "power_w")
    enough = (table["power_w"] >= 10 ** (least_dbm / 10 - 3)).all()
    return Outcome(Verdict.PASS if enough else Verdict.FAIL, "Judged.", {"result": table})
"""
PROCEDURE = """
title: Own steps
parameters: {level: {type: power}, least: {type: power}}
steps:
  - {coupled_power: {frequency: 100 MHz, level: $level}, record: powers}
  - evaluate: {at_least: {least: $least}}
"""


def test_no_public_name_is_ever_taken_away():
    assert {"InputError", "Run", "RunTest", "load_run", "run_plan"} <= set(gtemlab.__all__)
    assert {"SimulatedBench", "simulated_bench"} <= set(testing.__all__)
    released = (
        "Column DbCurve Decibels Device DryRun Duration Fault FieldStrength Figure Frequencies "
        "Frequency Length Outcome Power Readings Rig Series Table Verdict View action evaluation"
    )
    assert set(released.split()) <= set(extend.__all__)


def test_a_plan_runs_and_its_tables_load(tmp_path):
    truth = {"extends": "gtem", "ideal": True, "dut": {"shielding": "103 dB"}}
    lab = write(tmp_path / "lab.yaml", truth)
    run = gtemlab.run_plan("scte48-method2", lab=lab, out=tmp_path / "run", settings=SMALL)
    assert (run.verdict, run.exit_code, run.simulated) == ("pass", 0, True)
    assert (run.folder / "report.pdf").read_bytes().startswith(b"%PDF")
    loaded = gtemlab.load_run(tmp_path / "run", settings={"requirement": "105 dB"})
    assert loaded.table()["shielding_db"] == pytest.approx([103, 103], abs=0.1)
    assert loaded.tests[-1].worst_margin_db == pytest.approx(-2, abs=0.1)
    assert (loaded.verdict, loaded.exit_code) == ("fail", 1)


def test_bad_input_raises_before_anything_is_made(tmp_path):
    with pytest.raises(gtemlab.InputError, match="has no unit"):
        gtemlab.run_plan("scte48-method2", out=tmp_path / "run", settings={"field": 10})
    assert not (tmp_path / "run").exists()


def test_the_fixture_serves_a_bench_for_plans_and_for_own_scripts(simulated_bench):  # noqa: F811
    bench = simulated_bench("gtem-5311")
    with pyvisa.ResourceManager("@py").open_resource(bench.addresses["generator"]) as generator:
        generator.read_termination = generator.write_termination = "\n"
        assert generator.query("OUTP ON;:OUTP?") == "1"
    assert bench.log()[-1]["rf_on"]
    assert bench.run("path-calibration", frequencies="100 MHz").exit_code == 0
    assert not bench.log()[-1]["rf_on"]


@pytest.mark.parametrize(
    ("level", "least", "verdict"),
    # −20 dBm, 50 dB of gain, 0.3 dB of cable and a 40 dB coupler give −10.3 dBm.
    [("-20 dBm", "-12 dBm", "pass"), ("-20 dBm", "-9 dBm", "fail"), ("10 dBm", "0 dBm", "error")],
)
def test_an_installed_package_adds_steps_that_the_guard_still_checks(
    tmp_path, monkeypatch, level, least, verdict
):
    write(tmp_path / "own_steps.py", PLUGIN)
    write(tmp_path / "own-1.dist-info/METADATA", "Metadata-Version: 2.1\nName: own\nVersion: 1\n")
    entries = "[gtemlab.actions]\ncoupled_power = own_steps:coupled_power\n"
    entries += "[gtemlab.evaluations]\nat_least = own_steps:at_least\n"
    write(tmp_path / "own-1.dist-info/entry_points.txt", entries)
    monkeypatch.syspath_prepend(tmp_path)
    write(tmp_path / "own.yaml", PROCEDURE)
    plan = write(tmp_path / "plan.yaml", {"bench": "gtem-5311", "tests": ["own"]})
    settings = {"level": level, "least": least}
    run = gtemlab.run_plan(plan, simulate=True, out=tmp_path / "run", settings=settings)
    assert run.verdict == verdict
    assert ("the guard refused" in run.tests[0].summary) == (verdict == "error")

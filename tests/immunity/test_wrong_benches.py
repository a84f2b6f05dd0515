"""The served bench is the truth, and the run's own says something else."""

import pytest

from tests.immunity.test_sweep import sweep, weak
from tests.support import gtemlab, served_here, simulate, write

TWO = "[100 MHz, 200 MHz]"


def run_on(tmp_path, sim, name, plan, *settings, **instruments):
    bench = write(
        tmp_path / f"{name}.yaml", {"extends": str(sim.bench), "instruments": instruments}
    )
    plan = write(tmp_path / f"{name}-plan.yaml", plan) if isinstance(plan, dict) else plan
    words = [word for setting in settings for word in ("--set", setting)]
    return gtemlab("run", plan, "--bench", bench, "--out", tmp_path / name, *words)


def test_a_calibration_with_computed_power_holds_only_for_its_own_gains(tmp_path):
    unmetered = {"power_meter": None, "amplifier": {"gain": "44 dB"}}
    with served_here(tmp_path, lab=weak(7)) as sim:
        made = run_on(tmp_path, sim, "cal", "field-calibration", f"frequencies={TWO}", **unmetered)
        plan = sweep(level="calibration", calibration=str(tmp_path / "cal"))
        assert run_on(tmp_path, sim, "same", plan, **unmetered).code == 1
        assert run_on(tmp_path, sim, "gain", plan, power_meter=None).code == 2
        assert run_on(tmp_path, sim, "meter", plan, amplifier={"gain": "44 dB"}).code == 2
    assert (made.code, "computed from its gains" in made.err) == (0, True)


def test_a_failed_calibration_with_computed_power_is_not_scaled(tmp_path):
    tests = [
        {"procedure": "field-calibration"},
        *sweep(level="calibration", field="3 V/m")["tests"],
    ]
    bench = {"extends": "gtem-5311", "instruments": {"power_meter": None}}
    lab = weak(4) | {"cell": {"amplifier_saturation": "1 W"}}
    run = simulate(tmp_path, {"tests": tests}, lab=lab, bench=bench, frequencies=TWO)
    assert run.code == 1, run.err
    assert [test["verdict"] for test in run.results["tests"]] == ["fail", "inconclusive"]


def test_a_power_meter_over_the_cells_rating_trips(tmp_path):
    amplifier = {"driver": "unwired-amplifier", "gain": "56 dB", "rating": "500 W"}
    true = {
        "extends": "gtem-5311",
        "cell": {"rating": "50 W"},
        "instruments": {"amplifier": amplifier},
    }
    with served_here(tmp_path, true, weak(900) | {"cell": {"field_error": "-3 dB"}}) as sim:
        plan = sweep(level="probe", field="50 V/m", modulation="none")
        run = run_on(tmp_path, sim, "run", plan, amplifier={"gain": "50 dB"})
        assert not sim.log()[-1]["rf_on"]
    assert (run.code, "over the cell's rating" in run.err) == (3, True)


def test_an_amplifier_that_gets_no_drive_trips(tmp_path):
    lost = {"extends": "gtem-5311", "paths": {"feed": [{"loss": "60 dB"}]}}
    with served_here(tmp_path, lost) as sim:
        stated = {
            "extends": str(sim.bench),
            "paths": {"feed": []},
            "instruments": {"power_meter": None},
        }
        plan = write(tmp_path / "plan.yaml", sweep(field="20 V/m"))
        run = gtemlab(
            "run", plan, "--bench", write(tmp_path / "b.yaml", stated), "--out", tmp_path / "run"
        )
    assert (run.code, "shows no output" in run.err) == (3, True)


@pytest.mark.parametrize(
    ("change", "driver", "words"),
    [
        ({"amplifier": {"select": {"switch": 1}}}, {}, "cannot route both"),
        (
            {"power_meter": {"driver": "ours"}},
            {"extends": "rs-nrp", "queries": {"power": {"type": "text"}}},
            "Write type: number",
        ),
        (
            {"generator": {"driver": "ours"}},
            {"extends": "generic-generator", "settings": {"frequency": None}, "witnesses": []},
            'needs the setting "frequency"',
        ),
    ],
)
def test_what_cannot_work_is_refused_before_rf(tmp_path, change, driver, words):
    write(tmp_path / "ours.yaml", driver)
    bench = write(
        tmp_path / "bench.yaml", {"extends": "gtem-5311-automated", "instruments": change}
    )
    refused = gtemlab("check", "scte48-method2", "--bench", bench)
    assert (refused.code, words in refused.err) == (2, True), refused.err


def test_a_device_must_fit_under_the_septum_where_it_stands(tmp_path):
    low = write(tmp_path / "low.yaml", {"extends": "gtem-5311", "cell": {"septum_height": "0.3 m"}})
    plan = write(tmp_path / "plan.yaml", sweep() | {"dut": {"size": "0.4 m"}})
    assert "which takes 0.15 m" in gtemlab("check", plan, "--bench", low).err

"""Weak devices are found, and a monitor that fails never passes one."""

import sys
from unittest import mock

import numpy as np
import pytest

from gtemlab.cli.terminal import Terminal
from tests.support import gtemlab, served_here, simulate, write

METER = {"instrument": "meter", "low": 4.75, "high": 5.25}


def weak(threshold_v_m=4, ideal=True, seed=1, **more):
    band = {"frequency": ["200 MHz", "205 MHz"], "threshold": f"{threshold_v_m} V/m"} | more
    return {"extends": "gtem", "ideal": ideal, "seed": seed, "dut": {"weak_bands": [band]}}


def sweep(monitor=METER, **values):
    usual = {"frequencies": ["100 MHz", "200 MHz"], "faces": "Y", "level": "septum"}
    values = usual | {"monitor": monitor} | values
    return {"bench": "gtem-5311", "tests": [{"procedure": "immunity-sweep", "with": values}]}


@pytest.mark.parametrize("seed", range(2))
def test_a_weak_band_is_found_with_its_threshold(tmp_path, seed):
    threshold_v_m = round(np.random.default_rng(seed).uniform(1.5, 9), 2)
    lab = weak(threshold_v_m, ideal=False, seed=seed, faces="Z")
    band = "{from: 197 MHz, to: 207 MHz, step: 1 %}"
    run = simulate(
        tmp_path, "immunity-sweep", lab=lab, bench="gtem-5311-automated", frequencies=band
    )
    upsets = run.table("upsets")
    assert run.code == 1
    assert upsets["frequency_hz"] == pytest.approx(197e6 * 1.01 ** np.arange(2, 5))
    assert (set(upsets["face"]), set(upsets["criterion"])) == ({"Z"}, {"B"})
    assert np.abs(20 * np.log10(upsets["threshold_v_m"] / threshold_v_m)).max() < 1
    assert run.table()["upset"].tolist() == [False, False, True, True, True, False]


def test_a_device_just_stronger_than_the_field_passes(tmp_path):
    assert simulate(tmp_path, sweep(), lab=weak(10.2)).code == 0


@pytest.fixture(scope="module")
def upset(tmp_path_factory):
    return simulate(tmp_path_factory.mktemp("upset"), sweep("operator"), lab=weak(recovery="3 s"))


def test_the_search_brackets_the_threshold_and_waits_for_recovery(upset):
    row = {name: values[0] for name, values in upset.table("upsets").items()}
    assert 4 / 1.04 < row["withstood_v_m"] < 4 <= row["threshold_v_m"] < 4 * 1.04
    assert row["recovery_s"] == pytest.approx(3, abs=0.3)


@pytest.mark.parametrize(
    ("settings", "code"),
    [
        ([], 1),
        (["criterion=B"], 0),
        (["requirement=3 V/m"], 0),
        (["requirement=3 V/m", "guard_band=true"], 4),
        (["requirement=5 V/m"], 1),
        (["criterion=B", "requirement=20 V/m"], 4),
    ],
)
def test_it_can_be_judged_again(upset, settings, code):
    words = [word for setting in settings for word in ("--set", setting)]
    assert gtemlab("report", upset.folder, *words).code == code


def test_a_device_that_latches_is_restored_and_meets_only_criterion_c(tmp_path):
    run = simulate(tmp_path, sweep(criterion="B", recovery="1 s"), lab=weak(latches=True))
    assert (run.code, run.table("upsets")["criterion"].tolist()) == (1, ["C"])
    assert run.table("upsets")["threshold_v_m"] == pytest.approx(4, rel=0.04)


@pytest.mark.parametrize("values", [{"search_range": "3 dB"}, {"search_steps": 0}])
def test_a_threshold_under_the_search_is_only_a_bound(tmp_path, values):
    run = simulate(tmp_path, sweep(**values), lab=weak())
    assert (run.code, run.table("upsets")["threshold_is_bound"].all()) == (1, True)
    assert gtemlab("report", run.folder, "--set", "requirement=3 V/m").code == 4


@pytest.mark.parametrize(
    ("modulation", "commands"),
    [
        ({"am": "50 %", "rate": "2 kHz"}, {"AM:DEPT 50", "LFO:FREQ 2000", "AM:STAT ON"}),
        (
            {"pulse": "25 %", "rate": "100 Hz"},
            {"PULM:PER 0.01", "PULM:WIDT 0.0025", "PULM:STAT ON"},
        ),
    ],
)
def test_the_modulation_reaches_the_generator(tmp_path, modulation, commands):
    run = simulate(tmp_path, sweep(modulation=modulation, dwell="30 s", frequencies="1 GHz"))
    sent = next(run.folder.glob("transcript*")).read_text(encoding="utf-8")
    assert [command for command in commands if command not in sent] == []
    assert run.results["bench_time_s"] == pytest.approx(15 + 30, abs=2)


def program(directory, text, **more):
    write(directory / "check.py", text)
    return {"program": [sys.executable, "-S", "check.py", "a b; $HOME"], **more}


WATCHING = """
import os, sys
assert sys.argv[1:] == ["a b; $HOME"]
at_hz, field_v_m = (float(os.environ[f"GTEMLAB_{name}"]) for name in ("FREQUENCY_HZ", "FIELD_V_M"))
print("upset: 7 frames lost" if at_hz == 200e6 and field_v_m > 6 else "ok")
"""


def test_a_program_that_failed_is_mended_and_the_run_resumes(tmp_path):
    monitor = program(tmp_path, "raise OSError('no such port')")
    run = simulate(tmp_path, sweep([METER | {"interval": "1 s"}, monitor]), lab=weak(99))
    assert (run.code, run.results["verdict"]) == (3, "error")
    assert "exit code 1" in run.err and "no such port" in run.err
    program(tmp_path, WATCHING)
    assert gtemlab("resume", run.folder).code == 1
    assert run.table("upsets")["seen"].tolist() == ["7 frames lost"]
    assert run.table("upsets")["threshold_v_m"] == pytest.approx(6, rel=0.04)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("import time; time.sleep(600)", "no answer in 0.5 s"),
        ("", "Its last line must be"),
        ("print('ok so far, but'); print('not ok')", "Its last line must be"),
        ("print('ok'); raise SystemExit(3)", "exit code 3"),
        ("print('upset')", "does not work with RF off"),
    ],
)
def test_a_program_that_fails_is_an_error(tmp_path, text, words):
    timeout = "0.5 s" if "sleep" in text else "60 s"
    run = simulate(tmp_path, sweep(program(tmp_path, text, timeout=timeout)))
    assert (run.code, words in run.err) == (3, True)


@pytest.mark.parametrize(
    "fault", [{"kind": "unplugged", "at": 5}, {"kind": "garble", "rate": "100 %"}]
)
def test_an_instrument_that_fails_is_an_error(tmp_path, fault):
    faults = [fault | {"instrument": "meter", "command": "READ?"}]
    run = simulate(tmp_path, sweep(), lab={"extends": "gtem", "faults": faults})
    assert (run.code, run.results["verdict"]) == (3, "error")


@pytest.mark.parametrize(
    ("monitor", "words"),
    [
        ({"instrument": "meter"}, "can never see an upset"),
        (METER | {"instrument": "generator"}, "Give it one for a meter"),
        (METER | {"query": "READ?\nOUTP ON"}, "one line of SCPI"),
        (METER | {"lo": 1}, 'Did you mean "low"'),
        ({"program": "python check.py"}, "write a list"),
        ({"program": ["no-such-program-here"]}, "is no program"),
        ("eyes", "is no monitor"),
        ([], "1 to 20 monitors"),
    ],
)
def test_a_monitor_that_cannot_work_is_refused(tmp_path, monitor, words):
    checked = gtemlab("check", write(tmp_path / "plan.yaml", sweep(monitor)))
    assert (checked.code, words in checked.err, "plan.yaml:" in checked.err) == (2, True, True)


def test_the_operators_key_marks_an_upset_and_needs_a_terminal(tmp_path):
    plan = write(tmp_path / "plan.yaml", sweep("operator", search_steps=0))
    with served_here(tmp_path, lab=weak(99)) as sim:
        manned = {"extends": str(sim.bench), "instruments": {"operator": None}}
        arguments = ["run", plan, "--bench", write(tmp_path / "manned.yaml", manned)]
        assert gtemlab(*arguments, "--out", tmp_path / "nobody").code == 2
        prompts, started = [], Terminal.__init__

        def at_a_terminal(self):
            started(self)
            self.interactive = True

        def prompt(self, asked, pulse):
            prompts.append(asked.sentence)
            return "y" if asked.wants_answer else ""

        def typed_line(self):
            now = sim.log()[-1]
            return "flicker" if now["rf_on"] and now["frequency_hz"] == 200e6 else None

        person = {"__init__": at_a_terminal, "prompt": prompt, "typed_line": typed_line}
        with mock.patch.multiple(Terminal, **person):
            assert gtemlab(*arguments, "--out", tmp_path / "left", "--unattended").code == 2
            run = gtemlab(*arguments, "--out", tmp_path / "run", folder=tmp_path / "run")
    upsets = run.table("upsets")
    assert (upsets["frequency_hz"], upsets["seen"], upsets["criterion"]) == (200e6, "flicker", "B")
    assert "Confirm that you watched" in prompts[-1]


def test_a_calibration_holds_only_for_its_septum_height(tmp_path):
    lower = {"extends": "gtem-5311", "cell": {"septum_height": "0.45 m"}}
    made = simulate(tmp_path, "field-calibration", bench=lower, frequencies="[100 MHz, 200 MHz]")
    refused = simulate(tmp_path, sweep(level="calibration", calibration=str(made.folder)))
    assert (refused.code, "septum height of 0.45 m" in refused.err) == (2, True)


@pytest.mark.parametrize(
    ("values", "code", "words"),
    [
        ({"level": "calibration"}, 2, "gives about 2.0 dBm for 10 V/m, which takes 1.62 W"),
        ({"level": "septum"}, 0, "The power table is not used"),
        ({"requirement": "20 V/m"}, 0, "so the test cannot pass"),
    ],
)
def test_levels_that_cannot_be_meant_are_questioned(tmp_path, values, code, words):
    write(tmp_path / "watts.csv", "Frequency (MHz),Forward power\n100,2\n300,2\n")
    plan = sweep(power_table="watts.csv", table_field="10 V/m", **values)
    checked = gtemlab("check", write(tmp_path / "plan.yaml", plan))
    assert (checked.code, words in checked.err) == (code, True), checked.err

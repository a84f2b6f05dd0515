"""Real exports, read in place. They are not part of the project, so these tests may skip."""

import json
from pathlib import Path

import numpy as np
import pytest

from gtemlab.config.errors import InputError
from gtemlab.files.corrections import read_correction
from gtemlab.files.limits import read_limit_table
from gtemlab.files.traces import read_port_voltage, read_traces
from tests.support import FIELD_FILES as FOLDER

if not FOLDER.is_dir():
    pytest.skip("the folder of real exports is absent", allow_module_level=True)

INDEX = json.loads((FOLDER / "index.json").read_text(encoding="utf-8"))
ENTRIES = {
    Path(entry["path"]).name: entry
    for entry in (INDEX["files"] if isinstance(INDEX, dict) else INDEX)
    if entry["kind"] != "measured" or entry["path"].endswith(".csv")
}
BANDS = ENTRIES.pop("cispr25_2021_radiated_bands.csv")
IN_MHZ = ("tti_psa2702.csv", "gtem_forward_power_calibration.csv")


def options(name):
    entry = ENTRIES[name]
    if not entry["ambiguous"]:
        return {}
    return {"frequency_unit": "MHz" if name in IN_MHZ else "Hz", "unit": entry["expect"]["unit"]}


@pytest.mark.parametrize("name", ENTRIES)
def test_gives_the_expected_values(name):
    expect = ENTRIES[name]["expect"]
    traces = read_traces(FOLDER / ENTRIES[name]["path"], **options(name)).traces
    if ports := expect.get("ports"):
        key = "s21" if ports > 1 else "s11"
        (trace,) = (trace for trace in traces if trace.name == key.upper())
        ends = expect[f"{key}_db_first"], expect[f"{key}_db_last"]
    else:
        trace, ends = traces[0], (expect["first_value"], expect["last_value"])
    assert len(traces) == (ports**2 if ports else expect.get("traces", 1))
    assert (len(trace.values), trace.unit) == (expect["points"], expect.get("unit", "dB"))
    assert trace.frequency_hz[[0, -1]] == pytest.approx([expect["first_hz"], expect["last_hz"]])
    assert trace.values[[0, -1]] == pytest.approx(ends, abs=1e-6)


@pytest.mark.parametrize(
    "name", [n for n in ENTRIES if options(n) and not n.startswith(("mpy", "gtem"))]
)
def test_an_open_unit_is_named_with_its_option(name):
    try:
        said = " ".join(read_traces(FOLDER / ENTRIES[name]["path"]).warnings)
    except InputError as error:
        said = str(error)
    assert "--unit" in said or "--frequency-unit" in said


@pytest.mark.parametrize("name", [n for n in ENTRIES if ENTRIES[n]["bytes"] < 70_000])
def test_saved_again_as_utf16_with_padding(name, write):
    path = FOLDER / ENTRIES[name]["path"]
    lines = path.read_bytes().decode("latin-1").replace("\0", "").splitlines()
    again = write("\r\n\r\n".join(lines), "utf-16")
    before, after = (read_traces(each, **options(name)).traces for each in (path, again))
    assert [(t.name, t.unit, t.detector) for t in before] == [
        (t.name, t.unit, t.detector) for t in after
    ]
    np.testing.assert_array_equal(before[-1].values, after[-1].values)


def test_bands():
    path = FOLDER / BANDS["path"]
    lines = read_limit_table(path, frequency_unit="MHz", unit="dBuV/m")
    average = lines[2]
    assert (len(lines), average.name, average.detector) == (15, "class5 avg", "average")
    assert len(average.segments) == BANDS["expect"]["points"]
    assert average.segments[0] == (150e3, 300e3, 26, 26)
    assert average.segments[-1] == (5850e6, 5925e6, 64, 64)


def test_detectors_and_bandwidths():
    traces = read_traces(FOLDER / "traces/rs_esrp7_receiver_3traces.DAT").traces
    assert [(trace.name, trace.detector, trace.bandwidth_hz) for trace in traces] == [
        ("Trace 1", "peak", 9e3),
        ("Trace 2", "average", 9e3),
        ("Trace 4", "quasi-peak", 9e3),
    ]


def test_port_voltages():
    trace, warnings = read_port_voltage(FOLDER / "traces/keysight_n9038a_alltraces.csv")
    assert (trace.name, trace.bandwidth_hz) == ("Trace1", 120e3)
    assert len(warnings) == 1
    assert 'of its 4 traces, "Trace1" is taken' in warnings[0]
    trace, warnings = read_port_voltage(FOLDER / "traces/rs_fsh8_decimal_comma.csv")
    assert (trace.values[0], trace.bandwidth_hz, warnings) == (109.219382965723, 10e3, [])
    with pytest.raises(InputError, match="already a field strength"):
        read_port_voltage(FOLDER / "traces/tek_rsa_spectrum.csv")


def test_a_measured_pad_as_a_loss():
    loss = read_correction(FOLDER / "touchstone/librevna_vat10.s2p", sense="loss")
    assert loss.at(1e6) == pytest.approx(9.626559)
    with pytest.raises(InputError, match="amplifies"):
        read_correction(FOLDER / "touchstone/nxp_bfu520_noise.s2p", sense="loss")

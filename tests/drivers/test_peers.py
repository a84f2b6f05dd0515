"""Other projects' drivers, unchanged, against the simulators: pip install '.[peers]'.

The generator's tone, 100 MHz at −30 dBm, reaches the analyzer 20 dB down.
"""

import contextlib

import numpy as np
import pytest

from tests.drivers.benches import address, wired

pytestmark = [pytest.mark.peers, pytest.mark.filterwarnings("ignore")]
LINES = {"read_termination": "\n", "write_termination": "\n"}


@contextlib.contextmanager
def toned(analyzer):
    """Gives the analyzer's address. Afterwards its error queue must be empty."""
    with wired(generator="generic-generator", analyzer=analyzer) as bench:
        bench.through()
        bench.rig.source.emit(1e8, -30)
        yield address(bench.ports["analyzer"])
        assert bench.rig.device("analyzer").complaints() == []


def assert_tone(frequency_hz, level_dbm):
    assert len(frequency_hz) == len(level_dbm) > 100
    top = np.flatnonzero(np.asarray(level_dbm) > -50.01)
    assert np.mean(np.asarray(frequency_hz)[top]) == pytest.approx(1e8, abs=5e4)
    assert max(level_dbm) == pytest.approx(-50, abs=0.01)
    assert np.median(level_dbm) < -80


@pytest.mark.parametrize(("family", "name"), [("rs-fsv", "FSL"), ("rs-fsw", "FSW")])
def test_pymeasure_reads_an_rs_trace(family, name):
    module = pytest.importorskip("pymeasure.instruments.rohdeschwarz.fsseries")
    with toned(family) as resource:
        analyzer = getattr(module, name)(resource, visa_library="@py", **LINES)
        analyzer.freq_start, analyzer.freq_stop = 95e6, 115e6
        analyzer.res_bandwidth, analyzer.sweep_time = "100 kHz", "AUTO"
        analyzer.continuous_sweep_enabled = False
        analyzer.single_sweep()
        assert_tone(*analyzer.read_trace())
        marker = analyzer.create_marker()
        marker.to_peak()
        assert marker.y == pytest.approx(-50, abs=0.01)
        analyzer.adapter.close()


def test_qcodes_reads_a_keysight_trace():
    module = pytest.importorskip("qcodes.instrument_drivers.Keysight")
    with toned({"driver": "keysight-x-series", "model": "N9030B"}) as resource:
        analyzer = module.KeysightN9030B("pxa", resource, visalib="@py")
        with contextlib.closing(analyzer):
            analyzer.sa.setup_swept_sa_sweep(95e6, 115e6, 1001)
            assert_tone(analyzer.sa.freq_axis(), analyzer.sa.trace())


@pytest.mark.parametrize("family", ["rs-fsv", "rs-esr"])
def test_rsinstrument_reads_a_binary_trace(family):
    module = pytest.importorskip("RsInstrument")
    with toned(family) as resource:
        analyzer = module.RsInstrument(resource, True, True, "SelectVisa='socketio'")
        analyzer.write_str("INSTrument:SELect SANalyzer;:INITiate:CONTinuous OFF")
        analyzer.write_str("FREQ:CENT 105 MHz;SPAN 20 MHz;:BAND 100 kHz;:SWE:POIN 1001")
        analyzer.write_str_with_opc("INIT")
        levels = analyzer.query_bin_or_ascii_float_list("FORM REAL,32;:TRAC? TRACE1")
        assert_tone(analyzer.query_bin_or_ascii_float_list("FORM ASC;:TRAC:X? TRACE1"), levels)
        analyzer.close()


def test_qcodes_sets_a_keysight_generator():
    module = pytest.importorskip("qcodes.instrument_drivers.Keysight")
    with wired(generator="keysight-mxg") as bench:
        resource = address(bench.ports["generator"])
        with contextlib.closing(module.KeysightN5183B("mxg", resource, visalib="@py")) as source:
            source.frequency(433.92e6), source.power(-10), source.rf_output("on")
            assert (source.frequency(), source.power(), source.rf_output()) == (433.92e6, -10, True)
        assert bench.world.cell_input().power_w == pytest.approx(1e-4)

import numpy as np
import pytest

from gtemlab.report.numbers import column_text, margin_text, unit_of


@pytest.mark.parametrize(
    ("name", "unit"),
    [
        ("field_dbuv_m", "dBµV/m"),
        ("level_dbuv", "dBµV"),
        ("field_dbv_m", "dBV/m"),
        ("field_v_m", "V/m"),
        ("moment_a_m", "A·m"),
        ("moment_a_m2", "A·m²"),
        ("height_m", "m"),
        ("antenna_m", "m"),
        ("pm_x_dbm", "dBm"),
        ("dwell_s", "s"),
        ("samples", ""),
    ],
)
def test_a_names_ending_gives_the_unit(name, unit):
    assert unit_of(name) == unit


@pytest.mark.parametrize(
    ("name", "values", "unit", "cells"),
    [
        ("frequency_hz", [5e6, 1e9], "MHz", ["5", "1000"]),
        ("frequency_hz", [80e6, 80.8e6, 81.608e6 + 0.3], "MHz", ["80.000", "80.800", "81.608"]),
        ("frequency_hz", [1e9, 1e9 + 100], "MHz", ["1000.0000", "1000.0001"]),
        ("frequency_hz", [9e3, 30e6], "MHz", ["0.009", "30.000"]),
        ("bandwidth_hz", [10, 300], "Hz", ["10", "300"]),
        ("bandwidth_hz", [120e3], "kHz", ["120"]),
        ("gain_db", [1 / 3, -0.001, np.nan, -np.inf], "dB", ["0.33", "0.00", "–", "−∞"]),
        ("field_v_m", [10 / 3, 12.0], "V/m", ["3.33", "12.00"]),
        ("power_w", [0.0123456, 250.0], "W", ["0.012", "250.000"]),
        ("moment_a_m", [1.23456e-5, 0.0], "A·m", ["1.23×10⁻⁵", "0"]),
        ("samples", [12, 20000], "", ["12", "20000"]),
        ("power_w", [np.nan], "W", ["–"]),
        ("reached", [True, False], "", ["yes", "no"]),
        ("port", ["in", ""], "", ["in", "–"]),
    ],
)
def test_cells(name, values, unit, cells):
    assert column_text(name, np.array(values)) == (unit, cells)


@pytest.mark.parametrize(
    ("margin_db", "text"),
    [(7.26, "+7.3 dB"), (-0.04, "−0.04 dB"), (-0.002, "−0.002 dB"), (-0.0, "+0.00 dB")],
)
def test_a_narrow_miss_does_not_read_as_zero(margin_db, text):
    assert margin_text(margin_db) == text

import pickle

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gtemlab.config import units
from gtemlab.config.units import FIELD, FREQUENCY, LENGTH, POWER, RATIO, TIME, parse_quantity

quick = settings(derandomize=True, max_examples=150, deadline=None, database=None)


@pytest.mark.parametrize(
    ("text", "kind", "value"),
    [
        ("1e9 Hz", FREQUENCY, 1e9),
        ("1,5 GHz", FREQUENCY, 1.5e9),
        ("0,150 MHz", FREQUENCY, 150e3),
        ("1,500e3 MHz", FREQUENCY, 1.5e9),
        ("50mhz", FREQUENCY, 50e6),
        ("50MHz", FREQUENCY, 50e6),
        ("50\xa0MHZ", FREQUENCY, 50e6),
        ("1 000 MHz", FREQUENCY, 1e9),
        ("1'000 MHz", FREQUENCY, 1e9),
        ("1,000,000 Hz", FREQUENCY, 1e6),
        ("1.000,5 kHz", FREQUENCY, 1_000_500),
        ("1.500 GHz", FREQUENCY, 1.5e9),
        (".5 GHz", FREQUENCY, 5e8),
        ("−10 dBm", POWER, -10),
        ("- 10 dBm", POWER, -10),
        ("100 W", POWER, 50),
        ("1 mw", POWER, 0),
        ("10 dBW", POWER, 40),
        ("20 dBV/m", FIELD, 10),
        ("140 dB(µV/m)", FIELD, 10),
        ("140 dBμV/m", FIELD, 10),
        ("25 in", LENGTH, 0.635),
        ('25"', LENGTH, 0.635),
        ("3 metres", LENGTH, 3),
        ("2 minutes", TIME, 120),
        ("+3 db", RATIO, 3),
    ],
)
def test_reads_quantities_as_meant(text, kind, value):
    assert parse_quantity(text, kind) == pytest.approx(value, rel=1e-12)


@pytest.mark.parametrize(
    ("text", "kind", "cure"),
    [
        ("1,500 MHz", FREQUENCY, "Write 1500 or 1.500"),
        ("50", FREQUENCY, 'Write "50 MHz"'),
        ("50 dB", FREQUENCY, "Use one of: Hz, kHz"),
        ("5,50,100 MHz", FREQUENCY, "put a list in"),
        ("10 1000 MHz", FREQUENCY, "not a frequency"),
        ("1.5 300 MHz", FREQUENCY, "several separators"),
        ("1 MW", POWER, "not a power"),
        ("1 MV/m", FIELD, "not a field"),
        ("0 W", POWER, "above zero"),
        ("1e999 Hz", FREQUENCY, "too large"),
        ("1e9 dBV/m", FIELD, "too large"),
        ("nan Hz", FREQUENCY, "not a frequency"),
        pytest.param("9" * 100_000 + " Hz", FREQUENCY, "not a frequency", id="long"),
    ],
)
def test_refuses_what_has_no_one_meaning(text, kind, cure):
    with pytest.raises(ValueError, match=cure):
        parse_quantity(text, kind)


def test_a_quantity_keeps_its_kind():
    field = parse_quantity("10 V/m", FIELD)
    with pytest.raises(ValueError, match="is a field"):
        parse_quantity(field, FREQUENCY)
    assert units.kind_of("3 dB") is RATIO
    assert units.kind_of("cable.csv") is None
    assert pickle.loads(pickle.dumps(parse_quantity("3 dB", RATIO))) == 3


@quick
@given(st.integers(1, 10**11))
def test_one_frequency_is_one_float_in_any_unit(hertz):
    for unit, places in (("kHz", 3), ("MHz", 6), ("GHz", 9)):
        text = f"{hertz // 10**places}.{hertz % 10**places:0{places}} {unit}"
        assert parse_quantity(text, FREQUENCY) == hertz


@quick
@given(st.text("0123456789.,_' eE+-−", max_size=12), st.sampled_from(["Hz", "W", "dBV/m", ""]))
def test_any_digits_end_in_a_finite_number_or_a_cure(digits, unit):
    for kind in (FREQUENCY, POWER, FIELD):
        try:
            assert abs(parse_quantity(f"{digits} {unit}", kind)) <= 1e30
        except ValueError as error:
            assert str(error).endswith(".")


def test_shows_values_as_people_write_them():
    assert units.show_hz(1.5e9) == "1.5 GHz"
    assert units.show_power(50) == "100 W"
    assert units.show_power(-3) == "-3.0 dBm"
    assert units.show_duration(3725) == "1 h 2 min"

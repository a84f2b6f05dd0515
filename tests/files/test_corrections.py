import itertools
import math
import pickle

import pytest

from gtemlab.config.errors import InputError
from gtemlab.files.corrections import read_correction
from gtemlab.files.limits import read_limit_table
from gtemlab.files.traces import read_traces


def table(heading, *values):
    rows = (f"{10 ** (n + 1)},{value}" for n, value in enumerate(values))
    return "\n".join([f"Frequency (MHz),{heading}", *rows])


def levels(path):
    return {trace.name: trace.values.tolist() for trace in read_traces(path).traces}


@pytest.mark.parametrize("heading", ["Loss (dB)", "Cable (dB)"])
@pytest.mark.parametrize("sign", [1, -1])
def test_a_loss_has_either_sign_and_keeps_its_ripple(heading, sign, write):
    path = write(table(heading, -0.05 * sign, 1 * sign, 3 * sign))
    curve = read_correction(path, sense="loss")
    assert (curve.values_db.tolist(), curve.source, curve.warnings) == ([-0.05, 1, 3], path, ())
    assert read_correction(path).values_db[-1] == 3 * sign


@pytest.mark.parametrize(
    ("text", "sense", "message"),
    [
        (table("S21 (dB)", 20, 21), "loss", 'amplifies by 21 dB at 100 MHz.*"gain:"'),
        (table("Gain (dB)", 20, 21), "loss", "amplifies"),
        (table("Loss (dB)", 2, 3), "gain", 'attenuates.*"loss:"'),
        (table("Level (dBm)", 2, 3), "loss", "a loss is in dB"),
        (table("Attenuation (dB/m)", 2, 3), "loss", "a loss is in dB"),
        (table("S11 (dB)", -20, -30), "loss", "no transmission"),
        (table("Loss (dB)", 1, "9.9E37"), "loss", "overload mark at 100 MHz"),
        (table("Loss (dB)", 1, 2) + "\n100,9", "loss", "100 MHz is given twice"),
    ],
)
def test_what_cannot_be_that_element(text, sense, message, write):
    with pytest.raises(InputError, match=message):
        read_correction(write(text), sense=sense)


@pytest.mark.parametrize(
    ("text", "sense", "values", "warning"),
    [
        (table("Cable (dB)", 1, -2, 3), "loss", [1, -2, 3], "amplifies by 2 dB at 100 MHz"),
        (table("Correction (dB)", -30, -29), "gain", [30, 29], "taken as a gain"),
        (table("Loss", 1, 2), "loss", [1, 2], '"unit: dB"'),
        (table("Power (dBm)", 1, 2), None, [1, 2], '"unit: dBm"'),
    ],
)
def test_what_is_questioned(text, sense, values, warning, write):
    curve = read_correction(write(text), sense=sense)
    assert curve.values_db.tolist() == values
    assert warning in curve.warnings[0]


def test_the_wanted_unit_picks_and_converts(write):
    path = write(table("Gain (dBi),AF (dB/m),Power (W)", "-5,12,1", "2,8,100"))
    assert read_correction(path, unit="dB/m").values_db.tolist() == [12, 8]
    assert read_correction(path, sense="gain").values_db.tolist() == [-5, 2]
    assert read_correction(path, unit="dBm", trace="Power").values_db == pytest.approx([30, 50])


def test_a_point_at_0_hz_is_joined_linearly(write):
    curve = read_correction(write("Frequency (MHz),Loss (dB)\n0,0\n10,1\n1000,3"), sense="loss")
    assert curve.over([1e6, 5e6, 1e8]) == pytest.approx([0.1, 0.5, 2], abs=1e-3)


@pytest.mark.parametrize(
    "text",
    [
        "freq[Hz];db:Trc1_S21;ang:Trc1_S21;\n1e6;-20;45;\n",
        "freq[Hz];re:Trc1_S21;im:Trc1_S21;\n1e6;0.06;-0.08;\n",
        "freq[Hz];mag:Trc1_S21;ang:Trc1_S21;\n1e6;0.1;45;\n",
        "!CSV A.01.01\nBEGIN CH1_DATA\nFreq(Hz),S11(DB),S11(DEG),S21(DB),S21(DEG)\n"
        "1e6,-9,1,-20,2\nEND",
        "!CSV A.01.01\nBEGIN CH1_DATA\nFreq(Hz),S21(REAL),S21(IMAG)\n1e6,0,0.1\nEND",
        '"# Trace 1"\nFrequency, Formatted Data, Formatted Data\n+1.0E+006, -2.0E+001, +0.0E+000',
        "FUNIT: MHz\nUNIT: dB\n1 -20 -21 -19\n",
        "FUNIT: MHz\nUNIT: dB\n1 [-21, 5] [-20, 6] [-19, 7]\n",
        "FUNIT: MHz\nUNIT: powerratio\n1 0.01 0.009 0.011\n",
        'Amplitude Correction\n"Pad"\n""\nA.1,N9020A\nB25,01\nFrequency Unit,MHz\n'
        "Antenna Unit,None\nDATA\n1,20",
        "sep=;\nType;RS_TransducerFactor;\nYAxisUnit;LEVEL_DB\nNoOfPoints;1\n1000000;20.0\n",
        "# MHz S DB R 50\n1 -30 0 -20 0 -50 0 -30 0\n",
    ],
)  # fmt: skip
def test_a_20_db_pad_as_instruments_save_it(text, write):
    curve = read_correction(write(text), sense="loss")
    assert (curve.span_hz, curve.values_db[0]) == ((1e6, 1e6), pytest.approx(20))


TWO_PORT = "1 0.1 0 10 90 0.01 0 1 0\n2 0.1 0 1 90 0.01 0 1 0\n"
V2 = "[Version] 2.0\n# MHz S MA R 50\n[Number of Ports] 2\n"


@pytest.mark.parametrize(
    "text",
    [
        "! amplifier\n# MHz S MA R 50\n" + TWO_PORT,
        "# r 50 ma s mhz ! any order\n" + TWO_PORT,
        "Amplifier 3\n#MHZ S MA R 50\n" + TWO_PORT + "1 2.5 0.5 90 0.2\n",
        "# MHz S MA R 50\n" + "".join(reversed(TWO_PORT.splitlines(keepends=True))),
        "# MHz S MA R 50,0\n" + TWO_PORT.replace(".", ",").replace(" ", "\t"),
        "#,MHz,S,MA,R,50,,,\n" + TWO_PORT.replace(" ", ","),
        "#;MHz;S;MA;R;50;;;\n" + TWO_PORT.replace(" ", ";").replace(".", ","),
        "# MHz S MA R 50\n" + TWO_PORT.replace("90 ", "90\n"),
        V2 + "[Two-Port Data Order] 21_12\n[Network Data]\n" + TWO_PORT + "[End]",
        V2 + "[Two-Port Data Order] 12_21\n[Reference]\n50\n50\n[Network Data]\n"
        "1 0.1 0 0.01 0 10 90 1 0\n2 0.1 0 0.01 0 1 90 1 0\n[Noise Data]\n1 2.5 0.5 90 0.2\n",
    ],
)  # fmt: skip
def test_touchstone_by_content(text, write):
    file = read_traces(write(text, "utf-16"))
    assert file.traces[1].frequency_hz.tolist() == [1e6, 2e6]
    assert {trace.name: trace.values.round(9).tolist() for trace in file.traces} == {
        "S11": [-20, -20],
        "S21": [20, 0],
        "S12": [-40, -40],
        "S22": [0, 0],
    }


@pytest.mark.parametrize(("kind", "value"), [("Z", 3), ("Y", 1 / 3)])
def test_normalised_impedance_and_admittance(kind, value, write):
    # Three times the reference impedance reflects (3 - 1) / (3 + 1).
    path = write(f"# MHz {kind} RI R 75\n1 {value} 0\n")
    assert levels(path) == {"S11": [pytest.approx(20 * math.log10(0.5))]}
    assert "75 Ω" in read_traces(path).warnings[0]


def test_three_ports_and_half_matrices(write):
    rows = "1 -11 0 -12 0 -13 0\n-21 0 -22 0 -23 0\n-31 0 -32 0 -33 0\n"
    for name, values in levels(write("# GHz S DB R 50\n" + rows)).items():
        assert values == [pytest.approx(-int(name[1:]))]
    lower = (
        V2 + "[Two-Port Data Order] 21_12\n[Matrix Format] Lower\n[Network Data]\n1 1 0 .1 0 1 0"
    )
    found = levels(write(lower))
    assert found["S21"] == found["S12"] == [pytest.approx(-20)]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("# MHz S MA R 50\n" + TWO_PORT + "3 0.1 0 1", ":4: the file is cut short"),
        (V2 + "[Number of Frequencies] 3\n[Network Data]\n" + TWO_PORT, "declares 3 points"),
        ("# MHz S MA R 50\n" + TWO_PORT.replace("10", "1O"), ':2: "1O" is not a number'),
        ("# MHz S MA R 50\n", "no network data"),
        ("# MHz S XY R 50\n" + TWO_PORT, "no option line"),
        ("! no options\n" + TWO_PORT, "no option line"),
        (V2.replace("] 2\n", "] 99999\n") + "[Network Data]\n" + TWO_PORT, "count of ports"),
    ],
)
def test_touchstone_refusals(text, message, write):
    with pytest.raises(InputError, match=message):
        read_traces(write(text, name="pad.s2p"))


def test_no_file_is_unpickled(write, tmp_path):
    class MakesFolder:
        def __reduce__(self):
            return type(tmp_path).mkdir, (tmp_path / "ran",)

    with pytest.raises(InputError):
        read_correction(write(pickle.dumps(MakesFolder(), protocol=0), name="pad.s2p"))
    assert not (tmp_path / "ran").exists()


SLOPE = [(150e3, 500e3, 66, 56), (500e3, 5e6, 56, 56), (5e6, 30e6, 60, 60)]


@pytest.mark.parametrize(
    "text",
    [
        "Frequency (MHz),QP (dBuV)\n0.15,66\n0.5,56\n5,56\n5,60\n30,60\n",
        "Frequency (MHz),QP (dBuV)\n30,60\n5,60\n5,56\n0.5,56\n0.15,66\n",
        "From (MHz),To (MHz),QP start (dBuV),QP stop (dBuV)\n"
        "5,30,60,\n0.15,0.5,66,56\n0.5,5,56,56\n",
        "Start freq (kHz),Start QP (dBuV),Stop freq (MHz),Stop QP (dBuV)\n150,66,0.5,56\n"
        "500,56,5,56\n5000,60,30,60\n",
        "Frequency range (MHz);Quasi-peak dB(µV)\n0,15 to 0,5;66 to 56*\n0,5 – 5;56\n5-30;60\n",
        "Frequency\tQP (dBuV)\n150 kHz - 500 kHz\t66 to 56\n0.5 to 5 MHz\t56\n5 to 30 MHz\t60\n",
    ],
)  # fmt: skip
def test_limits_from_points_and_bands(text, write):
    (line,) = read_limit_table(write(text))
    assert (line.unit, line.detector, line.segments) == ("dBuV", "quasi-peak", SLOPE)


def test_a_receivers_limit_file(write):
    head = "sep=;\nType;RS_LimitLineDefinition;\nXAxisScaling;LOG\nXAxisUnit;FREQ_HZ\n"
    head += "YAxisUnit;LEVEL_DBUV_M\nYAxisScaleMode;ABSOLUTE\nNoOfPoints;2\n"
    (line,) = read_limit_table(write(head + "30000000;40\n230000000;47\n"))
    assert (line.unit, line.segments) == ("dBuV/m", [(30e6, 230e6, 40, 47)])
    with pytest.raises(InputError, match="relative to the instrument's settings"):
        read_limit_table(write(head.replace("ABSOLUTE", "RELATIVE") + "1;40\n2;47\n"))


def test_bands_in_groups_with_gaps(write):
    text = (
        ",,Class A,,Class B,\nf_low,f_high,peak,avg,peak,avg\n30,54,50,30,40,20\n76,108,48,-,38,18"
    )
    lines = read_limit_table(write(text), frequency_unit="MHz", unit="dBuV/m")
    assert [line.name for line in lines[1:3]] == ["Class A avg", "Class B peak"]
    assert lines[1].segments == [(30e6, 54e6, 30, 30)]
    assert lines[2].segments == [(30e6, 54e6, 40, 40), (76e6, 108e6, 38, 38)]


def test_adjoining_bands_need_no_headings_and_linear_levels_become_db(write):
    (line,) = read_limit_table(write("30,88,100\n88,216,1000"), frequency_unit="MHz", unit="uV/m")
    assert (line.unit, line.segments) == ("dBuV/m", [(30e6, 88e6, 40, 40), (88e6, 216e6, 60, 60)])


def test_an_analyzers_limit_file_keeps_its_gaps_and_linear_slopes(write):
    head = "Limit\nX Axis Unit,MHz\nAmplitude Unit,dBuV\nFrequency Interpolation,Linear\nDATA\n"
    (line,) = read_limit_table(write(head + "1,60\n3,40\n3,1000\n5,1000\n5,30\n9,30\n"))
    assert line.segments[-2][1] == 3e6
    assert line.segments[-1] == (5e6, 9e6, 30, 30)
    for from_hz, _, level, _ in line.segments[:-1]:
        assert level == pytest.approx(70 - from_hz / 1e5)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("From (MHz),To (MHz),Limit (dBuV)\n230,30,40\n", ":2: this band ends below"),
        ("From (MHz),To (MHz),Limit (dBuV)\n30,230,40\n230,,47\n", ":3: this row lacks"),
        ("Frequency (MHz),Limit (dBuV)\n30-230,40\n1000,47\n", ":3: this row is no band"),
        ("Frequency (MHz),Limit (dBuV)\n30-230,40\nAbove 230,47\n", ":3: this row is no band"),
        ("Frequency (MHz),Limit (dBuV)\n30,40\n", "two frequencies or more"),
        ("Frequency (MHz),Limit (dBuV)\n0,40\n30,40\n", "above 0 Hz"),
    ],
)
def test_limit_refusals(text, message, write):
    with pytest.raises(InputError, match=message):
        read_limit_table(write(text))


@pytest.mark.parametrize("order", list(itertools.permutations(range(3))))
def test_the_columns_of_bands_may_stand_in_any_order(order, write):
    rows = [("From (MHz)", "To (MHz)", "QP (dBuV/m)"), ("30", "88", "40"), ("88", "216", "43.5")]
    (line,) = read_limit_table(write("\n".join(",".join(row[i] for i in order) for row in rows)))
    assert line.segments == [(30e6, 88e6, 40, 40), (88e6, 216e6, 43.5, 43.5)]


def test_a_column_headed_max_holds_levels(write):
    lines = read_limit_table(write("Frequency (MHz),Max,Avg\n1,60,50\n5,60,50\n"), unit="dBuV")
    assert [line.segments for line in lines] == [[(1e6, 5e6, 60, 60)], [(1e6, 5e6, 50, 50)]]


def test_the_zero_after_a_scalar_value_is_dropped(write):
    loss = read_correction(write("! Stimulus(Hz), S21 [dB]\n1e6,-1.5,0\n2e6,-2,0\n"), sense="loss")
    assert (loss.values_db.tolist(), loss.warnings) == ([1.5, 2], ())

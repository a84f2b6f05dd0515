"""`gtemlab shielding`, against hand calculations."""

import pytest

from tests.support import columns, gtemlab, write

HEAD = "Frequency (MHz),%s,K (dB),Pm(X) (dBm),Pm(Y) (dBm),Pm(Z) (dBm)"
METHOD_1 = HEAD % "Pin (dBm)" + "\n500,30,22.3,-95,-90,-99\n"
METHOD_2 = HEAD % "E (dBV/m)" + "\n500,20,22.3,-90,-97,-99\n100,20,0,-80,-80,-70\n"


def judge(tmp_path, form, *arguments):
    return gtemlab("shielding", write(tmp_path / "form.csv", form), "--csv", *arguments)


@pytest.mark.parametrize("height", ["0.63 m", "63cm", "24.8 in"])
def test_method_1(tmp_path, height):
    judged = judge(tmp_path, METHOD_1, "--method", 1, "--septum-height", height)
    assert judged.code == 0
    assert columns(judged.out)["gr_db"] == pytest.approx([-122.33], abs=0.006)


@pytest.mark.parametrize(
    ("requirement", "code"),
    [("92.8 dB", 0), ("93 dB", 1), ("{100 MHz: 90 dB, 500 MHz: 122 dB}", 1)],
)
def test_method_2(tmp_path, requirement, code):
    judged = judge(tmp_path, METHOD_2, "--method", 2, "--requirement", requirement)
    assert judged.code == code
    assert columns(judged.out)["shielding_db"] == pytest.approx([92.8, 121.12], abs=0.006)


def test_a_clear_failure_is_not_hidden_beneath_another_ports_bound(tmp_path):
    form = (
        HEAD % "E (dBV/m)"
        + ",Noise floor (dBm)\n100,20,0,-60,-60,-60,-61\n100,20,0,-70,-70,-70,-99\n"
    )
    assert judge(tmp_path, form, "--method", 2, "--requirement", "95 dB").code == 1
    assert judge(tmp_path, form, "--method", 2, "--requirement", "90 dB").code == 4


def test_a_missing_axis_cannot_pass(tmp_path):
    form = METHOD_2.replace("-97", "")
    assert judge(tmp_path, form, "--method", 2, "--requirement", "90 dB").code == 4


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ([], "--septum-height: Method 1 needs it"),
        (["--septum-height", "0.63"], 'Write "0.63 m"'),
        (["--septum-height", "1 m", "--requirement", "-100 dB"], "it is positive"),
        (["--septum-height", "1 m", "--requirement", "{1 MHz: 9 dB, 2 MHz: 9 dB}"], "is outside"),
    ],
)
def test_bad_options(tmp_path, arguments, words):
    refused = judge(tmp_path, METHOD_1, "--method", 1, *arguments)
    assert (refused.code, refused.out) == (2, "")
    assert words in refused.err

"""`gtemlab compare`."""

import numpy as np
import pytest
from pytest import approx

from tests.emissions.truth import dipole, lab
from tests.support import columns, gtemlab, simulate, write

CELL = [64.4, 62.1, 45.2, 46.1, 45.0]  # Table VI of the GTEM manual's Appendix C
OPEN_SITE = [63.6, 54.0, 45.2, 45.7, 38.4]


def table(path, megahertz, levels, unit="dBuV/m"):
    rows = "".join(f"{f},{level}\n" for f, level in zip(megahertz, levels, strict=True))
    return write(path, f"Frequency (MHz),Field ({unit})\n{rows}")


@pytest.fixture
def sites(tmp_path):
    return (
        table(tmp_path / "a.csv", [35.32, 70.65, 141.5, 160.5, 186.1, 400], [*CELL, 30]),
        table(tmp_path / "b.csv", [35.3, 70.6, 141.6, 160.5, 186.1], OPEN_SITE),
    )


def test_the_manuals_statistics(sites, tmp_path):
    out = tmp_path / "report"
    run = gtemlab("compare", *sites, "--csv", "--out", out, folder=out)
    found = {name: values[0] for name, values in run.table("statistics").items()}
    assert run.code == 0
    assert columns(run.out)["difference_db"] == approx([0.8, 8.1, 0, 0.4, 6.6])
    assert (found["mean_db"], found["deviation_db"], found["t"]) == approx(
        (3.18, 3.85, 1.845), abs=0.005
    )
    assert found["r"] == approx(np.corrcoef(CELL, OPEN_SITE)[0, 1])
    assert (found["slope"], found["intercept_db"]) == approx(np.polyfit(OPEN_SITE, CELL, 1))
    assert "1 of 6 points have no partner" in run.err


@pytest.mark.parametrize(("tolerance", "code"), [("9 dB", 0), ("4 dB", 1)])
def test_a_tolerance_gives_a_verdict(sites, tolerance, code):
    assert gtemlab("compare", *sites, "--tolerance", tolerance).code == code


@pytest.mark.parametrize(
    ("a", "b", "words"),
    [
        ([40], [38], "One pair"),
        ([40, 40], [40, 40], "not significant"),
        ([41, 46], [40, 45], "is significant"),
    ],
)
def test_too_few_or_too_alike_for_some_statistics(tmp_path, a, b, words):
    files = [table(tmp_path / f"{n}.csv", [50, 60][: len(v)], v) for n, v in enumerate((a, b))]
    run = gtemlab("compare", *files, "--out", tmp_path / "out")
    assert (run.code, words in run.err, "nan" in run.err) == (0, True, False)


def test_a_run_is_compared_by_its_field_and_without_its_ambients(tmp_path):
    ambients = [{"frequency": "125 MHz", "level": "-90 dBm"}]
    device = lab(dipole(115e6, 40), dipole(120e6, 35), ambients=ambients)
    settings = {"frequencies": "[110 MHz, 130 MHz]", "site": "free-space"}
    run = simulate(tmp_path, "emissions-multipole", lab=device, **settings)
    measured = table(tmp_path / "site.csv", [115, 120, 125], [39, 37, 20])
    compared = gtemlab("compare", run.folder, measured, "--csv")
    assert columns(compared.out)["difference_db"] == approx([1, -2], abs=0.02)
    assert "DONE (simulated)" in compared.err
    assert "reported an overload" not in compared.err


def test_bad_input(sites, tmp_path):
    for other, words in (
        (table(tmp_path / "far.csv", [900, 950], [1, 2]), "share no frequency"),
        (table(tmp_path / "volts.csv", [35.3, 70.6], [1, 2], "dBuV"), "like with like"),
        (tmp_path, "holds no run"),
        (tmp_path / "absent.csv", "absent.csv"),
    ):
        run = gtemlab("compare", sites[0], other)
        assert (run.code, words in run.err) == (2, True), run.err

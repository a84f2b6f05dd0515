"""SCTE 48-1 on a bench whose only source and receiver is a network analyzer."""

import pytest

from tests.support import simulate

ALONE = {"generator": None, "analyzer": None, "network_analyzer": {"driver": "rs-znb"}}
BESIDE = {"network_analyzer": {"driver": "keysight-pna"}}


def shielding(directory, method, shielding_db, instruments=ALONE, verified=False, **values):
    frequencies = {"frequencies": ["100 MHz", "900 MHz"]}
    first = [{"procedure": "scte48-verification", "with": frequencies | {"corners": 4}}] * verified
    values |= frequencies | ({} if verified else {"waiver": "a test"})
    plan = {"tests": [*first, {"procedure": f"scte48-method{method}", "with": values}]}
    lab = {"extends": "gtem", "ideal": True, "dut": {"shielding": f"{shielding_db} dB"}}
    bench = {"extends": "gtem-5311", "instruments": instruments}
    return simulate(directory, plan, lab=lab, bench=bench)


@pytest.mark.parametrize(
    ("method", "values"),
    [
        (1, {}),
        (1, {"swept": True, "points": 5}),
        (2, {"verified": True}),
        (2, {"instruments": BESIDE, "receiver": "network_analyzer"}),
    ],
)
def test_it_recovers_the_shielding(tmp_path, method, values):
    done = shielding(tmp_path, method, 85, requirement="80 dB", **values)
    assert done.code == 0, done.err
    assert not done.table()["noise_limited"].any()
    # The printed constants put Method 1 about 0.2 dB over Method 2.
    assert done.table()["shielding_db"] == pytest.approx(85.2 if method == 1 else 85, abs=0.1)


@pytest.mark.parametrize("values", [{}, {"swept": True, "points": 3}])
def test_its_noise_gives_bounds(tmp_path, values):
    done = shielding(tmp_path, 1, 190, requirement="180 dB", **values)
    assert done.code == 4
    assert done.table()["noise_limited"].all()
    assert (done.table()["bandwidth_hz"] == 10).all()

"""What every stirrer family must do."""

import itertools

import numpy as np
import pytest

from gtemlab.config.setup import Setup
from gtemlab.instruments.device import open_device
from gtemlab.instruments.link import Endpoint
from gtemlab.instruments.roles.stirrer import Stirrer, apart_deg
from gtemlab.stops import Fault
from tests.drivers.benches import address, driver, families, wired

FAMILIES = families("stirrer")
TURNING = [name for name in FAMILIES if "rotate" in driver(name).commands]
REVOLUTION_S = 5.0  # of the simulated motor


def paddle_deg(bench):
    return bench.world.models["stirrer"].paddle_deg(np.array([bench.world.clock.now_s()]))[0]


def test_the_families_are_those_that_labs_own():
    assert {"ets-2090-stirrer", "ets-emcontrol-stirrer", "teseq-stirrer"} < set(TURNING)
    assert set(FAMILIES) - set(TURNING) == {"innco-co2000-stirrer"}


@pytest.mark.parametrize("family", FAMILIES)
def test_it_steps_through_zero_and_is_at_rest_when_it_says_so(family):
    with wired(stirrer=family) as bench:
        for angle_deg in (1.8, 90.0, 358.2, 0.0, 0.0, 7.2):
            told_deg = bench.rig.get(Stirrer).step_to(angle_deg, REVOLUTION_S)
            assert apart_deg(paddle_deg(bench), told_deg) < 0.06
            assert apart_deg(told_deg, angle_deg) < (0.5 if "teseq" in family else 0.06)
            assert not bench.world.models["stirrer"].moving()


@pytest.mark.parametrize("family", TURNING)
def test_it_turns_is_timed_and_stops_with_the_run(family):
    with wired(stirrer=family) as bench:
        stirrer, motor = bench.rig.get(Stirrer), bench.world.models["stirrer"]
        stirrer.turn()
        assert stirrer.timed_revolution_s(4.0) == pytest.approx(REVOLUTION_S, rel=0.01)
        bench.rig.wait(60)
        assert motor.moving()
        bench.rig.rest()
        stirrer.position_deg()  # so that the halt has been heard
        assert not motor.moving()
        stirrer.turn()
        stirrer.confirm_turning(REVOLUTION_S)
        assert stirrer.step_to(45, REVOLUTION_S) == 45


@pytest.mark.parametrize("family", FAMILIES)
def test_a_stall_is_a_fault(family):
    with wired({"kind": "stall"}, stirrer=family) as bench:
        stirrer = bench.rig.get(Stirrer)
        with pytest.raises(Fault, match="stalled at 0° on its way to 90°"):
            stirrer.step_to(90, REVOLUTION_S)
        if family in TURNING:
            stirrer.turn()
            with pytest.raises(Fault, match="stalled at 0°"):
                stirrer.confirm_turning(REVOLUTION_S)


@pytest.mark.parametrize("family", FAMILIES)
def test_it_arrives_after_a_restart_on_the_way(family):
    with wired({"kind": "restart", "at": 12}, stirrer=family) as bench:
        stirrer = bench.rig.get(Stirrer)
        for angle_deg in (100, 350, 10):
            bench.rig.perform(Setup(), lambda to=angle_deg: stirrer.step_to(to, REVOLUTION_S))
            assert apart_deg(paddle_deg(bench), angle_deg) < 0.06
        assert bench.notes


@pytest.mark.parametrize(
    ("family", "other"),
    list(itertools.pairwise(name for name in FAMILIES if name != "generic-stirrer")),
)
def test_driver_refuses_another_family(family, other):
    with wired(stirrer=other) as bench:
        at = Endpoint("stirrer", driver(family), address(bench.ports["stirrer"]), 0.05)
        device = open_device(at, bench.rig.around)
        with pytest.raises(Fault, match=r"unlike any|no (reply|answer)"):
            device.retrying(lambda: None, retries=0)

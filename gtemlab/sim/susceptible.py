"""A device that a field upsets in its weak bands."""

import math
from collections.abc import Callable

from gtemlab.config.curve import Floats
from gtemlab.sim.world import World


class Susceptible:
    """Its state is worked out whenever someone looks at it."""

    def __init__(self, world: World, field_v_m: Callable[[float, float], Floats]) -> None:
        self._world = world
        self._field_v_m = field_v_m
        self._sound_from_s = -math.inf

    def is_upset(self) -> bool:
        world, now_s = self._world, self._world.clock.now_s()
        if "device" not in world.place:
            return False
        for band in world.lab.dut.weak_bands:
            tone = world.cell_input()
            facing = band.faces is None or world.orientation in band.faces
            if not (tone.power_w and facing and tone.frequency_hz in band.frequency):
                continue
            if self._field_v_m(tone.frequency_hz, tone.power_w) >= band.threshold_v_m:
                recovery_s = math.inf if band.latches else band.recovery_s
                self._sound_from_s = max(self._sound_from_s, now_s + recovery_s)
        return now_s <= self._sound_from_s

    def restore(self) -> None:
        self._sound_from_s = -math.inf

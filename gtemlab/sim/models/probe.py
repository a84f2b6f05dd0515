"""A three-axis field probe."""

import numpy as np

from gtemlab.config.curve import Floats
from gtemlab.sim.models.base import Model
from gtemlab.sim.world import ratio

_SAMPLE_S = 0.05
_NOISE_V_M = 0.05


class Probe(Model):
    _last_v_m: Floats = np.zeros(3)

    def field_v_m(self) -> Floats:
        self.take(_SAMPLE_S)
        if "frozen" in self.conditions:
            return self._last_v_m
        world, tone = self.world, self.world.cell_input()
        true_v_m = world.enclosure.probe_field_v_m(tone.frequency_hz, tone.power_w)
        if "dead" in self.conditions:
            true_v_m = np.zeros(3)
        error_db = self.error_db(tone.frequency_hz) + self.mistuned_db(tone.frequency_hz)
        read_v_m = true_v_m * np.sqrt(ratio(error_db)) * world.jitter(0.003)
        self._last_v_m = read_v_m if world.lab.ideal else np.hypot(read_v_m, _NOISE_V_M)
        return np.full(3, np.inf) if self.overloaded_once() else self._last_v_m


MODEL = Probe

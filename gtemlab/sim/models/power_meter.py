"""A power sensor on the coupler's forward arm, or as `reflected_meter` on its reverse arm."""

import math
from typing import Any, ClassVar

from gtemlab.sim.models.base import Model
from gtemlab.sim.world import ratio

_READING_S = 0.02
_NOISE_W = 1e-10
_OVERLOAD = 9.9e37


class PowerMeter(Model):
    PRESET: ClassVar[dict[str, Any]] = {
        "frequency_hz": 5e7,
        "continuous": True,
        "unit": "watt",
        "result_w": 9.91e37,
    }

    def result(self) -> float:
        if self.state["continuous"]:
            self.start()
        result_w = float(self.state["result_w"])
        if self.state["unit"] == "watt" or result_w >= _OVERLOAD:
            return result_w
        return 10 * math.log10(max(result_w, _NOISE_W)) + 30

    def fresh_result(self) -> float:
        self.start()
        return self.result()

    def overloaded(self) -> bool:
        return bool(self.state["result_w"] == _OVERLOAD)

    def start(self) -> None:
        self.take(_READING_S)
        world, tone = self.world, self.world.forward()
        power_w, arm = tone.power_w, "forward"
        if self.name == "reflected_meter":
            power_w, arm = power_w * world.reflected_share(tone.frequency_hz), "reflected"
        error_db = self.error_db(tone.frequency_hz) + self.mistuned_db(tone.frequency_hz)
        gain = world.path_ratio(arm, tone.frequency_hz) * ratio(error_db)
        noise_w = _NOISE_W * (world.jitter(1.0) - 1)
        result_w = float(power_w * gain) * world.jitter(0.002) + noise_w
        self.state["result_w"] = _OVERLOAD if self.overloaded_once() else result_w


MODEL = PowerMeter

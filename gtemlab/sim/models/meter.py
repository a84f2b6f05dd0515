"""An instrument that watches the device's output: 5 while it works, and 3 while it is upset."""

from gtemlab.sim.enclosures.cell import device_in
from gtemlab.sim.models.base import Model

_SOUND, _UPSET = 5.0, 3.0
_READING_S = 0.02
_OVERLOAD = 9.9e37


class Meter(Model):
    def value(self) -> float:
        self.take(_READING_S)
        device = device_in(self.world)
        value = (_UPSET if device and device.is_upset() else _SOUND) * self.world.jitter(0.001)
        return _OVERLOAD if self.overloaded_once() else value


MODEL = Meter

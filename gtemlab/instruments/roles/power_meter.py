"""An average-power sensor."""

import math

from gtemlab.instruments.device import Spoiled
from gtemlab.instruments.roles.base import Role

_LEAST_W = 1e-15  # a zeroed sensor can read a little below nothing


class PowerMeter(Role):
    ROLE = "power_meter"
    NEEDS = ("power",)

    def read_dbm(self, frequency_hz: float) -> float:
        """The power at the sensor. Its driver's `power` query gives watts."""
        self.tune(frequency_hz)
        power_w = self.device.ask("power", takes_s=self.device.driver.timing.reading_s)
        if math.isnan(power_w):
            raise Spoiled(f"{self.name} is overloaded or gives no valid reading.")
        return 10 * math.log10(max(power_w, _LEAST_W)) + 30 + self.correction_db(frequency_hz)

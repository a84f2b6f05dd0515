"""A three-axis field probe."""

import math
from dataclasses import dataclass

from gtemlab.instruments.device import Spoiled
from gtemlab.instruments.ratings import probe_range_v_m
from gtemlab.instruments.roles.base import Role
from gtemlab.instruments.trips import Trip
from gtemlab.stops import Fault


@dataclass(frozen=True)
class Field:
    x_v_m: float
    y_v_m: float
    z_v_m: float

    @property
    def total_v_m(self) -> float:
        return math.hypot(self.x_v_m, self.y_v_m, self.z_v_m)


class Probe(Role):
    ROLE = "probe"
    NEEDS = ("field",)

    def read(self, frequency_hz: float) -> Field:
        self.tune(frequency_hz)
        driver = self.device.driver
        axes_v_m = self.device.ask("field", count=3, takes_s=driver.timing.reading_s)
        raw = Field(*axes_v_m.tolist())
        if math.isnan(raw.total_v_m):
            raise Spoiled(f"{self.name} is overloaded or gives no valid reading.")
        if raw.total_v_m > probe_range_v_m(self.instrument):
            raise Trip(f"{self.name} reads {raw.total_v_m:.4g} V/m, which is over its range.")
        if "battery_low" in driver.queries and self.device.ask("battery_low"):
            raise Fault(f"the battery of {self.name} has failed. Charge it, then resume.")
        return Field(*(axes_v_m * 10 ** (self.correction_db(frequency_hz) / 20)).tolist())

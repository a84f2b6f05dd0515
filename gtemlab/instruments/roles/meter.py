"""Any instrument that gives a number which tells whether the device works."""

import math

from gtemlab.config.driver import Query
from gtemlab.instruments.device import Spoiled
from gtemlab.instruments.roles.base import Role


class Meter(Role):
    ROLE = "meter"
    NEEDS = ("value",)

    def read(self, query: Query | None = None) -> float:
        """The answer to this query, or else to its driver's `value`."""
        device, takes_s = self.device, self.device.driver.timing.reading_s
        if query is None:
            value = float(device.ask("value", takes_s=takes_s))
        else:
            value = device.retrying(lambda: float(device.read(query, query.query, takes_s)))
        if not math.isfinite(value):
            raise Spoiled(f"{self.name} is overloaded or gives no valid reading.")
        return value

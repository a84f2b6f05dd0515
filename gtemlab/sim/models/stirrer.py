"""A mode stirrer: a motor that can turn without end, and the paddle on its shaft."""

import math

import numpy as np

from gtemlab.config.curve import Floats
from gtemlab.sim.models.positioner import Positioner


class Stirrer(Positioner):
    _from_deg = _way_deg = _since_s = 0.0
    _stalled_at_s = math.inf
    _slipped_deg: float | None = None

    def position_deg(self) -> float:
        return float(self._shaft_deg(self._now())[0] % 360)

    def paddle_deg(self, time_s: Floats) -> Floats:
        """The true angle at these instants, which may lie in a sweep that has just begun."""
        self._now()
        if self._slipped_deg is not None:
            return np.full(time_s.shape, self._slipped_deg)
        return self._shaft_deg(np.minimum(time_s, self._slips_at_s))

    def direction(self) -> int:
        left_deg = self._from_deg + self._way_deg - float(self._shaft_deg(self._now())[0])
        return 0 if abs(left_deg) < 1e-9 else int(math.copysign(1, left_deg))

    def seek(self, angle_deg: float) -> None:
        self._move(angle_deg - self.position_deg())

    def seek_round(self, angle_deg: float, direction: int = 1) -> None:
        """Go to an angle the given way round, through 0° if need be."""
        way_deg = round(direction * (angle_deg - self.position_deg()), 6) % 360
        self._move(direction * way_deg)

    def rotate(self, direction: int = 1) -> None:
        self._move(direction * math.inf)

    def relabel(self, position: float) -> None:
        self._from_deg, self._way_deg = position, 0.0

    def stop(self) -> None:
        self._move(0.0)

    @property
    def _slips_at_s(self) -> float:
        slips_after_s = self.world.lab.chamber.slips_after_s
        return math.inf if slips_after_s is None else slips_after_s

    def _move(self, way_deg: float) -> None:
        self._from_deg, self._way_deg = self.position_deg(), way_deg
        self._since_s = self.world.clock.now_s()

    def _now(self) -> Floats:
        """The time, once the faults that are due have taken hold."""
        now_s = self.world.clock.now_s()
        if "stall" in self.conditions:
            self._stalled_at_s = min(self._stalled_at_s, now_s)
        if self._slipped_deg is None and now_s >= self._slips_at_s:
            self._slipped_deg = float(self._shaft_deg(np.array([self._slips_at_s]))[0])
        return np.array([now_s])

    def _shaft_deg(self, time_s: Floats) -> Floats:
        chamber = self.world.bench.chamber
        revolution_s = self.world.lab.chamber.revolution_s or (chamber and chamber.revolution_s)
        moving_s = np.maximum(np.minimum(time_s, self._stalled_at_s) - self._since_s, 0.0)
        travelled_deg = np.minimum(moving_s * 360 / (revolution_s or 5.0), abs(self._way_deg))
        return np.asarray(self._from_deg + np.copysign(travelled_deg, self._way_deg))


MODEL = Stirrer

"""One motor axis: a turntable, a lift or a manipulator."""

from gtemlab.instruments.device import Spoiled
from gtemlab.instruments.roles.base import Role

POLL_S = 0.25
TOLERANCE_DEG = 0.5
_MOST_STILL_POLLS = 20


class Positioner(Role):
    ROLE = "positioner"
    NEEDS = ("seek", "position", "halt")

    def position_deg(self) -> float:
        return float(self.device.ask("position"))

    def move_to(self, angle_deg: float) -> None:
        """Returns once position and status agree on two polls that it has arrived."""
        self.device.do("seek", angle=round(angle_deg, 1))
        last_deg, arrived_polls, still_polls = None, 0, 0
        while arrived_polls < 2:
            self.device.around.wait(POLL_S)
            now_deg = self.position_deg()
            there = abs(now_deg - angle_deg) <= TOLERANCE_DEG and self._at_rest()
            arrived_polls = arrived_polls + 1 if there else 0
            still_polls = still_polls + 1 if now_deg == last_deg else 0
            if still_polls > _MOST_STILL_POLLS:
                self.device.do("halt")
                raise Spoiled(f"{self.name} stalled at {now_deg:g}° on its way to {angle_deg:g}°.")
            last_deg = now_deg

    def _at_rest(self) -> bool:
        queries = self.device.driver.queries
        if "done" in queries and not self.device.ask("done"):
            return False
        return not ("moving" in queries and self.device.ask("moving"))

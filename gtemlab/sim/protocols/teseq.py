"""The Teseq stirrer. It seeks whole degrees, and only once its drive has been referenced."""

import re

from gtemlab.sim.models.stirrer import Stirrer
from gtemlab.sim.protocols.base import Protocol


class Teseq(Protocol):
    END = b"\r"
    REPLY_END = b" \r"
    _direction = 1
    _referenced = _failed = False

    def restart(self) -> None:
        super().restart()
        self._direction, self._referenced, self._failed = 1, False, False

    def queue_error(self, code: int, text: str) -> None:
        self._failed = True

    def answer(self, text: str) -> str | None:
        motor = self.model
        assert isinstance(motor, Stirrer)
        if text == "?":
            run, angle = int(not motor.moving()), round(motor.position_deg()) % 360
            return f"{run},{angle},{int(not self._referenced)},{int(self._failed)}"
        if text == "INIT":
            self._referenced, self._failed = True, False
            motor.seek_round(0.0)
        elif text == "STOP":
            motor.stop()
        elif text in ("DIR:0", "DIR:1"):
            self._direction = 1 if text == "DIR:1" else -1
        elif self._referenced and text == "RMS":
            motor.rotate(self._direction)
        elif self._referenced and (match := re.fullmatch(r"RMA:(\d{1,3})", text)):
            motor.seek_round(float(match[1]), self._direction)
        return None


PROTOCOL = Teseq

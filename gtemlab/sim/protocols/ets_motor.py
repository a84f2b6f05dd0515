"""The ETS-Lindgren 2090. Nothing is acknowledged, and `*OPC?` does not wait."""

from contextlib import suppress

from gtemlab.sim.models.positioner import Positioner
from gtemlab.sim.protocols.base import Protocol


class EtsMotor(Protocol):
    _decimals = 0

    def restart(self) -> None:
        super().restart()
        self._decimals = 0

    def answer(self, text: str) -> str | None:
        motor = self.model
        assert isinstance(motor, Positioner)
        match text.upper().split():
            case ["*IDN?"]:
                return self.identity
            case ["N1" | "N2" as mode]:
                self._decimals = int(mode == "N2")
            case ["SK", target]:
                with suppress(ValueError):
                    motor.seek(round(float(target), 1) if self._decimals else int(float(target)))
            case ["ST"]:
                motor.stop()
            case ["CP?"]:
                return f"{motor.position_deg():.{self._decimals}f}"
            case ["*OPC?"]:
                return "0" if motor.direction() else "1"
            case ["DIR?"]:
                return f"{motor.direction():+d}" if motor.direction() else "0"
        return None


PROTOCOL = EtsMotor

"""An amplifier with no remote control. It stays in operate, so only the generator stops RF."""

from gtemlab.instruments.device import Device, Value


class Unwired(Device):
    def connect(self) -> None:
        """There is nothing to connect to."""

    def apply_guarded(self, wanted: dict[str, Value]) -> bool:
        return False

    def turn_off(self, name: str, retries: int | None = None) -> None:
        """It cannot be done, which `check` and the report say."""


DEVICE = Unwired

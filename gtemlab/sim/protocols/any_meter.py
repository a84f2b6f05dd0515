"""Stands for whichever instrument watches the device, so it answers any query with its reading."""

from gtemlab.sim.protocols.base import Protocol


class AnyMeter(Protocol):
    def answer(self, text: str) -> str | None:
        if text.upper() == "*IDN?":
            return self.identity
        return f"{self.model.read('value'):+.8E}" if "?" in text else None


PROTOCOL = AnyMeter

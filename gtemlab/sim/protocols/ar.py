"""AR's amplifier commands. What it does not know, it echoes."""

import re

from gtemlab.sim.protocols.base import Protocol

_REMOTE, _POWER, _OPERATE, _STANDBY, _FAULT, _MANUAL = 0x8000, 0x100, 0x400, 0x200, 0x800, 0x1


class Ar(Protocol):
    _gain_percent = 100  # it is only kept: the bench's gain is the gain at its present setting

    def answer(self, text: str) -> str | None:
        model = self.model
        match text:
            case "*IDN?":
                return self.identity
            case "RF:ON" | "RF:OFF":
                model.write("switched_on", text == "RF:ON" and not model.read("fault_code"))
                return None
            case "POWER:ON" | "RESET":
                return None
            case "POWER:OFF":
                model.write("switched_on", False)
                return None
            case _ if re.fullmatch(r"LEVEL:GAIN(\d\d?|100)", text):
                self._gain_percent = int(text.removeprefix("LEVEL:GAIN"))
                return None
            case "RFG?":
                return f"RFG= {self._gain_percent:04d}"
            case "STATE?":
                bits = _OPERATE if model.read("operate") else _STANDBY
                bits |= _FAULT if model.read("fault_code") else 0
                return f"STATE= {_REMOTE | _POWER | _MANUAL | bits:04X}"
            case "FSTA?":
                return f"FSTA= {model.read('fault_code'):04X}"
            case "FPOW?":
                return f"FPOW={model.read('forward_w'):5.0f}"
            case "RPOW?":
                return f"RPOW={model.read('reflected_w'):5.0f}"
        return text


PROTOCOL = Ar

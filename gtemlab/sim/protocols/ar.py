"""AR's amplifier commands. What it does not know, it echoes."""

import re

from gtemlab.sim.protocols.base import Protocol

_REMOTE, _POWER, _OPERATE, _STANDBY, _FAULT, _MANUAL = 0x8000, 0x100, 0x400, 0x200, 0x800, 0x1


class Ar(Protocol):
    _gain_percent = 100  # it is only kept: the bench gives the gain at its present setting

    def answer(self, text: str) -> str | None:
        if text.endswith("?"):
            return self._query(text)
        if text in ("RF:ON", "RF:OFF", "POWER:OFF"):
            self.model.write("switched_on", text == "RF:ON" and not self.model.read("fault_code"))
        elif match := re.fullmatch(r"LEVEL:GAIN(\d\d?|100)", text):
            self._gain_percent = int(match[1])
        elif text not in ("POWER:ON", "RESET"):
            return text
        return None

    def _query(self, text: str) -> str:
        model = self.model
        match text:
            case "*IDN?":
                return self.identity
            case "STATE?":
                bits = _OPERATE if model.read("operate") else _STANDBY
                bits |= _FAULT if model.read("fault_code") else 0
                return f"STATE= {_REMOTE | _POWER | _MANUAL | bits:04X}"
            case "RFG?":
                return f"RFG= {self._gain_percent:04d}"
            case "FSTA?":
                return f"FSTA= {model.read('fault_code'):04X}"
            case "FPOW?":
                return f"FPOW={model.read('forward_w'):5.0f}"
            case "RPOW?":
                return f"RPOW={model.read('reflected_w'):5.0f}"
        return text


PROTOCOL = Ar

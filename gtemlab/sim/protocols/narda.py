"""Narda EP-60x probes: commands between # and *, and binary replies with no terminator."""

import re
import struct

from gtemlab.sim.protocols.base import Protocol

_COMMAND = re.compile(r"#00(\?[a-zA-Z]|[kef]) ?(\d{0,9})")
_LONGEST_AWAKE_S = 10_800
_BATTERY_COUNTS = 640  # 3 V


class Narda(Protocol):
    END = b"*"
    REPLY_END = b""

    def handle(self, message: bytes) -> bytes | None:
        text = message.decode("latin-1").strip()
        match = _COMMAND.fullmatch(text[max(text.rfind("#"), 0) :])
        reply = self._reply(match[1], int(match[2] or 0)) if match else None
        self.log(f"{text}*")
        return reply

    def _reply(self, word: str, number: int) -> bytes | None:
        match word:
            case "?v":
                return f"v{self.model_name.replace('-', '')}:{self.dialect.identity};".encode()
            case "?A":
                return b"A" + struct.pack("<3f", *self.model.read("field_v_m"))
            case "?T":
                return b"T" + struct.pack("<f", sum(self.model.read("field_v_m") ** 2))
            case "?b":
                return b"b" + struct.pack(">H", _BATTERY_COUNTS)
            case "e":
                return b"e" if number < _LONGEST_AWAKE_S else b"x"
            case "k":
                low_hz, high_hz = self.dialect.models[self.model_name]
                told_hz = number * 1e4 if low_hz <= number * 1e4 <= high_hz else 0.0  # 0 is off
                self.model.write("frequency_hz", told_hz)
                return b"k" + struct.pack("<f", told_hz / 1e6)
        return None


PROTOCOL = Narda

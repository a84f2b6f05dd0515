"""Narda EP-60x probes, whose replies are a letter and fixed-length binary with no terminator."""

import struct

from gtemlab.instruments.device import Device
from gtemlab.instruments.replies import Unreadable

_LAYOUTS = {"A": "<3f", "k": "<f", "b": ">H", "e": ""}  # by the letter of command and reply


class Narda(Device):
    def question(self, message: str, takes_s: float = 0.0) -> str:
        """Gives a binary reply as the text that a profile can describe."""
        letter = message.removeprefix("#00").removeprefix("?")[:1]
        if letter not in _LAYOUTS:
            return super().question(message, takes_s)
        self.send(message)
        deadline, layout = self.deadline(takes_s), _LAYOUTS[letter]
        head = self.receive_bytes(1, deadline)
        if head != letter.encode():
            raise Unreadable(ascii(head)[2:-1])
        data = self.receive_bytes(struct.calcsize(layout), deadline) if layout else b""
        return ",".join(map(repr, struct.unpack(layout, data)))

    def command(self, message: str) -> None:
        self.question(message)


DEVICE = Narda

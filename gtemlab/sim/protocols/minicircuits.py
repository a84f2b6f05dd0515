"""Mini-Circuits RC switches: a greeting on connection, and an answer to every write."""

import re

from gtemlab.sim.protocols.base import Protocol


class MiniCircuits(Protocol):
    REPLY_END = b"\r\n"
    GREETING = b"\n"

    def answer(self, text: str) -> str:
        if text == "MN?":
            return f"MN={self.identity}"
        if text == "SP4TA:STATE?":
            return str(self.model.read("port"))
        if match := re.fullmatch(r"SP4TA:STATE:([0-4])", text):
            self.model.write("port", int(match[1]))
            return "1"
        return "0"


PROTOCOL = MiniCircuits

"""The HI-60xx probes: one letter commands, and fields of five characters with no separator."""

import math

from gtemlab.sim.protocols.base import Protocol


class Holaday(Protocol):
    END = REPLY_END = b"\r"

    def answer(self, text: str) -> str:
        if text == "\x00":
            return ":N"
        if text == "I":
            serial = ascii(self.model.item.serial or "SIM001")[1:-1]
            return f":I{self.model_name[-4:]}{self.dialect.identity:10.10}{serial:>8.8}01/01/26N"
        if text in ("D3", "D5"):
            axes_v_m = self.model.read("field_v_m").tolist()
            values = axes_v_m + ([math.hypot(*axes_v_m)] if text == "D5" else [])
            if max(values) >= 9999:
                return ":E1"
            return f":D{''.join(map(_five_characters, values))}N"
        return ":E3"


def _five_characters(value: float) -> str:
    """The decimal point moves, and can come last."""
    return next(t for d in (3, 2, 1, 0) if len(t := f"{value:#.{d}f}") == 5)


PROTOCOL = Holaday

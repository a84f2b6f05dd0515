"""A test's modulation, as a plan writes it."""

from typing import Annotated

from pydantic import PlainValidator

from gtemlab.config.errors import quoted
from gtemlab.config.frequencies import parse_frequency
from gtemlab.config.units import PERCENT, parse_quantity, show, show_hz
from gtemlab.instruments.ratings import Modulation

_USUAL = {"am": ("80 %", "1 kHz"), "pulse": ("50 %", "217 Hz")}
_CURE = "Write am, pulse, none, or in full {am: 80 %, rate: 1 kHz} or {pulse: 50 %, rate: 217 Hz}."


def _modulation(written: object) -> Modulation | None:
    if isinstance(written, str):
        if written.lower() in ("none", "cw", "off"):
            return None
        written = {written.lower(): None} if written.lower() in _USUAL else written
    kinds = written.keys() - {"rate"} if isinstance(written, dict) else set()
    if not isinstance(written, dict) or len(kinds) != 1 or not kinds <= _USUAL.keys():
        raise ValueError(f"{quoted(show(written))} is no modulation. {_CURE}")
    kind = str(kinds.pop())
    percent = parse_quantity(written[kind] or _USUAL[kind][0], PERCENT)
    if not 0 < percent <= (100 if kind == "am" else 99):
        span = "depth above 0 and up to 100 %" if kind == "am" else "duty above 0 and up to 99 %"
        raise ValueError(f"{show(percent)} is not possible. Give a {span}.")
    return Modulation(kind, parse_frequency(written.get("rate", _USUAL[kind][1])), percent)


Modulated = Annotated[Modulation | None, PlainValidator(_modulation, json_schema_input_type=str)]


def peak_db(modulation: Modulation | None) -> float:
    """The power at the crest, over the carrier's."""
    return modulation.peak_db if modulation else 0.0


def in_words(modulation: Modulation | None) -> str:
    if modulation is None:
        return "none"
    what = "AM" if modulation.kind == "am" else "duty pulses"
    return f"{modulation.percent:g} % {what} at {show_hz(modulation.rate_hz)}"

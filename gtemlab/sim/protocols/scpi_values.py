"""SCPI's keywords and parameters, read and written."""

import math
import re
from functools import cache
from typing import Any

import numpy as np

from gtemlab.sim.dialect import Command

_NUMBER = re.compile(r"([-+]?[\d.]+(?:E[-+]?\d+)?) *([A-Z]*)", re.IGNORECASE)
_HERTZ = {"GHz": 1e9, "MHz": 1e6, "kHz": 1e3, "Hz": 1.0}
_SECONDS = {"s": 1.0, "ms": 1e-3, "us": 1e-6, "ns": 1e-9}
_SCALES = {unit.upper(): scale for unit, scale in (_HERTZ | _SECONDS).items()}
_SCALES |= dict.fromkeys(("", "DB", "DBM", "PCT", "DEG"), 1.0)
FLAGS = {"ON": True, "1": True, "OFF": False, "0": False}


class ScpiError(Exception):
    """Its arguments are the code and the text."""


@cache
def keywords(written: str) -> re.Pattern[str]:
    """`[SENSe]:BANDwidth|BWIDth[:RESolution]` as a pattern for a header with a leading colon."""
    pattern = ""
    for optional, names in re.findall(r"(\[)?:?([\w*,|]+)\]?", written):
        forms = {form for name in names.split("|") for form in (name, short(name))}
        node = f":(?:{'|'.join(map(re.escape, sorted(forms)))})1?"
        pattern += f"(?:{node})?" if optional else node
    return re.compile(pattern, re.IGNORECASE)


def short(keyword: str) -> str:
    return re.sub("[a-z]", "", keyword.partition("|")[0])


def keyword_for(command: Command, argument: str) -> str:
    typed = ":" + argument.strip("'\"").replace(" ", "")
    for keyword in command.words:
        if keywords(keyword).fullmatch(typed):
            return keyword
    raise ScpiError(-224, "Illegal parameter value")


def number_in(argument: str, limits: tuple[float, float] | None) -> float:
    for end, keyword in enumerate(("MINimum", "MAXimum")):
        if limits and keywords(keyword).fullmatch(f":{argument}"):
            return limits[end]
    if not (match := _NUMBER.fullmatch(argument)):
        raise ScpiError(
            *((-224, "Illegal parameter value") if argument else (-109, "Missing parameter"))
        )
    try:
        value = float(match[1]) * _SCALES[match[2].upper()]
    except (KeyError, ValueError):
        raise ScpiError(-131, "Invalid suffix") from None
    if not math.isfinite(value):
        raise ScpiError(-123, "Exponent too large")
    return value


def nearest_step(value: float, steps: list[float]) -> float:
    decade = 10.0 ** math.floor(math.log10(value))
    return min((s * decade for s in (*steps, 10)), key=lambda step: abs(math.log(step / value)))


def shown(value: float, style: str) -> str:
    units = {"hertz": _HERTZ, "seconds": _SECONDS}.get(style)
    if units is None:
        return format(value, style)
    unit = next((unit for unit, scale in units.items() if value >= scale), list(units)[-1])
    if unit == "kHz":  # the digits come in groups, as on the screen
        digits = f"{value / 1e3:.5f}"
        return f"{digits[:-2]} {digits[-2:]}{unit}"
    return f"{value / units[unit]:.{ {'GHz': 11, 'MHz': 8}.get(unit, 6) }f}{unit}"


def trace_bytes(values: Any, layout: str, style: str | None) -> bytes:
    """`layout` is "ascii" or a numpy type. The styles are those of Rigol and of Siglent."""
    if layout != "ascii":
        data = np.asarray(values, dtype=layout).tobytes()
    elif style == "long-header":
        data = ",".join(f" {value:e}" for value in values).encode()
    else:
        text = ",".join(f"{value:.6E}" for value in values)
        return (f"{text}," if style == "trailing-comma" else text).encode()
    length = f"{len(data):09d}" if style == "long-header" else str(len(data))
    return f"#{len(length)}{length}".encode() + data

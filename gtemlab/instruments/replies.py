"""Reads replies as a driver describes them. What does not fit exactly is never a value."""

import math
from typing import Any

import numpy as np

from gtemlab.config.curve import Floats
from gtemlab.config.driver import Query, Setting
from gtemlab.config.errors import quoted
from gtemlab.instruments.link import LinkError

INVALID_FROM = 9.9e37  # SCPI's mark for overload and not-a-number
_FLAGS = {"0": False, "1": True, "+0": False, "+1": True, "OFF": False, "ON": True}


def decoded(reply: bytes) -> str:
    text = reply.strip(b" \r\n\x00").decode("latin-1")
    if not (text.isascii() and text.isprintable()):
        raise LinkError(f"unreadable reply {reply[:40]!r}")
    return text


def parse(query: Query, reply: str) -> Any:
    if query.type == "text":
        return _fields(query, reply)[0]
    if query.type == "flag":
        return flag(query, reply)
    values = numbers(query, reply)
    if query.type == "numbers":
        return np.array(values)
    if len(values) != 1:
        raise unreadable(reply)
    return values[0]


def numbers(query: Query, reply: str) -> list[float]:
    fields = _fields(query, reply)
    if len(fields) == 1:
        fields = fields[0].rstrip(", ").split(",")
    try:
        values = [float(f) if query.radix == 10 else float(int(f, query.radix)) for f in fields]
    except ValueError:
        raise unreadable(reply) from None
    return [value * query.scale if abs(value) < INVALID_FROM else math.nan for value in values]


def flag(query: Query, reply: str) -> bool:
    if query.mask is not None:
        bits = numbers(query, reply)[0]
        if math.isnan(bits):
            raise unreadable(reply)
        return bool(int(bits) & query.mask)
    word = _fields(query, reply)[0].upper()
    if word not in _FLAGS:
        raise unreadable(reply)
    return _FLAGS[word]


def block_values(query: Query, data: bytes) -> Floats:
    if len(data) % np.dtype(query.format).itemsize:
        raise LinkError(f"a block of {len(data)} bytes holds no whole number of values")
    with np.errstate(invalid="ignore"):
        values = np.frombuffer(data, query.format).astype(float)
        return np.where(np.abs(values) < 0.99 * INVALID_FROM, values * query.scale, np.nan)


def read_back(setting: Setting, wanted: float | str, reply: str) -> float | str | None:
    """The value that the instrument holds, if it agrees with what was sent; else None."""
    if wanted in ("on", "off"):
        return wanted if flag(setting.get, reply) == (wanted == "on") else None
    if isinstance(wanted, str):
        word = setting.words.get(wanted, wanted).upper()
        held = _fields(setting.get, reply)[0].strip("'\"").upper()
        # Some instruments answer with a keyword's long form.
        return wanted if held == word or (word.isalpha() and held.startswith(word)) else None
    value = numbers(setting.get, reply)[0]
    return (
        value if abs(value - wanted) <= setting.tolerance + setting.rounding * abs(wanted) else None
    )


def unreadable(reply: str) -> LinkError:
    return LinkError(f"unreadable reply {quoted(reply)}")


def _fields(query: Query, reply: str) -> list[str]:
    if query.pattern is None:
        if not reply:
            raise unreadable(reply)
        return [reply]
    match = query.pattern.fullmatch(reply)
    if not match:
        raise unreadable(reply)
    return [group.strip() for group in match.groups() if group is not None] or [reply]

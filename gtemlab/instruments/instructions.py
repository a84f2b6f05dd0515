"""Puts a change of set-up into sentences for a person."""

import re
from typing import Any

from gtemlab.config.setup import Setup
from gtemlab.config.units import show

# Emissions from three positions add up rightly only if the axes change places in this order.
_ACROSS = {"X": "Z", "Y": "X", "Z": "Y"}


def instructions(before: Setup | None, after: Setup) -> str:
    """What a person must do to get from one set-up to the next. None is an unknown one."""
    placed = before is None or before.place != after.place
    recabled = bool(before and _cabling(before) and _cabling(before) != _cabling(after))
    known = Setup() if placed or before is None else before
    lines = []
    if before is None and not _cabling(after):
        lines.append("Check that the bench is cabled as usual.")
    elif recabled:
        lines.append("Put the cables back as usual.")
    if placed and after.place:
        lines += [_placing(thing, where) for thing, where in after.place.items()]
        lines.append("Leave nothing else inside.")
    if after.orient and known.orient != after.orient:
        lines.append(_orienting(after.orient))
    for key, value in after.connect.items():
        if recabled or known.connect.get(key) != value:
            lines.append(_connecting(key, value))
    if after.place:
        lines.append("Close the door.")
    return " ".join(lines)


def _cabling(setup: Setup) -> dict[str, Any]:
    """The connections that depart from the bench's usual ones."""
    return {key: value for key, value in setup.connect.items() if key not in ("port", "power")}


def _placing(thing: str, where: Any) -> str:
    name = thing.replace("_", " ")
    if where in ("centre", "center"):
        return f"Place the {name} at the centre of the test volume."
    return f"Place the {name}: {show(where)}."


def _orienting(orient: str | dict[str, float]) -> str:
    if isinstance(orient, dict):
        return " ".join(f"Set the {axis} to {show(angle)}." for axis, angle in orient.items())
    how = ""
    if match := re.fullmatch(r"([XYZ])(\d*)", orient):
        how = f": its {match[1]} axis up and its {_ACROSS[match[1]]} axis across the cell"
        if turn_deg := int(match[2] or 0):
            how += f", then turned {turn_deg}° anticlockwise as seen from above"
    return f"Turn the device to orientation {orient}{how}. Keep it centred."


def _connecting(key: str, value: Any) -> str:
    if key == "port":
        return f"Connect port {value} to the receive path, and terminate the other ports."
    if key == "power":
        on = value == "on"
        return "Switch the device on, in its operating mode." if on else "Switch the device off."
    if key == "receive":
        return f"Connect the analyzer, through path {value}, to the cell's port or the antenna."
    if key == "through" and value == "drive":
        return "Take the drive cable off the cell, and connect it to the analyzer."
    if key == "through":
        return f"Connect the generator straight to the start of path {value}, with no amplifier."
    if key == "source":
        return f"Feed the drive path from the output of the {value}, in place of the generator."
    return f"Connect {key.replace('_', ' ')}: {show(value)}."

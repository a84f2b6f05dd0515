"""The operator: a person, who gets a sentence, or a socket, which gets the data."""

import json
import uuid
from typing import Any, Protocol

from gtemlab.config.setup import Setup
from gtemlab.config.units import show
from gtemlab.instruments.device import Device
from gtemlab.instruments.replies import unreadable
from gtemlab.stops import Stopped

_POLL_S = 1.0


class Operator(Protocol):
    def request(self, sentence: str, data: dict[str, Any]) -> str:
        """Wait until it is done. Gives what was typed, if `data` asks for an `answer`."""


class SocketOperator:
    """Sends a JSON line again and again until its `state` is `done` or `stop`."""

    def __init__(self, device: Device) -> None:
        self._device = device

    def request(self, sentence: str, data: dict[str, Any]) -> str:
        message = json.dumps({"id": uuid.uuid4().hex[:12], "text": sentence, **data})
        while (reply := self._device.retrying(lambda: self._ask(message)))["state"] == "working":
            self._device.around.wait(_POLL_S)
        if reply["state"] == "stop":
            raise Stopped("the operator")
        return str(reply.get("answer", ""))

    def _ask(self, message: str) -> dict[str, Any]:
        line = self._device.question(message)
        try:
            reply = json.loads(line)
        except ValueError:
            raise unreadable(line) from None
        if not isinstance(reply, dict) or reply.get("state") not in ("working", "done", "stop"):
            raise unreadable(line)
        return reply


def instructions(before: Setup | None, after: Setup) -> str:
    """What a person must do to get from one set-up to the next. None is an unknown one."""
    placed = before is None or before.place != after.place
    lines = []
    if before is None and not _special(after):
        lines.append("Check that the bench is cabled as usual.")
    elif before and _special(before) and _special(before) != _special(after):
        lines.append("Put the cables back as usual.")
    if placed and after.place:
        lines += [_placing(thing, where) for thing, where in after.place.items()]
        lines.append("Leave nothing else inside.")
    if after.orient and (placed or (before and before.orient != after.orient)):
        lines.append(_orienting(after.orient))
    if after.connect and (placed or (before and before.connect != after.connect)):
        lines += [_connecting(key, value) for key, value in after.connect.items()]
    if after.place:
        lines.append("Close the door.")
    return " ".join(lines)


def _special(setup: Setup) -> dict[str, Any]:
    return {key: value for key, value in setup.connect.items() if key != "port"}


def _placing(thing: str, where: Any) -> str:
    name = thing.replace("_", " ")
    if where in ("centre", "center"):
        return f"Place the {name} at the centre of the test volume."
    return f"Place the {name}: {show(where)}."


def _orienting(orient: str | dict[str, float]) -> str:
    if isinstance(orient, str):
        return f"Turn the device to orientation {orient}, and keep it centred."
    return " ".join(f"Set the {axis} to {show(angle)}." for axis, angle in orient.items())


def _connecting(key: str, value: Any) -> str:
    if key == "port":
        return f"Connect port {value} to the receive path, and terminate the other ports."
    if key == "through" and value == "drive":
        return "Take the drive cable off the cell, and connect it to the analyzer."
    if key == "through":
        return f"Connect the generator straight to the start of path {value}, with no amplifier."
    if key == "source":
        return f"Feed the drive path from the output of the {value}, in place of the generator."
    return f"Connect {key.replace('_', ' ')}: {show(value)}."

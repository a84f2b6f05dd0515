"""SCPI: a tree of keywords with long and short forms, compound messages and an error queue."""

import re
from collections import deque
from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np

from gtemlab.sim.dialect import Command, Dialect
from gtemlab.sim.models.base import Model
from gtemlab.sim.protocols.base import Protocol

_NUMBER = re.compile(r"([-+]?[\d.]+(?:E[-+]?\d+)?) *([A-Z]*)", re.IGNORECASE)
_SCALES = {"": 1, "HZ": 1, "KHZ": 1e3, "MHZ": 1e6, "GHZ": 1e9, "S": 1, "MS": 1e-3, "US": 1e-6}
_SCALES |= {"DB": 1, "DBM": 1, "PCT": 1}
_FLAGS = {"ON": True, "1": True, "OFF": False, "0": False}
_QUEUE_LENGTH = 20


class ScpiError(Exception):
    """Its arguments are the code and the text."""


@cache
def keywords(written: str) -> re.Pattern[str]:
    """`[SOURce]:FREQuency[:CW]` as a pattern for a header that starts with a colon."""
    pattern = ""
    for optional, short, rest in re.findall(r"(\[)?:?([A-Z*\d,]+)([a-z]*)\]?", written):
        node = f":{re.escape(short)}(?:{rest})?1?"
        pattern += f"(?:{node})?" if optional else node
    return re.compile(pattern, re.IGNORECASE)


class Scpi(Protocol):
    def __init__(self, model: Model, dialect: Dialect, log: Callable[[str], None]) -> None:
        super().__init__(model, dialect, log)
        self._errors: deque[str] = deque(maxlen=_QUEUE_LENGTH)
        self._found: dict[str, Command] = {}
        self.restart()

    def restart(self) -> None:
        super().restart()
        self._errors.clear()
        for command in self.dialect.commands.values():
            if command.state and command.preset is not None:
                self.model.state[command.state] = self._parsed(command, command.preset)

    def queue_error(self, code: int, text: str) -> None:
        self._errors.append(f'{code},"{text}"')

    def handle(self, message: bytes) -> bytes | None:
        replies, branch = [], ""
        for text in filter(None, map(str.strip, message.decode("latin-1").split(";"))):
            header, _, argument = text.partition(" ")
            if not header.startswith("*"):
                # Without a leading colon, a command goes on from the branch of the one before.
                header = header if header.startswith(":") else f"{branch}:{header}"
                branch = header.rpartition(":")[0]
            try:
                replies.append(self._execute(header.upper(), argument.strip()))
            except ScpiError as error:
                self.queue_error(*error.args)
            self.log(text)
        answers = [
            r.encode("latin-1") if isinstance(r, str) else r for r in replies if r is not None
        ]
        return b";".join(answers) + self.REPLY_END if answers else None

    def _execute(self, header: str, argument: str) -> str | bytes | None:
        if header.startswith("*"):
            return self._common(header)
        name, asks = header.removesuffix("?"), header.endswith("?")
        if name not in self._found and asks and keywords("SYSTem:ERRor[:NEXT]").fullmatch(name):
            return self._errors.popleft() if self._errors else '0,"No error"'
        command = self._command(name)
        if asks and (key := command.reads or command.state):
            return self._formatted(command, self.model.read(key))
        if command.does and not asks:
            getattr(self.model, command.does)()
        elif command.state and not asks:
            self.model.write(command.state, self._parsed(command, argument))
        else:
            raise ScpiError(-113, "Undefined header")
        return None

    def _common(self, header: str) -> str | None:
        if header == "*IDN?":
            return self.identity
        if header in ("*OPC?", "*WAI"):
            done = self.model.finish()
            return str(done) if header == "*OPC?" else None
        if header == "*RST":
            self.restart()
        elif header == "*CLS":
            self._errors.clear()
        else:
            raise ScpiError(-113, "Undefined header")
        return None

    def _command(self, name: str) -> Command:
        if name not in self._found:
            matches = (c for w, c in self.dialect.commands.items() if keywords(w).fullmatch(name))
            if (command := next(matches, None)) is None:
                raise ScpiError(-113, "Undefined header")
            self._found[name] = command
        return self._found[name]

    def _parsed(self, command: Command, argument: str) -> Any:
        if command.words:
            for keyword, value in command.words.items():
                if keywords(keyword).fullmatch(":" + argument.strip("'\"").replace(" ", "")):
                    return {"true": True, "false": False}.get(value, value)
        elif command.type == "flag" and argument.upper() in _FLAGS:
            return _FLAGS[argument.upper()]
        elif command.type != "flag" and (match := _NUMBER.fullmatch(argument)):
            return self._number(command, match[1], match[2].upper())
        raise ScpiError(-224, "Illegal parameter value")

    def _number(self, command: Command, digits: str, unit: str) -> float:
        try:
            value = float(digits) * _SCALES[unit]
        except (KeyError, ValueError):
            raise ScpiError(-131, "Invalid suffix") from None
        limits = command.range
        if limits is None and command.state in ("frequency_hz", "centre_hz"):
            limits = self.dialect.models.get(self.model_name)
        if limits and not limits[0] <= value <= limits[1]:
            raise ScpiError(-222, "Data out of range")
        return round(value) if command.type == "integer" else value

    def _formatted(self, command: Command, value: Any) -> str | bytes:
        if command.words:
            keyword = next(
                k for k, v in command.words.items() if v == str(value).lower() or v == value
            )
            return re.sub("[a-z]", "", keyword)
        if command.type == "trace":
            return self._trace(value)
        if command.type in ("flag", "integer"):
            return str(int(value) * command.bits)
        return f"{value:.12E}"

    def _trace(self, values: Any) -> str | bytes:
        layout = self.model.state.get("data_format", "ascii")
        if layout == "ascii":
            return ",".join(f"{value:.6E}" for value in values)
        data = np.asarray(values, dtype=layout).tobytes()
        return f"#{len(str(len(data)))}{len(data)}".encode() + data


PROTOCOL = Scpi

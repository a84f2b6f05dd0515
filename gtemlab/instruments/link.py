"""One open VISA resource, with a deadline on every read and one error for every failure."""

import socket
import time
from abc import ABC, abstractmethod
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from typing import Any

from gtemlab.config.driver import Driver
from gtemlab.instruments.surroundings import PULSE_S

MOST_REPLY_BYTES = 64_000_000
_CHUNK_BYTES = 65_536
Pulse = Callable[[float], None]


class LinkError(Exception):
    """An exchange failed. The link is out of step, and must be opened again."""


class Refused(LinkError):
    """A failure that the instrument or this computer means, if it comes again and again."""

    def __init__(self, reason: str, cure: str) -> None:
        super().__init__(reason)
        self.cure = cure


@dataclass(frozen=True)
class Endpoint:
    name: str
    driver: Driver
    address: str
    timeout_s: float
    visa_library: str = "@py"


class Link:
    blocks = True  # a read gives no pulse until it ends

    def __init__(self, resource: Any, read_end: bytes, pulse: Pulse) -> None:
        self.closed = False
        self._resource = resource
        self._read_end = read_end
        self._pulse = pulse

    def write(self, message: bytes) -> None:
        try:
            self._resource.write_raw(message)
        except Exception as error:  # VISA, socket, serial and RPC errors share no other base
            raise LinkError(reason(error)) from None

    def read_line(self, deadline: float) -> bytes:
        return self._read(self._resource.read_raw, deadline)

    def read_bytes(self, count: int, deadline: float) -> bytes:
        return self._read(lambda: self._resource.read_bytes(count), deadline)

    def _read(self, read: Callable[[], bytes], deadline: float) -> bytes:
        left_s = max(deadline - time.monotonic(), 0.001)
        self._pulse(left_s + 1)  # a VXI-11 client waits a second longer than its instrument
        try:
            self._allow(left_s)
            return read()
        except Exception as error:
            raise LinkError(reason(error)) from None

    def _allow(self, time_s: float) -> None:
        self._resource.timeout = time_s * 1000

    def close(self) -> None:
        self.closed = True
        with suppress(Exception):
            self._resource.close()


class BufferedLink(Link, ABC):
    """A stream of bytes, in which the ends of messages are found here and not by pyvisa-py."""

    blocks = False

    def __init__(self, resource: Any, read_end: bytes, pulse: Pulse) -> None:
        super().__init__(resource, read_end, pulse)
        self._buffer = b""

    def read_line(self, deadline: float) -> bytes:
        searched = 0
        while (end := self._buffer.find(self._read_end, searched)) < 0:
            searched = max(len(self._buffer) - len(self._read_end), 0)
            self._fill(deadline)
        return self.read_bytes(end + len(self._read_end), deadline)

    def read_bytes(self, count: int, deadline: float) -> bytes:
        while len(self._buffer) < count:
            self._fill(deadline)
        data, self._buffer = self._buffer[:count], self._buffer[count:]
        return data

    def _fill(self, deadline: float) -> None:
        if time.monotonic() > deadline or len(self._buffer) > MOST_REPLY_BYTES:
            raise LinkError("the reply was cut short" if self._buffer else "no reply in time")
        try:
            data = self._receive()
        except OSError as error:
            raise LinkError(reason(error)) from None
        self._buffer += data
        if not data:
            self._pulse(0.0)

    @abstractmethod
    def _receive(self) -> bytes:
        """What comes within one pulse."""


class SocketLink(BufferedLink):
    """pyvisa-py spins on a closed peer and lets a trickle outlast its time-out."""

    def __init__(self, resource: Any, stream: socket.socket, read_end: bytes, pulse: Pulse) -> None:
        super().__init__(resource, read_end, pulse)
        self._socket = stream
        tune_socket(stream)
        stream.settimeout(PULSE_S)

    def write(self, message: bytes) -> None:
        try:
            self._socket.sendall(message)
        except OSError as error:
            raise LinkError(reason(error)) from None

    def _receive(self) -> bytes:
        try:
            data = self._socket.recv(_CHUNK_BYTES)
        except TimeoutError:
            return b""
        if not data:
            raise LinkError("the connection was dropped")
        return data


class SerialLink(BufferedLink):
    """A new time-out would set the port up anew, which upsets some USB converters."""

    def __init__(self, resource: Any, port: Any, read_end: bytes, pulse: Pulse) -> None:
        super().__init__(resource, read_end, pulse)
        self._port = port
        port.timeout = PULSE_S

    def _receive(self) -> bytes:
        return bytes(self._port.read(self._port.in_waiting or 1))


def tune_socket(stream: socket.socket) -> None:
    # Without this, a write and then a query wait some 40 ms for a delayed acknowledgement.
    stream.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    with suppress(OSError):
        stream.setsockopt(socket.SOL_SOCKET, socket.SO_KEEPALIVE, 1)


@cache
def load_backend(library: str) -> Any:
    import pyvisa

    return pyvisa.ResourceManager(library)


def reason(error: Exception) -> str:
    if getattr(error, "abbreviation", "") == "VI_ERROR_TMO":
        return "no reply in time"
    return " ".join(str(getattr(error, "strerror", None) or error).split()) or type(error).__name__

"""One open VISA resource, with a deadline on every read and one error for every failure."""

import socket
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from typing import Any

from gtemlab.config.driver import Driver
from gtemlab.instruments.surroundings import PULSE_S

MOST_REPLY_BYTES = 64_000_000
_CHUNK_BYTES = 4096  # pyvisa-py would keep back what it receives beyond this


class LinkError(Exception):
    """An exchange failed. The link is out of step, and must be opened again."""


@dataclass(frozen=True)
class Endpoint:
    name: str
    driver: Driver
    address: str
    timeout_s: float
    visa_library: str = "@py"


class Link:
    def __init__(self, resource: Any, read_end: bytes, pulse: Callable[[float], None]) -> None:
        self._resource = resource
        self._read_end = read_end
        self._pulse = pulse

    def write(self, message: bytes) -> None:
        try:
            self._resource.write_raw(message)
        except Exception as error:  # VISA, socket, serial and RPC errors share no other base
            raise LinkError(_reason(error)) from None

    def read_line(self, deadline: float) -> bytes:
        return self._read(self._resource.read_raw, deadline)

    def read_bytes(self, count: int, deadline: float) -> bytes:
        return self._read(lambda: self._resource.read_bytes(count), deadline)

    def _read(self, read: Callable[[], bytes], deadline: float) -> bytes:
        left_s = max(deadline - time.monotonic(), 0.001)
        self._pulse(left_s)
        try:
            self._resource.timeout = left_s * 1000
            return read()
        except Exception as error:
            raise LinkError(_reason(error)) from None

    def close(self) -> None:
        with suppress(Exception):
            self._resource.close()


class SocketLink(Link):
    """pyvisa-py spins on a closed peer and lets a trickle outlast its time-out.

    So the waiting is done here, and pyvisa-py is asked only for bytes that have come.
    """

    def __init__(self, resource: Any, read_end: bytes, pulse: Callable[[float], None]) -> None:
        super().__init__(resource, read_end, pulse)
        self._session = resource.visalib.sessions[resource.session]
        self._socket: socket.socket = self._session.interface
        self._buffer = bytearray()
        # Without this, a write and then a query wait some 40 ms for a delayed acknowledgement.
        self._socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self._socket.setsockopt(socket.SOL_SOCKET, socket.SO_KEEPALIVE, 1)
        self._socket.settimeout(PULSE_S)

    def read_line(self, deadline: float) -> bytes:
        searched = 0
        while (end := self._buffer.find(self._read_end, searched)) < 0:
            searched = max(len(self._buffer) - len(self._read_end), 0)
            self._receive(deadline)
        return self._take(end + len(self._read_end))

    def read_bytes(self, count: int, deadline: float) -> bytes:
        while len(self._buffer) < count:
            self._receive(deadline)
        return self._take(count)

    def _take(self, count: int) -> bytes:
        data = bytes(self._buffer[:count])
        del self._buffer[:count]
        return data

    def _receive(self, deadline: float) -> None:
        if time.monotonic() > deadline or len(self._buffer) > MOST_REPLY_BYTES:
            raise LinkError("the reply was cut short" if self._buffer else "no reply in time")
        try:
            waiting = len(self._socket.recv(_CHUNK_BYTES, socket.MSG_PEEK))
            if not waiting:
                raise LinkError("the connection was dropped")
            self._buffer += self._session.read(waiting)[0]
            return
        except TimeoutError:
            pass
        except OSError as error:
            raise LinkError(_reason(error)) from None
        self._pulse(0.0)


def open_link(endpoint: Endpoint, timeout_s: float, pulse: Callable[[float], None]) -> Link:
    wire = endpoint.driver.link
    pulse(timeout_s + 5)  # some protocols have a fixed time of their own for connecting
    resource: Any = None
    try:
        manager = load_backend(endpoint.visa_library)
        resource = manager.open_resource(endpoint.address, open_timeout=round(timeout_s * 1000))
        resource.timeout = timeout_s * 1000
        session = getattr(resource.visalib, "sessions", {}).get(resource.session)
        if isinstance(getattr(session, "interface", None), socket.socket):
            return SocketLink(resource, wire.read_end.encode(), pulse)
        resource.read_termination = wire.read_end or None
        if hasattr(type(resource), "baud_rate"):
            _set_up_serial(resource, endpoint.driver)
        return Link(resource, wire.read_end.encode(), pulse)
    except Exception as error:  # pyvisa-py raises a plain Exception for some failures to connect
        if resource is not None:
            with suppress(Exception):
                resource.close()
        raise LinkError(f"cannot connect ({_reason(error)})") from None


@cache
def load_backend(library: str) -> Any:
    import pyvisa

    return pyvisa.ResourceManager(library)


def _set_up_serial(resource: Any, driver: Driver) -> None:
    from pyvisa.constants import BufferOperation, Parity

    resource.baud_rate = driver.link.serial.baud
    resource.data_bits = int(driver.link.serial.bits)
    resource.parity = Parity[driver.link.serial.parity]
    resource.flush(BufferOperation.discard_read_buffer)  # what an earlier run left unread


def _reason(error: Exception) -> str:
    if getattr(error, "abbreviation", "") == "VI_ERROR_TMO":
        return "no reply in time"
    return " ".join(str(getattr(error, "strerror", None) or error).split()) or type(error).__name__

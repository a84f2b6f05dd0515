"""Opens each kind of VISA resource, and says what is missing where one cannot be opened."""

import re
import socket
import threading
import time
import warnings
from collections.abc import Callable
from contextlib import suppress
from importlib.util import find_spec
from typing import Any

from gtemlab.config.driver import Wire
from gtemlab.config.errors import quoted
from gtemlab.instruments.link import (
    Endpoint,
    Link,
    LinkError,
    Pulse,
    Refused,
    SerialLink,
    SocketLink,
    load_backend,
    reason,
    tune_socket,
)
from gtemlab.instruments.surroundings import PULSE_S

# For pyvisa-py: the modules of which a bus needs one, and how to get it.
BUS_PACKAGES = {
    "USB": (("usb",), "pip install pyusb libusb-package"),
    "GPIB": (("gpib", "gpib_ctypes"), "pip install gpib-ctypes"),
}
_VIA = re.compile(r"\s+via\s+", re.IGNORECASE)
_adapters: dict[str, Any] = {}  # open Prologix adapters, each of which serves a whole bus
_riders: dict[str, int] = {}  # how many links use each


class PrologixLink(Link):
    """A GPIB instrument behind a Prologix adapter, which does the reading and has the time-out."""

    def __init__(self, resource: Any, via: str, read_end: bytes, pulse: Pulse) -> None:
        super().__init__(resource, read_end, pulse)
        self._via, self._adapter = via, _adapters[via]
        _riders[via] = _riders.get(via, 0) + 1

    def write(self, message: bytes) -> None:
        if _hung_up(self._adapter):  # pyvisa-py would drain the closed socket for ever
            raise LinkError("the connection to the adapter was dropped")
        super().write(message)

    def _allow(self, time_s: float) -> None:
        self._adapter.timeout = time_s * 1000

    def close(self) -> None:
        if not self.closed:
            super().close()
            _riders[self._via] -= 1
            if not _riders[self._via] and _adapters.get(self._via) is self._adapter:
                _close(_adapters.pop(self._via))


def address_problem(address: str, library: str) -> str | None:
    """Why this address cannot be opened on this computer, with the cure. It does no I/O."""
    return address_mistake(address, library) or missing_support(address, library)


def address_mistake(address: str, library: str) -> str | None:
    from pyvisa.rname import InvalidResourceName, parse_resource_name

    parts = _VIA.split(address.strip())
    if library != "@py":  # a vendor's library also knows aliases
        return 'a Prologix adapter needs visa_library: "@py".' if len(parts) > 1 else None
    try:
        names = [parse_resource_name(part) for part in parts]
    except InvalidResourceName:
        cure = "Write one such as TCPIP::HOST::5025::SOCKET."
        return f"{quoted(address)} is no VISA resource. {cure}"
    for port in (str(getattr(name, "port", 1)) for name in names):
        if not (port.isdecimal() and 0 < int(port[:9]) < 65536):
            return f"{quoted(port)} is no port. Write a number such as 5025."
    buses = [name.interface_type.upper().partition("-")[0] for name in names]
    if (len(buses) > 1 or buses == ["PRLGX"]) and buses != ["GPIB", "PRLGX"]:
        example = "GPIB0::8::INSTR via PRLGX-TCPIP0::HOST::1234::INTFC"
        return f"{quoted(address)} is no Prologix route. Write {example}."
    if len({getattr(name, "board", "") for name in names}) > 1:
        return f"{quoted(address)} has two board numbers. Give both halves the same."
    return None


def missing_support(address: str, library: str) -> str | None:
    if library != "@py":
        return _library_problem(library)
    for bus, (modules, install) in BUS_PACKAGES.items():
        direct = address.strip().upper().startswith(bus) and not _VIA.search(address)
        if direct and not any(map(find_spec, modules)):
            return f"{bus} needs a package. Run: {install}. Or set the bench's visa_library."
    return None


def open_link(endpoint: Endpoint, timeout_s: float, pulse: Pulse) -> Link:
    pulse(timeout_s + 5)  # loading a library gives no pulse
    if problem := address_problem(endpoint.address, endpoint.visa_library):
        raise Refused("cannot connect", problem)
    address, *adapter = _VIA.split(endpoint.address.strip())
    manager, wire = load_backend(endpoint.visa_library), endpoint.driver.link

    def opened(name: str) -> Any:
        milliseconds = round(timeout_s * 1000)
        return _within(
            timeout_s, pulse, lambda: manager.open_resource(name, open_timeout=milliseconds)
        )

    resource: Any = None
    try:
        if adapter:
            return _behind_adapter(address, adapter[0], opened, wire, pulse)
        resource = opened(address)
        resource.timeout = timeout_s * 1000
        return _link_on(resource, wire, pulse)
    except Exception as error:  # pyvisa-py raises a plain Exception for some failures to connect
        _close(resource)
        held = ": another program may hold it" if "creating link" in str(error) else ""
        raise LinkError(f"cannot connect ({reason(error)}{held})") from None


def _link_on(resource: Any, wire: Wire, pulse: Pulse) -> Link:
    from pyvisa.constants import ResourceAttribute

    stream, read_end = _stream(resource), wire.read_end.encode()
    if isinstance(stream, socket.socket):
        return SocketLink(resource, stream, read_end, pulse)
    resource.read_termination = wire.read_end[-1]
    if hasattr(type(resource), "baud_rate"):
        _set_up_serial(resource, wire)
        if hasattr(stream, "in_waiting"):
            return SerialLink(resource, stream, read_end, pulse)
    elif resource.resource_class == "SOCKET":
        with suppress(Exception):
            resource.set_visa_attribute(ResourceAttribute.tcpip_nodelay, True)
    elif wire.clear:
        resource.clear()
    if isinstance(getattr(stream, "sock", None), socket.socket):  # VXI-11
        tune_socket(stream.sock)
    return Link(resource, read_end, pulse)


def _set_up_serial(resource: Any, wire: Wire) -> None:
    from pyvisa.constants import BufferOperation, ControlFlow, Parity

    resource.baud_rate = wire.serial.baud
    resource.data_bits = int(wire.serial.bits)
    resource.parity = Parity[wire.serial.parity]
    resource.flow_control = ControlFlow[wire.serial.flow.replace("-", "_")]
    resource.flush(BufferOperation.discard_read_buffer)  # what an earlier run left unread


def _behind_adapter(
    address: str, via: str, opened: Callable[[str], Any], wire: Wire, pulse: Pulse
) -> Link:
    if via in _adapters and _hung_up(_adapters[via]):
        _close(_adapters.pop(via))
    if via not in _adapters:
        _adapters[via] = adapter = opened(via)
        if isinstance(stream := _stream(adapter), socket.socket):
            tune_socket(stream)
        adapter.write_raw(b"++read_tmo_ms 3000\n")  # its longest; pyvisa-py leaves 50 ms
    resource = opened(address)
    if wire.clear:
        resource.clear()
    return PrologixLink(resource, via, wire.read_end.encode(), pulse)


def _within(time_s: float, pulse: Pulse, open_resource: Callable[[], Any]) -> Any:
    """Some protocols ignore the time-out for connecting, so a thread does the waiting."""
    outcome: list[Any] = []
    wanted = threading.Lock()  # whoever comes second to it knows that the other has left

    def attempt() -> None:
        try:
            outcome.append(open_resource())
        except Exception as error:
            outcome.append(error)
        if not wanted.acquire(blocking=False):
            _close(outcome[0])

    thread = threading.Thread(target=attempt, name="connecting", daemon=True)
    thread.start()
    deadline = time.monotonic() + time_s + 1
    try:
        thread.join(PULSE_S)
        while thread.is_alive() and time.monotonic() < deadline:
            pulse(0.0)
            thread.join(PULSE_S)
    finally:
        abandoned = wanted.acquire(blocking=False)
    if abandoned:
        raise TimeoutError("no answer in time")
    if isinstance(outcome[0], Exception):
        raise outcome[0]
    return outcome[0]


def _library_problem(library: str) -> str | None:
    try:
        with warnings.catch_warnings(action="ignore"):
            load_backend(library)
    except Exception as error:
        cure = 'Install it, or set visa_library: "@py".'
        return f"the VISA library {quoted(library)} cannot be loaded ({reason(error)}). {cure}"
    return None


def _stream(resource: Any) -> Any:
    """What pyvisa-py reads and writes. None with a vendor's library."""
    with suppress(Exception):
        return resource.visalib.sessions[resource.session].interface
    return None


def _hung_up(adapter: Any) -> bool:
    import select

    stream = _stream(adapter)
    if not isinstance(stream, socket.socket):
        return stream is None
    try:
        return bool(select.select([stream], [], [], 0)[0]) and not stream.recv(1, socket.MSG_PEEK)
    except OSError:
        return True


def _close(resource: Any) -> None:
    with suppress(Exception):
        resource.close()

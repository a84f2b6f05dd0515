"""Messages to one instrument: connects, checks who answers, and retries within a bound."""

import time
from collections.abc import Callable
from typing import TypeVar

from gtemlab.config.errors import quoted
from gtemlab.instruments.link import MOST_REPLY_BYTES, Endpoint, Link, LinkError, open_link
from gtemlab.instruments.replies import decoded, unreadable
from gtemlab.instruments.surroundings import Surroundings
from gtemlab.stops import Fault

T = TypeVar("T")
# The pauses before each further attempt: some instruments take one client, and free it slowly.
BACK_OFF_S = (0.0, 0.1, 0.2, 0.5, 1.0, 1.0)
_MOST_STRAY_LINES = 20


class Connection:
    def __init__(self, endpoint: Endpoint, around: Surroundings) -> None:
        self.endpoint = endpoint
        self.name = endpoint.name
        self.driver = endpoint.driver
        self.around = around
        self.identity = ""  # once known, any other answer means another instrument
        self.timeout_s = endpoint.timeout_s
        self.busy = False
        self.used = False  # since the last reading was confirmed
        self._link: Link | None = None
        self._write_end = self.driver.link.write_end

    def close(self) -> None:
        link, self._link = self._link, None
        if link:
            link.close()

    def retrying(self, exchange: Callable[[], T], retries: int = len(BACK_OFF_S)) -> T:
        """Do an exchange that is safe to repeat: a query, or an absolute setting."""
        self.used = self.busy = True
        try:
            for pause_s in BACK_OFF_S[:retries]:
                try:
                    return self._attempt(exchange)
                except LinkError as error:
                    self.around.note("retry", f"{self.name}: {error}. Reconnected and repeated.")
                    self.around.wait(pause_s)
            return self._attempt(exchange)
        except LinkError as error:
            cure = f"Check that it is on, in remote, and at {self.endpoint.address}."
            raise Fault(f"{self.name}: {error}. {cure}") from None
        finally:
            self.busy = False

    def _attempt(self, exchange: Callable[[], T]) -> T:
        try:
            if self._link is None:
                self._link = open_link(self.endpoint, self.timeout_s, self.around.pulse)
                self._identify()
                self.reconnected()
            return exchange()
        except BaseException as error:
            # A reply may still be on its way. Closing is what keeps it from being read as the next.
            self.close()
            self.around.transcript.log(self.name, "!", ascii(str(error))[1:-1].encode())
            raise

    def reconnected(self) -> None:
        """A hook: the link is new, and the instrument may have restarted."""

    def _identify(self) -> None:
        answer = self._identity_reply()
        # The first answer is taken twice, as a cut one would be held against the instrument.
        expected = self.identity or self._identity_reply()
        if answer != expected:
            raise LinkError(f"it is not the same instrument: {answer!r} in place of {expected!r}")
        self.identity = answer

    def _identity_reply(self) -> str:
        """Read up to the identity, past any greeting or late reply, so the link is in step."""
        self.send(self.driver.identity.query)
        last, deadline = "", self.deadline()
        for _ in range(_MOST_STRAY_LINES):
            try:
                line = self.receive_line(deadline)
            except LinkError:
                if not last:
                    raise
                break
            last = line.decode("latin-1").strip() or last
            if self.driver.identity.pattern.search(last):
                return decoded(line)
            deadline = min(deadline, time.monotonic() + 1)
        raise LinkError(f"it answers {quoted(ascii(last)[1:-1])}, unlike a {self.driver.title}")

    def deadline(self, takes_s: float = 0.0) -> float:
        return time.monotonic() + self.timeout_s + self.around.clock.wall_s(1.5 * takes_s)

    def send(self, message: str) -> None:
        assert self._link
        data = message.encode("latin-1", errors="replace")
        self.around.transcript.log(self.name, ">", data)
        self._link.write(data + self._write_end.encode())

    def receive_line(self, deadline: float) -> bytes:
        assert self._link
        line = self._link.read_line(deadline)
        self.around.transcript.log(self.name, "<", line.rstrip(b"\r\n"))
        return line

    def receive_bytes(self, count: int, deadline: float) -> bytes:
        assert self._link
        data = self._link.read_bytes(count, deadline)
        self.around.transcript.log(self.name, "<", data)
        return data

    def command(self, message: str) -> None:
        self.send(message)
        if acknowledge := self.driver.link.acknowledge:
            answer = decoded(self.receive_line(self.deadline()))
            if not acknowledge.fullmatch(answer):
                raise LinkError(f"{message} was answered with {quoted(answer)}")

    def question(self, message: str, takes_s: float = 0.0) -> str:
        self.send(message)
        try:
            return decoded(self.receive_line(self.deadline(takes_s)))
        except LinkError as error:
            raise LinkError(f"{error} to {quoted(message)}") from None

    def block(self, message: str) -> bytes:
        """An IEEE 488.2 block, read by its length, since its bytes may hold the terminator."""
        self.send(message)
        head = self.receive_bytes(2, self.deadline())
        if head[:1] != b"#" or head[1:] not in b"123456789":
            raise unreadable(ascii(head))
        length = self.receive_bytes(int(head[1:]), self.deadline())
        if not length.isdigit() or int(length) > MOST_REPLY_BYTES:
            raise unreadable(ascii(head + length))
        data = self.receive_bytes(int(length), self.deadline() + int(length) / 1e5)
        if self.receive_line(self.deadline()).strip():
            raise LinkError("a block ran past its stated length")
        return data

"""One instrument, driven by its profile: settings that are read back, queries and commands."""

import math
import re
from collections.abc import Callable
from typing import Any, TypeVar

from gtemlab.config.driver import POWER_SETTINGS, Query, Setting
from gtemlab.config.errors import InputError, quoted, suggestion
from gtemlab.config.plugins import load_plugin
from gtemlab.instruments import replies
from gtemlab.instruments.connection import BACK_OFF_S, Connection
from gtemlab.instruments.link import Endpoint, LinkError
from gtemlab.instruments.surroundings import Surroundings
from gtemlab.stops import Fault

T = TypeVar("T")
Value = float | str
_ERROR_ENTRY = re.compile(r'([-+]?\d+) *, *"?(.*)')
_MOST_ERRORS = 30
_POLL_S = 0.25


class Spoiled(Fault):
    """The step's reading cannot be trusted. The step may be taken again from its start."""


class Device(Connection):
    def __init__(self, endpoint: Endpoint, around: Surroundings) -> None:
        super().__init__(endpoint, around)
        self.known: dict[str, Value] = {}  # what was sent and read back
        self.held: dict[str, Value] = {}  # the same, as the instrument rounded it
        self._prepared = False

    def connect(self) -> None:
        self.retrying(self._prepare)

    def apply(self, **wanted: Value) -> bool:
        """Send the settings that differ, in order, and read them back. True if any did."""
        if not POWER_SETTINGS.isdisjoint(wanted):
            raise Fault(f"{self.name}: only the guard may switch RF or set a level.")
        return self.apply_guarded(wanted)

    def apply_guarded(self, wanted: dict[str, Value]) -> bool:
        """For the guard alone, once it has checked the ratings."""
        changed = {name: value for name, value in wanted.items() if self.known.get(name) != value}
        if changed:
            commands = [self._setting_command(name, value) for name, value in changed.items()]
            for name in changed:
                self.known.pop(name, None)
            self._when_ready(lambda: self._set(commands, changed))
        return bool(changed)

    def turn_off(self, name: str, retries: int = len(BACK_OFF_S)) -> None:
        """Send and read back "off" before all else, whatever is believed of the instrument."""
        commands = [self._setting_command(name, "off")]
        self.known.pop(name, None)
        self.retrying(lambda: self._set(commands, {name: "off"}), retries)

    def ask(
        self, name: str, *, takes_s: float = 0.0, count: int | None = None, **fill: Value
    ) -> Any:
        """A query's value: a float, an array of `count` floats, a flag or text. Invalid is NaN."""
        query = self._defined(self.driver.queries, name, "query")
        message = filled(query.query, fill)

        def exchange() -> Any:
            value = self.read(query, message, takes_s)
            if count is not None and len(value) != count:
                raise LinkError(f"{message} gave {len(value)} values in place of {count}")
            return value

        return self._when_ready(exchange)

    def read(self, query: Query, message: str, takes_s: float) -> Any:
        """One exchange. A class for another protocol can override this."""
        if query.type == "block":
            return replies.block_values(query, self.block(message))
        return replies.parse(query, self.question(message, takes_s))

    def do(self, name: str, **fill: Value) -> None:
        """A command that is safe to repeat. It may go unheard, so check its effect."""
        message = filled(self._defined(self.driver.commands, name, "command"), fill)
        self._when_ready(lambda: self.command(message))

    @property
    def bears_on_readings(self) -> bool:
        """Whether it was used in this step, or stands in the signal's way."""
        passing_rf = "on" in (self.known.get("output"), self.known.get("operate"))
        return self.used or passing_rf or "port" in self.known

    def confirm(self) -> None:
        """After a reading: the instrument must have kept its settings and queued no error."""
        witnesses = {n: self.known[n] for n in self.driver.witnesses if n in self.known}
        if witnesses or self.driver.errors:
            self._when_ready(lambda: self._confirm(witnesses))
        self.used = False

    def forget(self) -> None:
        """Believe nothing, so that every setting is sent again."""
        self.known.clear()
        self._prepared = False

    def reconnected(self) -> None:
        self._prepared = False

    def _when_ready(self, exchange: Callable[[], T]) -> T:
        def prepared_exchange() -> T:
            self._prepare()
            return exchange()

        return self.retrying(prepared_exchange)

    def _prepare(self) -> None:
        """On a new link: see that nothing was lost, then set it up."""
        if not self._prepared:
            self._expect(dict(self.known))
            for message in self.driver.setup:
                self.command(message)
            initial: dict[str, Value] = {
                name: value for name, value in self.driver.initial.items() if name not in self.known
            }
            self._set([self._setting_command(*item) for item in initial.items()], initial)
            self._prepared = True

    def _set(self, commands: list[str], wanted: dict[str, Value]) -> None:
        settings = [self.driver.settings[name] for name in wanted]
        patience_s = max((setting.takes_s for setting in settings), default=0.0)
        for polls_left in range(math.ceil(patience_s / _POLL_S), -1, -1):
            answers = self._answers(commands, [setting.get.query for setting in settings])
            held = list(map(replies.read_back, settings, wanted.values(), answers))
            if None not in held:
                self.held.update((n, v) for n, v in zip(wanted, held, strict=True) if v is not None)
                self.known.update(wanted)
                return
            commands = []
            self.around.wait(_POLL_S if polls_left else 0.0)
        index = held.index(None)
        name, value = list(wanted.items())[index]
        queued = "".join(f" ({entry})" for entry in self._errors())
        raise LinkError(f"{name} was set to {_word(value)} and reads {answers[index]}{queued}")

    def _expect(self, wanted: dict[str, Value], *more: str) -> list[str]:
        """Read settings back, and give the answers to `more` queries sent with them."""
        settings = [self.driver.settings[name] for name in wanted]
        answers = self._answers([], [*(setting.get.query for setting in settings), *more])
        for name, setting, answer in zip(wanted, settings, answers, strict=False):
            if replies.read_back(setting, wanted[name], answer) is None:
                was = f"{name} reads {answer} in place of {_word(wanted[name])}"
                self.forget()
                raise Spoiled(f"{self.name} lost its settings: {was}.")
        return answers[len(wanted) :]

    def _confirm(self, witnesses: dict[str, Value]) -> None:
        answers = self._expect(witnesses, *filter(None, [self.driver.errors]))
        if answers and _is_error(answers[0]):
            raise Spoiled(f"{self.name} reports {'; '.join([answers[0], *self._errors()])}.")

    def _errors(self) -> list[str]:
        entries: list[str] = []
        while self.driver.errors and len(entries) < _MOST_ERRORS:
            if not _is_error(entry := self.question(self.driver.errors)):
                break
            entries.append(entry)
        return entries

    def _answers(self, commands: list[str], queries: list[str]) -> list[str]:
        """Send commands, then queries: all in one message where the profile allows it."""
        if queries and (join := self.driver.link.join):
            reply = self.question(join.join(commands + queries))
            answers = reply.split(";", len(queries) - 1)
            if len(answers) != len(queries):
                raise replies.unreadable(reply)
            return answers
        for message in commands:
            self.command(message)
        return [self.question(message) for message in queries]

    def _setting_command(self, name: str, value: Value) -> str:
        setting: Setting = self._defined(self.driver.settings, name, "setting")
        if isinstance(setting.set, dict):
            return str(self._defined(setting.set, _word(value), name))
        if isinstance(value, str) and setting.words:
            value = self._defined(setting.words, value, name)
        return filled(setting.set, {"value": value.upper() if value in ("on", "off") else value})

    def _defined(self, table: dict[str, Any], name: str, what: str) -> Any:
        if name not in table:
            cure = suggestion(name, table)
            raise InputError(f"the driver of {self.name} has no {what} {quoted(name)}. {cure}")
        return table[name]


def open_device(endpoint: Endpoint, around: Surroundings) -> Device:
    """The device for an endpoint. It connects when it is first used."""
    protocol = endpoint.driver.protocol
    device_class: type[Device] | None = load_plugin("drivers", protocol) if protocol else Device
    if device_class is None:
        raise InputError(
            f"no installed package offers the protocol {quoted(protocol)}. Install it."
        )
    return device_class(endpoint, around)


def filled(message: str, values: dict[str, Value]) -> str:
    for name, value in values.items():
        word = _word(value)
        if isinstance(value, str) and not re.fullmatch(r"[\w.+-]+", word, re.ASCII):
            raise InputError(f"{quoted(word)} cannot be sent. Use letters, digits and . + - only.")
        message = message.replace(f"{{{name}}}", word)
    return message


def _word(value: Value) -> str:
    return value if isinstance(value, str) else f"{value:.12g}"


def _is_error(entry: str) -> bool:
    match = _ERROR_ENTRY.fullmatch(entry)
    if not match:
        raise replies.unreadable(entry)
    return int(match[1]) != 0

"""A driver: how one instrument family speaks, as a profile of commands, ranges and quirks."""

import re
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, PlainValidator, PrivateAttr, model_validator

from gtemlab.config.errors import quoted, suggestion
from gtemlab.config.fields import Duration, Number, listed
from gtemlab.config.model import Context, Model, validated
from gtemlab.config.units import Quantity, kind_of, parse_number, parse_quantity

Role = Literal[
    "amplifier",
    "analyzer",
    "generator",
    "meter",
    "network_analyzer",
    "operator",
    "positioner",
    "power_meter",
    "probe",
    "stirrer",
    "switch",
]


def _bound(value: object) -> float:
    kind = kind_of(str(value))
    return parse_quantity(value, kind) if kind else parse_number(str(value))


def _pattern(value: object) -> re.Pattern[str]:
    try:
        return re.compile(str(value), re.IGNORECASE | re.DOTALL)
    except re.error as error:
        raise ValueError(f"this is not a regular expression ({error}). Mend it.") from None


Bound = Annotated[float, PlainValidator(_bound, json_schema_input_type=str)]
Pattern = Annotated[re.Pattern[str], PlainValidator(_pattern, json_schema_input_type=str)]
Ranges = dict[str, tuple[Bound, Bound]]


class Query(Model):
    """A question and how to read its answer. A bare string is a query for one number."""

    query: str
    type: Literal["number", "numbers", "text", "flag", "block"] = "number"
    pattern: Pattern | None = None  # must match the whole reply; its groups are the values
    radix: int = 10
    mask: Annotated[int | None, BeforeValidator(lambda text: int(text, 0))] = None
    scale: Number = 1.0
    format: Literal["<f4", ">f4", "<f8", ">f8"] = "<f4"  # of a block's values

    @model_validator(mode="before")
    @classmethod
    def _from_text(cls, value: Any) -> Any:
        return {"query": value} if isinstance(value, str) else value


class Setting(Model):
    """Something that is set and then read back."""

    set: str | dict[str, str]  # a template with {value}, or a command for each word
    get: Query
    words: dict[str, str] = Field(default_factory=dict)  # ours to the instrument's
    tolerance: Number = 0.0  # how far the read-back may lie from what was sent
    rounding: Number = 1e-9  # the same, as a share of the value
    takes_s: Duration = 0.0  # how long the read-back may lag


class Serial(Model):
    baud: int = 9600
    bits: Literal["7", "8"] = "8"
    parity: Literal["none", "odd", "even"] = "none"


class Wire(Model):
    write_end: str = "\n"
    read_end: str = "\n"
    timeout_s: Duration = 3.0
    join: str | None = None  # what stands between commands that share a message
    acknowledge: Pattern | None = None  # the answer to each command that is not a query
    serial: Serial = Field(default_factory=Serial)


class Identity(Model):
    query: str = "*IDN?"
    pattern: Pattern  # found anywhere in the reply


class Timing(Model):
    settle_s: Duration = 0.0  # after a change, before the output or reading holds
    reading_s: Duration = 0.0  # one reading, or the overhead of one sweep
    speed: Annotated[Number, Field(gt=0)] = 6.0  # of a motor, in degrees a second, for estimates


class Driver(Model):
    title: str
    role: Role
    evidence: Literal["manual", "drivers", "unverified"] = "unverified"
    protocol: str | None = None  # a Python class, for what a profile cannot express
    link: Wire = Field(default_factory=Wire)
    identity: Identity
    errors: str | None = None  # the query that pops one entry of the error queue
    setup: list[str] = Field(default_factory=list)  # sent at every connection, so never *RST
    initial: dict[str, str] = Field(default_factory=dict)
    # Settings that a restart would lose. They are read again before a reading is accepted.
    witnesses: Annotated[list[str], BeforeValidator(listed)] = Field(default_factory=list)
    ranges: Ranges = Field(default_factory=dict)
    models: dict[str, Ranges] = Field(default_factory=dict)
    timing: Timing = Field(default_factory=Timing)
    settings: dict[str, Setting] = Field(default_factory=dict)
    queries: dict[str, Query] = Field(default_factory=dict)
    commands: dict[str, str] = Field(default_factory=dict)

    _name: str = PrivateAttr("")
    _written: dict[str, Any] = PrivateAttr(default_factory=dict)

    @property
    def name(self) -> str:
        return self._name

    @property
    def written(self) -> dict[str, Any]:
        """The profile as plain data, from which the watchdog builds its own copy."""
        return self._written

    @model_validator(mode="after")
    def _names_are_settings(self) -> Self:
        for name in {*self.initial, *self.witnesses} - self.settings.keys():
            raise ValueError(f"{quoted(name)} is not a setting. {suggestion(name, self.settings)}")
        needed = {"generator": "output", "amplifier": "operate"}.get(self.role)
        if needed and needed not in self.settings:
            raise ValueError(f'a {self.role} needs the setting "{needed}", to turn RF off. Add it.')
        if self.initial.keys() & POWER_SETTINGS:
            raise ValueError("initial: only the guard may switch RF or set a level. Remove it.")
        return self

    def ranges_of(self, model: str | None) -> Ranges:
        """The family's ranges under those of the model, or of the first model listed."""
        first = next(iter(self.models.values()), {})
        return self.ranges | self.models.get(model or "", first)


POWER_SETTINGS = frozenset({"output", "level", "operate"})


def load_driver(name: str, context: Context) -> Driver:
    written = context.library.load("driver", name)
    driver = validated(Driver, written, context)
    driver._name = str(name).replace("\\", "/").rpartition("/")[2].removesuffix(".yaml")
    driver._written = written
    return driver


def like(bound: float, value: float) -> float:
    """`value` in the unit of a range's bound, for messages."""
    return Quantity(value, bound.kind) if isinstance(bound, Quantity) else value

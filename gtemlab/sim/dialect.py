"""A dialect: the commands that one simulated family understands, as data."""

from functools import cache
from typing import Any, Literal

from pydantic import Field

from gtemlab.config.fields import Frequency, Number
from gtemlab.config.library import Library, shipped
from gtemlab.config.model import Model, validated


class Command(Model):
    """A setting (`state`), a query (`reads` a method, or `answers` a text), or an action (`does`).

    An action with a `type` is given its argument.
    """

    state: str | None = None
    reads: str | None = None
    answers: str | None = None
    does: str | None = None
    type: Literal["number", "integer", "flag", "word", "text", "trace"] = "number"
    range: tuple[Number, Number] | None = None  # a frequency's range comes from the model
    steps: list[Number] = Field(default_factory=list)  # of a decade, to which a value is rounded
    # Keyword to state; true and false are flags. For a query: its argument to what it reads.
    words: dict[str, str] = Field(default_factory=dict)
    preset: str | None = None  # for a state that the instrument's behaviour does not know
    bits: int = 1  # what a true `reads` answers
    shown: str | None = None  # a number's format, or "hertz" or "seconds" for one with a unit


class Dialect(Model):
    title: str
    protocol: str = "scpi"  # a module of gtemlab.sim.protocols
    identity: str  # with {model} and {serial}
    models: dict[str, tuple[Frequency, Frequency]] = Field(default_factory=dict)
    commands: dict[str, Command] = Field(default_factory=dict)
    state: dict[str, Number] = Field(default_factory=dict)  # where it differs from its role's
    options: dict[str, Any] = Field(default_factory=dict)  # quirks that its protocol reads


@cache
def dialect_for(driver_name: str) -> Dialect | None:
    """The simulator that goes by a driver's name. The driver itself is never read."""
    path = shipped("dialect").get(driver_name)
    if path is None:
        return None
    return validated(Dialect, Library().load("dialect", str(path), replaced=("models",)))

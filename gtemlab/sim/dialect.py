"""A dialect: the commands that one simulated family understands, as data."""

from functools import cache
from typing import Any, Literal

from pydantic import Field

from gtemlab.config.fields import Frequency, Number
from gtemlab.config.library import shipped
from gtemlab.config.model import Model, validated
from gtemlab.config.yamlfile import load_yaml


class Command(Model):
    """A setting (`state`), a query that a method answers (`reads`), or an action (`does`)."""

    state: str | None = None
    reads: str | None = None
    does: str | None = None
    type: Literal["number", "integer", "flag", "word", "trace"] = "number"
    range: tuple[Number, Number] | None = None  # a frequency's range comes from the model
    words: dict[str, str] = Field(
        default_factory=dict
    )  # keyword to state; true and false are flags
    preset: str | None = None  # for a state that the instrument's behaviour does not know
    bits: int = 1  # what a true `reads` answers


class Dialect(Model):
    title: str
    protocol: str = "scpi"  # a module of gtemlab.sim.protocols
    identity: str  # with {model} and {serial}
    models: dict[str, tuple[Frequency, Frequency]] = Field(default_factory=dict)
    commands: dict[str, Command] = Field(default_factory=dict)
    options: dict[str, Any] = Field(default_factory=dict)  # quirks that its protocol reads


@cache
def dialect_for(driver_name: str) -> Dialect | None:
    """The simulator that goes by a driver's name. The driver itself is never read."""
    path = shipped("dialect").get(driver_name)
    return validated(Dialect, load_yaml(path)) if path else None

"""An action or evaluation as the sequencer sees it: a function with typed arguments."""

import inspect
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Generic, ParamSpec, Protocol, TypeVar, get_type_hints

from gtemlab.config.model import yaml_key

P = ParamSpec("P")
R = TypeVar("R")
Preview = TypeVar("Preview", bound=Callable[..., Any])


@dataclass(frozen=True)
class Argument:
    name: str
    annotation: Any
    required: bool
    default: Any


class Operation(Generic[P, R]):
    """Wraps a function whose first argument is its context, and whose others come from YAML."""

    def __init__(self, function: Callable[P, R]) -> None:
        self.function = function
        self.name = function.__name__
        self.__doc__ = function.__doc__
        self.previewer: Callable[..., Any] | None = None

    def __call__(self, *args: P.args, **kwargs: P.kwargs) -> R:
        return self.function(*args, **kwargs)

    def preview(self, previewer: Preview) -> Preview:
        """Marks what stands in for it while a plan is checked, with no hardware.

        It gets a dry run in place of the context, and every argument by name.
        """
        self.previewer = previewer
        return previewer

    @property
    def summary(self) -> str:
        """The first paragraph of its docstring, on one line."""
        return " ".join((self.__doc__ or "").split("\n\n")[0].split())

    @cached_property
    def arguments(self) -> dict[str, Argument]:
        """By YAML key: `frequency_hz` is written `frequency`."""
        hints = get_type_hints(self.function, include_extras=True)
        return {
            yaml_key(p.name): Argument(
                p.name, hints.get(p.name, Any), p.default is p.empty, p.default
            )
            for p in list(inspect.signature(self.function).parameters.values())[1:]
        }


class Catalog(Protocol):
    """The operations of one kind that steps can name."""

    def get(self, name: str) -> Operation[..., Any] | None: ...

    def names(self) -> list[str]: ...

"""The actions and evaluations that steps can name: ours, and those of installed packages."""

import importlib
import pkgutil
from collections.abc import Callable
from typing import Any, ParamSpec, TypeVar

from gtemlab import methods
from gtemlab.config.plugins import load_plugin, plugin_names
from gtemlab.sequencer.operations import Operation

P = ParamSpec("P")
R = TypeVar("R")


class Catalog:
    def __init__(self, group: str) -> None:
        self._group = group
        self._operations: dict[str, Operation[..., Any]] = {}
        self._unopened: list[str] | None = None

    def add(self, function: Callable[P, R]) -> Operation[P, R]:
        operation = Operation(function)
        if function.__module__.startswith(methods.__name__):
            assert operation.name not in self._operations, f"{operation.name} is defined twice"
            self._operations[operation.name] = operation
        return operation

    def get(self, name: str) -> Operation[..., Any] | None:
        # Modules are opened only until the name turns up, which keeps `check` quick.
        while name not in self._operations and self._open_next():
            pass
        found = self._operations.get(name) or load_plugin(self._group, name)
        return Operation(found) if found and not isinstance(found, Operation) else found

    def built_in(self) -> dict[str, Operation[..., Any]]:
        while self._open_next():
            pass
        return dict(sorted(self._operations.items()))

    def names(self) -> list[str]:
        return [*self.built_in(), *plugin_names(self._group)]

    def _open_next(self) -> bool:
        if self._unopened is None:
            found = pkgutil.walk_packages(methods.__path__, f"{methods.__name__}.")
            self._unopened = [module.name for module in found]
        return bool(self._unopened and importlib.import_module(self._unopened.pop(0)))


ACTIONS = Catalog("actions")
EVALUATIONS = Catalog("evaluations")


def action(function: Callable[P, R]) -> Operation[P, R]:
    """A step that measures. It takes a `Rig`, and gives a record of raw readings or None.

    It may be repeated after a fault or a resume, so it states all that it needs, absolutely.
    """
    return ACTIONS.add(function)


def evaluation(function: Callable[P, R]) -> Operation[P, R]:
    """A pure function of `Readings` that gives an `Outcome`."""
    return EVALUATIONS.add(function)

"""The actions and evaluations that steps can name: ours, and those of installed packages."""

import importlib
import re
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, ParamSpec, TypeVar

from gtemlab import methods
from gtemlab.config.plugins import load_plugin, plugin_names
from gtemlab.sequencer.operations import Operation

P = ParamSpec("P")
R = TypeVar("R")
_DEFINITION = re.compile(r"\n@(action|evaluation)\ndef (\w+)")


class Catalog:
    def __init__(self, decorator: str) -> None:
        self._decorator = decorator
        self._operations: dict[str, Operation[..., Any]] = {}

    def add(self, function: Callable[P, R]) -> Operation[P, R]:
        operation = Operation(function)
        if function.__module__.startswith(methods.__name__):
            assert operation.name not in self._operations, f"{operation.name} is defined twice"
            self._operations[operation.name] = operation
        return operation

    def get(self, name: str) -> Operation[..., Any] | None:
        if module := _modules().get((self._decorator, name)):
            importlib.import_module(module)
            return self._operations[name]
        found = load_plugin(f"{self._decorator}s", name)
        return Operation(found) if found and not isinstance(found, Operation) else found

    def built_in(self) -> dict[str, Operation[..., Any]]:
        names = sorted(name for decorator, name in _modules() if decorator == self._decorator)
        return {name: operation for name in names if (operation := self.get(name))}

    def names(self) -> list[str]:
        return [*self.built_in(), *plugin_names(f"{self._decorator}s")]


@cache
def _modules() -> dict[tuple[str, str], str]:
    """Where each operation is defined. Reading the sources is far quicker than importing them."""
    root = Path(methods.__path__[0])
    return {
        (decorator, name): ".".join(
            [methods.__name__, *path.relative_to(root).with_suffix("").parts]
        )
        for path in root.rglob("*.py")
        for decorator, name in _DEFINITION.findall(path.read_text(encoding="utf-8"))
    }


ACTIONS = Catalog("action")
EVALUATIONS = Catalog("evaluation")


def action(function: Callable[P, R]) -> Operation[P, R]:
    """A step that measures. It takes a `Rig`, and gives a record of raw readings or None.

    It may be repeated after a fault or a resume, so it states all that it needs, absolutely.
    """
    return ACTIONS.add(function)


def evaluation(function: Callable[P, R]) -> Operation[P, R]:
    """A pure function of `Readings` that gives an `Outcome`."""
    return EVALUATIONS.add(function)

"""Users' own actions, evaluations and driver classes, found by entry point."""

from typing import Any

from gtemlab.config.errors import InputError


def plugin_names(group: str) -> list[str]:
    from importlib.metadata import entry_points  # slow to import, and seldom needed

    return [entry.name for entry in entry_points(group=f"gtemlab.{group}")]


def load_plugin(group: str, name: str) -> Any:
    """What an installed package offers under this name, or None."""
    from importlib.metadata import entry_points

    for entry in entry_points(group=f"gtemlab.{group}", name=name):
        try:
            return entry.load()
        except Exception as error:
            message = (
                f"{name} cannot be loaded from {entry.value} ({error}). Reinstall its package."
            )
            raise InputError(message, getattr(name, "place", None)) from None
    return None

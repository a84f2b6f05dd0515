"""`gtemlab list`."""

from typing import Annotated, Any

from typer import Argument


def list_(
    what: Annotated[str | None, Argument(help="A kind, such as drivers, or one name.")] = None,
) -> None:
    """List the shipped plans, procedures and parameters, benches, drivers, limits and labs."""
    from gtemlab.api.listing import library

    for kind, entries in library(what).items():
        print(f"{kind.title()}:")
        width = max(len(entry.name) for entry in entries)
        for entry in entries:
            print(f"  {entry.name:{width}}  {entry.title}".rstrip())
            for name, parameter in entry.parameters.items():
                default = "" if parameter.default is None else f" = {_flow(parameter.default)}"
                note = f"  # {parameter.help}" if parameter.help else ""
                print(f"      {name} ({parameter.type}){default}{note}")
        print()


def _flow(value: Any) -> str:
    """A value as one line of YAML."""
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key}: {_flow(item)}" for key, item in value.items()) + "}"
    return f"[{', '.join(map(_flow, value))}]" if isinstance(value, list) else str(value)


COMMANDS = [list_]

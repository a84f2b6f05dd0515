"""Options that several commands share."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option


def shipped_plans(incomplete: str) -> list[str]:
    """For shell completion."""
    from gtemlab.config.library import shipped

    return [name for name in shipped("plan") if name.startswith(incomplete)]


PlanName = Annotated[str, Argument(metavar="PLAN", help="A plan's file, or a shipped plan's name.")]
RunPath = Annotated[Path, Argument(metavar="RUN", help="A run's folder.")]
BenchOption = Annotated[str | None, Option(metavar="B", help="A bench in place of the plan's.")]
LabOption = Annotated[str | None, Option(metavar="FILE", help="The simulated lab to use.")]
RunOut = Annotated[Path | None, Option(metavar="DIR", help="The run's folder; else one in runs/.")]
ReportOut = Annotated[
    Path | None, Option(metavar="DIR", help="Write a full report in this new folder.")
]
Csv = Annotated[bool, Option("--csv", help="Print the result table on standard output.")]
Settings = Annotated[
    list[str] | None,
    Option("--set", metavar="NAME=VALUE", help="A value, as YAML, for every test that takes it."),
]
Unattended = Annotated[
    bool, Option("--unattended", help="Refuse now if the plan would wait for an operator later.")
]
Traces = Annotated[
    list[str] | None,
    Option(metavar="NAME", help="A trace's name or number: once for all files, or once for each."),
]
FrequencyUnit = Annotated[
    str | None, Option(metavar="U", help="Hz, kHz, MHz or GHz, if a file does not say.")
]
Unit = Annotated[str | None, Option(metavar="U", help="The levels' unit, if a file does not say.")]

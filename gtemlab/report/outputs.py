"""Writes every output of a judged run into a folder."""

from pathlib import Path

from gtemlab.report.data import write_data
from gtemlab.runs.summary import JudgedRun


def write_outputs(run: JudgedRun, folder: Path) -> None:
    write_data(run, folder)

"""Frequencies in a report: flagged ones as the bands that they form, and the worst one."""

import numpy as np

from gtemlab.config.curve import Floats
from gtemlab.config.units import show_hz
from gtemlab.methods.verdicts import Flags
from gtemlab.runs.table import Table


def bands_in_words(frequency_hz: Floats, flagged: Flags, most: int = 6) -> str:
    """Such as "80 MHz to 95 MHz, 300 MHz". Empty if none is flagged."""
    edges = np.flatnonzero(np.diff(np.r_[False, flagged, False]))
    bands = [
        " to ".join(dict.fromkeys(rounded_hz(frequency_hz[at]) for at in (first, after - 1)))
        for first, after in zip(edges[::2], edges[1::2], strict=True)
    ]
    more = f" and {len(bands) - most} more" if len(bands) > most else ""
    return ", ".join(bands[:most]) + more


def rounded_hz(frequency_hz: float) -> str:
    """To five digits, for a sentence. Steps in percent give frequencies with many more."""
    return show_hz(float(f"{frequency_hz:.5g}"))


def worst_point(table: Table, column: str) -> tuple[float, float]:
    """Where a figure of this column puts its ring."""
    worst = int(np.argmin(table["margin_db"]))
    return float(table["frequency_hz"][worst]), float(table[column][worst])

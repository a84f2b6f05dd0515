"""Flagged frequencies, put in words as the bands that they form."""

import numpy as np

from gtemlab.config.curve import Floats
from gtemlab.config.units import show_hz
from gtemlab.methods.verdicts import Flags


def bands_in_words(frequency_hz: Floats, flagged: Flags, most: int = 6) -> str:
    """Such as "80 MHz to 95 MHz, 300 MHz". Empty if none is flagged."""
    edges = np.flatnonzero(np.diff(np.r_[False, flagged, False]))
    bands = [
        " to ".join(dict.fromkeys(_rounded(frequency_hz[at]) for at in (first, after - 1)))
        for first, after in zip(edges[::2], edges[1::2], strict=True)
    ]
    more = f" and {len(bands) - most} more" if len(bands) > most else ""
    return ", ".join(bands[:most]) + more


def _rounded(frequency_hz: float) -> str:
    return show_hz(float(f"{frequency_hz:.5g}"))

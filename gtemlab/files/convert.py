"""Converts levels between units of one kind. Voltage and power meet at 50 Ω."""

import math

import numpy as np

from gtemlab.config.curve import Floats

_DBM_IN_DBUV = 90 + 10 * math.log10(50)
# Each unit's reference level in the kind's first unit, and the dB per decade if it is linear.
_KINDS = (
    {
        "dBuV": (0, 0),
        "dBmV": (60, 0),
        "dBV": (120, 0),
        "uV": (0, 20),
        "mV": (60, 20),
        "V": (120, 20),
        "dBm": (_DBM_IN_DBUV, 0),
        "dBW": (_DBM_IN_DBUV + 30, 0),
        "dBpW": (_DBM_IN_DBUV - 90, 0),
        "uW": (_DBM_IN_DBUV - 30, 10),
        "mW": (_DBM_IN_DBUV, 10),
        "W": (_DBM_IN_DBUV + 30, 10),
    },
    {
        "dBuV/m": (0, 0),
        "dBmV/m": (60, 0),
        "dBV/m": (120, 0),
        "uV/m": (0, 20),
        "mV/m": (60, 20),
        "V/m": (120, 20),
    },
    {
        "dBuA": (0, 0),
        "dBmA": (60, 0),
        "dBA": (120, 0),
        "uA": (0, 20),
        "mA": (60, 20),
        "A": (120, 20),
    },
    {"dBuA/m": (0, 0), "A/m": (120, 20)},
)


def converted(values: Floats, unit: str, to_unit: str) -> Floats | None:
    """The values in a dB unit, or None if it is of another kind. Zero or less is not finite."""
    if unit == to_unit:
        return values
    kind = next((kind for kind in _KINDS if unit in kind and to_unit in kind), None)
    if kind is None:
        return None
    reference_db, per_decade = kind[unit]
    if per_decade:
        with np.errstate(divide="ignore", invalid="ignore"):
            values = per_decade * np.log10(values)
    return values + (reference_db - kind[to_unit][0])


def decibel_unit(unit: str) -> str:
    """The dB unit that a linear unit's kind is given in. A dB unit is its own."""
    if unit.startswith("dB"):
        return unit
    return "dBm" if unit.endswith("W") else next(next(iter(k)) for k in _KINDS if unit in k)

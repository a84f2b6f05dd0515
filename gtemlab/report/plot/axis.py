"""Where values go along one side of a plot, and which of them get a tick."""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from gtemlab.config.curve import Floats
from gtemlab.config.units import show_hz
from gtemlab.report.numbers import significant


@dataclass(frozen=True)
class Axis:
    low: float
    high: float
    start: float  # where `low` is drawn
    end: float
    log: bool = False
    unit: str = ""

    @classmethod
    def around(
        cls, values: Floats, start: float, end: float, log: bool = False, unit: str = ""
    ) -> Self:
        """Just wide enough that a marker at either end is whole."""
        low, high = _span(np.log10(values) if log else values, 0.1 if log else 0)
        low, high = low - (high - low) * 0.012, high + (high - low) * 0.012
        return cls(*((10**low, 10**high) if log else (low, high)), start, end, log, unit)

    @classmethod
    def rounded(
        cls, values: Floats, start: float, end: float, log: bool = False, unit: str = ""
    ) -> Self:
        """From tick to tick, with some room beyond the values."""
        if log:
            low, high = _span(np.log10(values), 0.1)
            decades = 10.0 ** math.floor(low - 0.05), 10.0 ** math.ceil(high + 0.05)
            return cls(*decades, start, end, log, unit)
        # A flat curve stays flat: rounding noise is not blown up to fill the plot.
        least = 1.0 if unit.startswith("dB") else 0.02 * float(np.abs(values).max())
        low, high = _span(values, least)
        room = (high - low) * 0.05
        from_zero = values.min() >= 0 > low - room and not unit.startswith("dB")
        step = nice_step((high - low + 2 * room) / 8)
        low = 0 if from_zero else math.floor((low - room) / step) * step
        return cls(low, math.ceil((high + room) / step) * step, start, end, log, unit)

    def place(self, values: ArrayLike) -> Floats:
        scale = np.log10 if self.log else np.asarray
        share = (scale(values) - scale(self.low)) / (scale(self.high) - scale(self.low))
        return np.asarray(self.start + share * (self.end - self.start), dtype=float)

    def ticks(self, most: int = 10) -> tuple[list[float], list[float]]:
        """The values that get a label, and those that get only a faint line."""
        decades = math.log10(self.high / self.low) if self.log else 0
        if decades < 0.9:
            step = nice_step((self.high - self.low) / most)
            if self.unit == "°" and step >= 20:
                step = 45 * math.ceil((self.high - self.low) / most / 45)
            first, last = math.ceil(self.low / step - 1e-9), math.floor(self.high / step + 1e-9)
            return [n * step for n in range(first, last + 1)], []
        labelled = (1, 2, 3, 5, 7) if decades < 1.6 else (1, 2, 5) if decades < 3.6 else (1,)
        stride = math.ceil(decades / most)
        major, minor = list[float](), list[float]()
        for power in range(math.floor(math.log10(self.low)), math.ceil(math.log10(self.high)) + 1):
            for digit in range(1, 10 if stride == 1 else 2):
                if (
                    self.low * (1 - 1e-9)
                    <= (value := digit * 10.0**power)
                    <= self.high * (1 + 1e-9)
                ):
                    (major if digit in labelled and power % stride == 0 else minor).append(value)
        return major, minor

    def text(self, tick: float) -> str:
        return show_hz(tick) if self.unit == "Hz" and tick >= 0 else significant(tick, 7)


def nice_step(least: float) -> float:
    """The smallest of 1, 2, 5, 10, 20… that is not below `least`."""
    decade = 10.0 ** math.floor(math.log10(least))
    return next(n * decade for n in (1, 2, 5, 10) if n * decade >= least * (1 - 1e-9))


def _span(values: Floats, least: float) -> tuple[float, float]:
    low, high = float(values.min()), float(values.max())
    if high - low <= max(abs(low), abs(high)) * 1e-7:
        least = least or abs(low) * 0.2 or 2.0
    if high - low >= least and high > low:
        return low, high
    return (low + high - least) / 2, (low + high + least) / 2

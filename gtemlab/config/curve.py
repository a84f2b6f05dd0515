"""A value in dB against frequency, linear over log frequency, that never extrapolates."""

import math
from bisect import bisect
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from gtemlab.config.errors import InputError
from gtemlab.config.units import show_hz

Floats = NDArray[np.float64]
RIPPLE_DB = 0.5  # by which a measured loss may stray past zero
_SLACK = 1e-9  # a table in GHz and a plan in MHz may round one end differently


@dataclass(frozen=True, eq=False)
class Curve:
    """With no frequencies it is a constant. Frequencies rise."""

    frequency_hz: Floats
    values_db: Floats
    source: Path | None = None  # the file that it was read from
    warnings: tuple[str, ...] = ()

    @classmethod
    def constant(cls, value_db: float) -> Self:
        return cls(np.empty(0), np.array([value_db], dtype=float))

    @classmethod
    def through(cls, points: Iterable[tuple[float, float]]) -> Self:
        frequency_hz, values_db = np.array(sorted(points), dtype=float).T
        return cls(frequency_hz, values_db)

    @cached_property
    def span_hz(self) -> tuple[float, float]:
        if not self.frequency_hz.size:
            return 0.0, np.inf
        return float(self.frequency_hz[0]), float(self.frequency_hz[-1])

    def covers(self, low_hz: float, high_hz: float | None = None) -> bool:
        first_hz, last_hz = self.span_hz
        return first_hz * (1 - _SLACK) <= low_hz and (high_hz or low_hz) <= last_hz * (1 + _SLACK)

    def at(self, frequency_hz: float, name: str = "the curve") -> float:
        """The value at one frequency. `name` is what the error calls this curve."""
        if not self.covers(frequency_hz):
            raise self._outside(frequency_hz, name)
        logs, values_db = self._as_lists  # for one value, numpy costs ten times as much
        log = math.log(max(frequency_hz, 1e-3))
        above = bisect(logs, log)
        if above in (0, len(logs)):
            return values_db[-1 if above else 0]
        share = (log - logs[above - 1]) / (logs[above] - logs[above - 1])
        return values_db[above - 1] + share * (values_db[above] - values_db[above - 1])

    def over(self, frequency_hz: ArrayLike, name: str = "the curve") -> Floats:
        """The values at many frequencies."""
        wanted_hz = np.asarray(frequency_hz, dtype=float)
        for end_hz in (wanted_hz.min(), wanted_hz.max()) if wanted_hz.size else ():
            if not self.covers(end_hz):
                raise self._outside(end_hz, name)
        return self.held(wanted_hz)

    def held(self, frequency_hz: ArrayLike) -> Floats:
        """Like `over`, with the end values held outside: for a simulated truth, not for data."""
        if not self.frequency_hz.size:
            return np.full(np.shape(frequency_hz), self.values_db[0])
        log_frequency = np.log(np.maximum(frequency_hz, 1e-3))
        return np.asarray(np.interp(log_frequency, self._log_frequency, self.values_db))

    @cached_property
    def _log_frequency(self) -> Floats:
        return np.log(np.maximum(self.frequency_hz, 1e-3))

    @cached_property
    def _as_lists(self) -> tuple[list[float], list[float]]:
        logs = [math.log(max(at_hz, 1e-3)) for at_hz in self.frequency_hz.tolist()]
        return logs, self.values_db.tolist()

    def _outside(self, frequency_hz: float, name: str) -> InputError:
        name += f" ({self.source.name})" if self.source else ""
        first, last = map(show_hz, self.span_hz)
        return InputError(
            f"{show_hz(frequency_hz)} is outside {name}, which covers {first} to {last}. "
            "Extend it, or keep the frequencies inside."
        )

    def __str__(self) -> str:
        if self.source:
            return self.source.name
        if not self.frequency_hz.size:
            return f"{self.values_db[0]:.5g} dB"
        points = zip(self.frequency_hz, self.values_db, strict=True)
        return ", ".join(f"{value:.5g} dB at {show_hz(at_hz)}" for at_hz, value in points)

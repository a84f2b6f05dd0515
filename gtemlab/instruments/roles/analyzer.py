"""A spectrum analyzer or receiver."""

from dataclasses import dataclass, replace

import numpy as np

from gtemlab.config.curve import Floats
from gtemlab.config.errors import InputError
from gtemlab.config.instrument import Instrument
from gtemlab.config.units import show_hz, show_power
from gtemlab.instruments.device import Spoiled, Value
from gtemlab.instruments.ratings import max_input_dbm, require_frequency
from gtemlab.instruments.roles.base import Role
from gtemlab.instruments.trips import Trip

ATTENUATION_STEP_DB = 10.0
_FULL_SCALE_DBM = -10.0  # at the mixer
_SWEEP_FACTOR = 2.5  # a swept filter settles if the sweep takes this × span / bandwidth²


@dataclass(frozen=True)
class Sweep:
    """With equal ends it is a zero span."""

    start_hz: float
    stop_hz: float
    bandwidth_hz: float
    time_s: float = 0.0  # at least this; longer where the filter needs it
    points: int = 101
    detector: str = "rms"  # peak, quasi-peak, average, rms or sample
    attenuation_db: float = 10.0
    count: int = 1  # more than one sweep are held at their maximum
    emi_filter: bool = False  # the 6 dB filters of CISPR 16
    tracking: bool = False  # the signal follows the filter, which then need not settle

    @property
    def sweep_time_s(self) -> float:
        span_hz = 0.0 if self.tracking else self.stop_hz - self.start_hz
        needed_s = max(self.time_s, _SWEEP_FACTOR * span_hz / self.bandwidth_hz**2, 1e-3)
        return float(f"{needed_s:.4g}")


@dataclass(frozen=True)
class Trace:
    frequency_hz: Floats
    level_dbm: Floats
    sweep: Sweep  # as it was made: overload raises the attenuation, and instruments round

    @property
    def mean_dbm(self) -> float:
        """The mean in watts."""
        return float(10 * np.log10(np.mean(10 ** (self.level_dbm / 10))))


def duration_s(item: Instrument, sweep: Sweep) -> float:
    return sweep.count * (sweep.sweep_time_s + item.driver.timing.reading_s)


def check_sweep(name: str, item: Instrument, sweep: Sweep) -> None:
    """Refuse, with no hardware, a sweep that this analyzer cannot make."""
    require_frequency(name, item, sweep.start_hz)
    require_frequency(name, item, sweep.stop_hz)
    low_hz, high_hz = item.ranges.get("bandwidth", (0.0, np.inf))
    if not low_hz <= sweep.bandwidth_hz <= high_hz:
        span = f"{show_hz(low_hz)} to {show_hz(high_hz)}"
        raise InputError(f"{name} has no bandwidth of {show_hz(sweep.bandwidth_hz)}. Use {span}.")
    if sweep.detector not in item.driver.settings["detector"].words:
        raise InputError(f"{name} has no {sweep.detector} detector. Use an analyzer that has.")
    if sweep.emi_filter and "filter" not in item.driver.settings:
        raise InputError(f"{name} has no CISPR filters. Use an analyzer that has.")
    if sweep.tracking and not item.tracking:
        raise InputError(f"{name} has no tracking generator. Give it tracking: true if it has.")


def fitted_points(item: Instrument, points: int) -> int:
    """The nearest number of points that this analyzer can sweep."""
    fewest, most = item.ranges.get("points", (2, 100_001))
    return int(min(max(points, fewest), most))


class Analyzer(Role):
    ROLE = "analyzer"
    NEEDS = ("centre", "span", "bandwidth", "attenuation", "detector", "sweep", "trace")

    def measure(self, sweep: Sweep) -> Trace:
        """One finished measurement. On overload it adds attenuation and measures again."""
        most_db = self.instrument.ranges.get("attenuation", (0.0, 70.0))[1]
        while True:
            sweep = self.set_up(sweep)
            level_dbm = self._levels_dbm(sweep)
            if np.nanmax(level_dbm, initial=-np.inf) > max_input_dbm(self.instrument):
                level = show_power(float(np.nanmax(level_dbm)))
                raise Trip(f"{self.name} receives {level}, over its rating. Add a pad before it.")
            if not self._overloaded(level_dbm):
                frequency_hz = np.linspace(sweep.start_hz, sweep.stop_hz, sweep.points)
                return Trace(frequency_hz, level_dbm, sweep)
            if sweep.attenuation_db >= most_db:
                raise Spoiled(
                    f"{self.name} is overloaded at full attenuation. Add a pad before it."
                )
            raised_db = min(sweep.attenuation_db + ATTENUATION_STEP_DB, most_db)
            sweep = replace(sweep, attenuation_db=raised_db)
            at = show_hz(sweep.start_hz)
            text = f"{self.name}: overload at {at}. Measured again with {raised_db:g} dB."
            self.device.around.note("overload", text)

    def set_up(self, sweep: Sweep) -> Sweep:
        """Send the settings that changed. Gives the sweep as the analyzer will make it."""
        span_hz = sweep.stop_hz - sweep.start_hz
        # An analyzer trims a span that would reach past its range, so the narrower goes first.
        narrowing = span_hz <= float(self.device.known.get("span", np.inf))
        settings: dict[str, Value] = {"span": span_hz} if narrowing else {}
        settings |= {"centre": (sweep.start_hz + sweep.stop_hz) / 2, "span": span_hz}
        optional: dict[str, Value] = {
            "filter": "emi" if sweep.emi_filter else "normal",
            "detector": sweep.detector,
            "bandwidth": sweep.bandwidth_hz,
            "attenuation": sweep.attenuation_db,
            "reference": sweep.attenuation_db + _FULL_SCALE_DBM,
            "points": fitted_points(self.instrument, sweep.points),
            "sweep_time": sweep.sweep_time_s,
            "trace_mode": "max-hold" if sweep.count > 1 else "write",
            "count": sweep.count,
        }
        offered = self.device.driver.settings
        self.device.apply(**settings, **{n: v for n, v in optional.items() if n in offered})
        held = self.device.held
        points = int(held.get("points", optional["points"]))
        return replace(sweep, points=points, bandwidth_hz=float(held["bandwidth"]))

    def _levels_dbm(self, sweep: Sweep) -> Floats:
        # Start and wait are one query, so a lost start cannot leave the last trace to be read.
        self.device.ask("sweep", takes_s=duration_s(self.instrument, sweep))
        level_dbm: Floats = self.device.ask("trace", count=sweep.points)
        return level_dbm

    def _overloaded(self, level_dbm: Floats) -> bool:
        reported = "overload" in self.device.driver.queries and self.device.ask("overload")
        return bool(reported or np.isnan(level_dbm).any())

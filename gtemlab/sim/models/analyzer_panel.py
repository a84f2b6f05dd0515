"""An analyzer's settings, with the ways in which one moves another, and its display."""

import math
from typing import Any, ClassVar

import numpy as np

from gtemlab.config.curve import Floats
from gtemlab.sim.models.base import Model

_OVER_DBM = {"dbm": 0.0, "dbmv": 46.9897, "dbuv": 106.9897}
_SWEEP_FACTOR = 2.5
_AUTOMATIC = {"sweep_time_s": "auto_time", "bandwidth_hz": "auto_bandwidth"}


class Panel(Model):
    PRESET: ClassVar[dict[str, Any]] = {
        "centre_hz": 1.5e9,
        "span_hz": 3e9,
        "bandwidth_hz": 1e6,
        "auto_bandwidth": True,
        "emi_filter": False,
        "detector": "peak",
        "averaging": "average",  # what the detector "averaged" does
        "receiver_detectors": "POS",
        "attenuation_db": 10.0,
        "preamplifier": False,
        "points": 691,
        "sweep_time_s": 0.02,
        "auto_time": True,
        "count": 1,
        "trace_mode": "write",
        "continuous": True,
        "output": False,  # the tracking generator
        "level_dbm": -20.0,
        "unit": "dbm",
        "reference_offset_db": 0.0,
        "marker_hz": 1.5e9,
        "number_format": "ascii",
        "byte_order": "<",
        "quasi_peak_forces_filter": False,
    }

    def write(self, key: str, value: Any) -> None:
        state = self.state
        if key in ("start_hz", "stop_hz"):  # one end pushes the other along
            low_hz = value if key == "start_hz" else min(self.start_hz(), value)
            high_hz = value if key == "stop_hz" else max(self.stop_hz(), value)
            state.update(centre_hz=(low_hz + high_hz) / 2, span_hz=high_hz - low_hz)
        else:
            state[key] = value
        if key in _AUTOMATIC:
            state[_AUTOMATIC[key]] = False
        if key == "centre_hz":  # no sweep reaches below zero
            state["span_hz"] = min(state["span_hz"], 2 * value)
        state["centre_hz"] = max(state["centre_hz"], state["span_hz"] / 2)
        if state["auto_bandwidth"] and state["span_hz"]:
            decade = math.floor(math.log10(state["span_hz"] / 100))
            state["bandwidth_hz"] = min(max(10.0**decade, 10.0), 1e6)
        if state["quasi_peak_forces_filter"] and state["detector"] == "quasi-peak":
            state["emi_filter"] = True
        layout = state["number_format"]
        state["data_format"] = layout if layout == "ascii" else state["byte_order"] + layout

    def read(self, key: str) -> Any:
        return self.sweep_s() if key == "sweep_time_s" else super().read(key)

    def sweep_s(self) -> float:
        state = self.state
        if not state["auto_time"]:
            return float(state["sweep_time_s"])
        return float(max(_SWEEP_FACTOR * state["span_hz"] / state["bandwidth_hz"] ** 2, 0.02))

    def frequency_hz(self) -> float:
        return float(self.state["centre_hz"])

    def start_hz(self) -> float:
        return float(self.state["centre_hz"] - self.state["span_hz"] / 2)

    def stop_hz(self) -> float:
        return float(self.state["centre_hz"] + self.state["span_hz"] / 2)

    def frequencies_hz(self) -> Floats:
        return np.linspace(self.start_hz(), self.stop_hz(), int(self.state["points"]))

    def zero_span(self) -> None:
        self.write("span_hz", 0.0)

    def in_unit(self, level_dbm: Floats) -> Floats:
        added_db: float = self.state["reference_offset_db"] + _OVER_DBM[self.state["unit"]]
        return level_dbm + added_db

    def trace(self) -> Floats:
        return self.in_unit(self.read("trace_dbm"))

    def pairs(self) -> Floats:
        levels = self.trace()
        return np.column_stack([self._axis_hz(levels), levels]).ravel()

    def marker_to_peak(self) -> None:
        levels = self.trace()
        self.state["marker_hz"] = float(self._axis_hz(levels)[levels.argmax()])

    def marker_level(self) -> float:
        levels = self.trace()
        return float(levels[np.abs(self._axis_hz(levels) - self.state["marker_hz"]).argmin()])

    def _axis_hz(self, levels: Floats) -> Floats:
        return np.linspace(self.start_hz(), self.stop_hz(), levels.size)

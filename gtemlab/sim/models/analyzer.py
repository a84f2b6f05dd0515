"""A swept analyzer: noise by bandwidth, compression and overload, sweep time, max hold."""

import math
from typing import Any, ClassVar

import numpy as np

from gtemlab.config.curve import Floats
from gtemlab.sim.models.base import Model
from gtemlab.sim.scan import Scan
from gtemlab.sim.world import ratio, watts

NOISE_DBM_HZ = -155.0  # at 0 dB of attenuation
RETRACE_S = 0.005
_OVERLOAD_DBM = -8.0  # at the mixer
_SATURATION_DBM = 3.0
_SETTLING_FACTOR = 2.0


class Analyzer(Model):
    PRESET: ClassVar[dict[str, Any]] = {
        "centre_hz": 1.5e9,
        "span_hz": 3e9,
        "bandwidth_hz": 3e6,
        "emi_filter": False,
        "detector": "peak",
        "attenuation_db": 10.0,
        "points": 691,
        "sweep_time_s": 0.02,
        "count": 1,
        "max_hold": False,
        "continuous": True,
        "output": False,  # the tracking generator
        "level_dbm": -20.0,
        "overloaded": False,
    }

    def reset(self) -> None:
        super().reset()
        self._done_at_s = 0.0
        self._trace_dbm = self._earlier_dbm = np.full(self.state["points"], -100.0)

    def frequency_hz(self) -> float:
        return float(self.state["centre_hz"])

    def frequencies_hz(self) -> Floats:
        centre_hz, half_hz = self.state["centre_hz"], self.state["span_hz"] / 2
        return np.linspace(centre_hz - half_hz, centre_hz + half_hz, int(self.state["points"]))

    def start(self) -> None:
        state, now_s = self.state, self.world.clock.now_s()
        period_s = state["sweep_time_s"] + RETRACE_S
        count = max(int(state["count"]), 1)
        state["overloaded"] = injected = self.overloaded_once()
        held_w = np.zeros(int(state["points"]))
        for sweep in range(count):
            shown_w = self._sweep_w(now_s + sweep * period_s)
            held_w = np.maximum(held_w, shown_w) if state["max_hold"] else shown_w
        self._earlier_dbm = self.trace_dbm()
        self._trace_dbm = 10 * np.log10(held_w * 1000) - (6.0 if injected else 0.0)
        self._done_at_s = now_s + count * period_s

    def sweeping(self) -> bool:
        return max(self.world.clock.now_s(), self.reply_at_s) < self._done_at_s - 1e-9

    def finish(self) -> int:
        self.reply_at_s = max(self.reply_at_s, self._done_at_s)
        return 1

    def trace_dbm(self) -> Floats:
        """Read too early, it is the trace from before."""
        return self._earlier_dbm if self.sweeping() else self._trace_dbm

    def _sweep_w(self, start_s: float) -> Floats:
        state, frequency_hz = self.state, np.maximum(self.frequencies_hz(), 1.0)
        dwell_s = state["sweep_time_s"] / frequency_hz.size
        scan = Scan(
            frequency_hz,
            start_s + dwell_s * np.arange(frequency_hz.size),
            dwell_s,
            state["bandwidth_hz"],
            state["detector"],
            state["emi_filter"],
            tracking=self.world.source is self,
        )
        signal_w = self.world.received_w(scan) * ratio(self.error_db(frequency_hz))
        mixer_w = signal_w / ratio(state["attenuation_db"])
        if mixer_w.max() > watts(_OVERLOAD_DBM):
            state["overloaded"] = True
            signal_w = signal_w / (1 + mixer_w / watts(_SATURATION_DBM))
        return self._with_noise(signal_w * self._settled_share(scan), scan)

    def _settled_share(self, scan: Scan) -> float:
        """A filter that is swept too fast never reaches the signal's level."""
        if scan.tracking:
            return 1.0
        haste = self.state["span_hz"] / self.state["sweep_time_s"] / scan.bandwidth_hz**2
        if haste <= 1 / _SETTLING_FACTOR:
            return 1.0
        return 1 / math.hypot(1, 2 * math.log(2) / math.pi * haste)

    def _with_noise(self, signal_w: Floats, scan: Scan) -> Floats:
        noise_w = float(watts(NOISE_DBM_HZ + self.state["attenuation_db"])) * scan.bandwidth_hz
        samples = max(scan.dwell_s * scan.bandwidth_hz, 1.0)  # independent ones in each point
        crest = {"peak": math.log(samples) + 0.58, "quasi-peak": 2.8, "average": math.pi / 4}
        noise_w *= max(crest.get(scan.detector, 1.0), math.pi / 4)
        if self.world.lab.ideal:
            return np.maximum(signal_w, noise_w)
        # Averaging narrows the scatter; so does taking the greatest of many, though less.
        shape = {"sample": 1.0, "peak": 1 + math.log(samples) ** 2 / 1.6}.get(
            scan.detector, samples
        )
        random, size = self.world.random, signal_w.size
        if scan.detector == "peak":  # the crest of the noise rides on the signal's voltage
            crest_w = noise_w * random.gamma(shape, 1 / shape, size)
            return np.asarray((np.sqrt(signal_w) + np.sqrt(crest_w)) ** 2)
        centrality = 2 * shape * signal_w / noise_w
        drawn = random.noncentral_chisquare(2 * shape, np.minimum(centrality, 1e15), size)
        return np.where(centrality < 1e15, noise_w / (2 * shape) * drawn, signal_w)


MODEL = Analyzer

"""A signal generator."""

from typing import Any, ClassVar

from gtemlab.sim.models.base import Model


class Generator(Model):
    PRESET: ClassVar[dict[str, Any]] = {
        "frequency_hz": 1e9,
        "level_dbm": -30.0,
        "output": False,
        "modulation": True,  # the master switch
        "am": False,
        "am_depth_percent": 30.0,
        "am_rate_hz": 1e3,
        "pulse": False,
        "pulse_period_s": 1e-5,
        "pulse_width_s": 2e-6,
    }

    def peak_ratio(self) -> float:
        """The power at the crest of the modulation, over the carrier's."""
        modulated = self.state["modulation"] and self.state["am"]
        return float((1 + self.state["am_depth_percent"] / 100) ** 2) if modulated else 1.0


MODEL = Generator

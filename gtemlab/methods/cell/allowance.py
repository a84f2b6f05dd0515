"""A limit with a looser one, which a small share of the frequencies may reach."""

import math
from dataclasses import dataclass

import numpy as np

from gtemlab.config.curve import Floats
from gtemlab.methods.common.bands import bands_in_words, rounded_hz
from gtemlab.runs.results import Check, Margin


@dataclass(frozen=True)
class Allowance:
    what: str
    unit: str
    limit: float
    looser: float
    share_percent: float

    def check(self, frequency_hz: Floats, values: Floats) -> Check:
        over, worst = values >= self.limit, int(np.argmax(values))
        allowed = math.floor(self.share_percent / 100 * len(values) + 1e-9)
        passed = bool(over.sum() <= allowed and not (over & (values > self.looser)).any())
        detail = f"Highest {values[worst]:.3g}{self.unit}, at {rounded_hz(frequency_hz[worst])}"
        if over.any():
            detail += (
                f". Over at {over.sum()} of {len(values)} frequencies, where {allowed} may reach "
                f"{self.looser:g}{self.unit}: {bands_in_words(frequency_hz, over, len(values))}"
            )
        return Check(f"{self.what} is under {self.limit:g}{self.unit}", passed, detail)


def worst_margin(frequency_hz: Floats, margin_db: Floats, passed: bool) -> Margin | None:
    """None for a pass that rests on exceptions, where a negative margin would mislead."""
    worst = int(np.argmin(margin_db))
    margin = Margin(float(margin_db[worst]), float(frequency_hz[worst]))
    return None if passed and margin.margin_db < 0 else margin

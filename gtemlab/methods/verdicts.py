"""The decision rule, the same for every method."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from gtemlab.config.curve import Floats
from gtemlab.config.units import show_hz
from gtemlab.physics.uncertainty import expanded_uncertainty_db
from gtemlab.runs.results import Budget, Margin, Verdict

Flags = NDArray[np.bool_]
_ROUNDING_DB = 1e-9


@dataclass(frozen=True)
class Decision:
    verdict: Verdict
    margin: Margin
    rule: str

    @property
    def sentence(self) -> str:
        at_least = "at least " if self.margin.is_bound else ""
        where = show_hz(self.margin.frequency_hz)
        return f"The worst margin is {at_least}{self.margin.margin_db:+.1f} dB, at {where}."


def budget(terms_db: Mapping[str, float]) -> Budget:
    terms = {str(name): float(value) for name, value in terms_db.items()}
    return Budget(terms, expanded_uncertainty_db(terms.values()))


def decide(
    frequency_hz: Floats, margin_db: Floats, is_bound: Flags, guard_db: float = 0.0
) -> Decision:
    """Positive margins pass. Where `is_bound`, the true margin is at least the one given.

    So a bound can pass but never fail. Within the guard band either side, nothing is decided.
    """
    fails = ~is_bound & (margin_db < -guard_db - _ROUNDING_DB)
    if fails.any():
        verdict, candidates = Verdict.FAIL, np.where(fails, margin_db, np.inf)
    else:
        passes = (margin_db >= guard_db - _ROUNDING_DB).all()
        verdict, candidates = Verdict.PASS if passes else Verdict.INCONCLUSIVE, margin_db
    worst = int(np.argmin(candidates))
    margin = Margin(float(margin_db[worst]), float(frequency_hz[worst]), bool(is_bound[worst]))
    return Decision(verdict, margin, _rule(guard_db))


def _rule(guard_db: float) -> str:
    bounds = "A bound that does not reach the requirement is inconclusive."
    if guard_db:
        return f"Guard band of {guard_db:.2f} dB: a margin within it is inconclusive. {bounds}"
    return f"Simple acceptance: the uncertainty is stated, and not applied to the limit. {bounds}"

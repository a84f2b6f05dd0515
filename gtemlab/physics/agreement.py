"""How well two sites agree: the statistics of the GTEM manual's Appendix C."""

import math
from dataclasses import dataclass

import numpy as np

from gtemlab.physics.sites import Floats

_NO_SCATTER_DB = 1e-9


@dataclass(frozen=True)
class Agreement:
    """Of A − B. What the pairs are too few or too alike for is None."""

    pairs: int
    mean_db: float
    deviation_db: float | None = None  # of the sample
    t: float | None = None  # Student's, for paired samples
    critical_t: float | None = None  # two-sided, at 95 %
    r: float | None = None  # Pearson's
    slope: float | None = None  # of the line A = intercept + slope × B
    intercept_db: float | None = None

    @property
    def differs(self) -> bool | None:
        """Whether the mean difference is significant."""
        if self.critical_t is None:
            return None
        if self.t is None:  # every pair differs by the same
            return abs(self.mean_db) > _NO_SCATTER_DB
        return abs(self.t) > self.critical_t


def agreement(a_db: Floats, b_db: Floats) -> Agreement:
    from scipy.special import stdtrit

    pairs, mean_db = a_db.size, float(np.mean(a_db - b_db))
    if pairs < 2:
        return Agreement(pairs, mean_db)
    deviation_db = float(np.std(a_db - b_db, ddof=1))
    t = mean_db * math.sqrt(pairs) / deviation_db if deviation_db > _NO_SCATTER_DB else None
    (of_a, joint), (_, of_b) = np.cov(a_db, b_db).tolist()
    r = joint / math.sqrt(of_a * of_b) if min(of_a, of_b) > _NO_SCATTER_DB**2 else None
    slope = joint / of_b if of_b > _NO_SCATTER_DB**2 else None
    intercept_db = None if slope is None else float(a_db.mean() - slope * b_db.mean())
    critical_t = float(stdtrit(pairs - 1, 0.975))
    return Agreement(pairs, mean_db, deviation_db, t, critical_t, r, slope, intercept_db)

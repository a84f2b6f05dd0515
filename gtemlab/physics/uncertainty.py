"""Measurement uncertainty."""

import math
from collections.abc import Iterable


def expanded_uncertainty_db(half_widths_db: Iterable[float]) -> float:
    """For rectangular terms ±a, at 95 % confidence (SCTE 48-1, Table 1)."""
    return 2 * math.sqrt(sum(half_width**2 / 3 for half_width in half_widths_db))

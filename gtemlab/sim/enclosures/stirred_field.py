"""A complex Gaussian field that is a fixed, smooth function of frequency and stirrer angle.

Independent values stand on a lattice, one a correlation length, and are blended with weights of
unit power. Each column of the lattice closes on itself after a revolution.
"""

import zlib

import numpy as np
from numpy.typing import NDArray

from gtemlab.config.curve import Floats

_POOL_BITS = 19
_TAPS = np.arange(-1, 3)
_WIDTH = 0.8  # of the weights, in cells; power then decorrelates to 1/e over the same distance


class StirredField:
    def __init__(self, seed: int) -> None:
        parts = np.random.default_rng([seed, 61726]).standard_normal(2 << _POOL_BITS, np.float32)
        self._pool = parts.view(np.complex64) / np.float32(np.sqrt(2))

    def phasors(
        self, label: str, bandwidths: Floats, turns: Floats, per_turn: Floats
    ) -> NDArray[np.complex128]:
        """Of unit mean power. Fields of different labels are independent.

        `bandwidths` counts correlation bandwidths up to each frequency, and `per_turn` the
        independent angles in a revolution there.
        """
        columns, across = _blend(bandwidths * _WIDTH)
        cells = np.ceil(per_turn * _WIDTH).astype(np.int64)
        rows, along = _blend(turns % 1 * cells)
        at = _starts(label, columns)[:, :, None] + (rows % cells[:, None])[:, None, :]
        values = self._pool[at & (self._pool.size - 1)]
        return np.asarray((values * across[:, :, None] * along[:, None, :]).sum(axis=(1, 2)))


def _blend(place: Floats) -> tuple[NDArray[np.int64], Floats]:
    cells = np.floor(place).astype(np.int64)[:, None] + _TAPS
    weights = np.exp(-(((cells - place[:, None]) / _WIDTH) ** 2))
    return cells, weights / np.sqrt((weights**2).sum(axis=1, keepdims=True))


def _starts(label: str, columns: NDArray[np.int64]) -> NDArray[np.int64]:
    """Where in the pool each column begins: a multiplicative hash."""
    mixed = (columns + (zlib.crc32(label.encode()) << 24)).astype(np.uint64)
    for factor in (0x9E3779B97F4A7C15, 0xBF58476D1CE4E5B9):
        mixed = (mixed ^ (mixed >> np.uint64(29))) * np.uint64(factor)
    return (mixed >> np.uint64(64 - _POOL_BITS)).astype(np.int64)

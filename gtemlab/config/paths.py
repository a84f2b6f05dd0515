"""Signal paths: chains of losses and gains."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import ArrayLike
from pydantic import model_validator

from gtemlab.config.curve import Curve, Floats
from gtemlab.config.fields import GainCurve, Impedance, LossCurve
from gtemlab.config.instrument import Asset

_SYSTEM_OHM = 50.0


class Element(Asset):
    name: str | None = None
    loss: LossCurve | None = None
    gain: GainCurve | None = None
    min_loss_pad_ohm: Impedance | None = None  # matches this impedance to 50 Ω

    @model_validator(mode="after")
    def _one_value(self) -> Self:
        if [self.loss, self.gain, self.min_loss_pad_ohm].count(None) != 2:
            raise ValueError("give each element exactly one of loss, gain or min_loss_pad.")
        return self

    @cached_property
    def curve(self) -> Curve:
        """Its gain in dB: negative for a loss, whichever sign the loss was written with."""
        if self.gain:
            return self.gain
        if self.loss:
            values_db = self.loss.values_db * (-1 if np.median(self.loss.values_db) >= 0 else 1)
            return Curve(self.loss.frequency_hz, values_db, self.loss.source, self.loss.warnings)
        ratio = (self.min_loss_pad_ohm or _SYSTEM_OHM) / _SYSTEM_OHM
        ratio = max(ratio, 1 / ratio)
        return Curve.constant(-20 * math.log10(math.sqrt(ratio) + math.sqrt(ratio - 1)))


@dataclass(frozen=True)
class SignalPath:
    name: str
    elements: tuple[Element, ...]

    def gain_db(self, frequency_hz: float) -> float:
        total_db = 0.0
        for curve, called in self._curves:
            total_db += curve.at(frequency_hz, called)
        return total_db

    def gains_db(self, frequency_hz: ArrayLike) -> Floats:
        parts = (curve.over(frequency_hz, called) for curve, called in self._curves)
        return sum(parts, np.zeros(np.shape(frequency_hz)))

    @cached_property
    def _curves(self) -> list[tuple[Curve, str]]:
        """Each element's gain, and what an error calls it."""
        return [
            (element.curve, f"the table of {element.name or 'an element'} in path {self.name}")
            for element in self.elements
        ]

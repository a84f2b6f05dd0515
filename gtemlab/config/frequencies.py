"""Frequency lists: single values and ranges, merged into one rising list."""

import math
from typing import Any

import numpy as np

from gtemlab.config.curve import Floats
from gtemlab.config.errors import quoted, suggestion
from gtemlab.config.units import (
    FREQUENCY,
    PERCENT,
    Quantity,
    kind_of,
    parse_number,
    parse_quantity,
    show_hz,
)

MOST_FREQUENCIES = 2_000_000
_SPACINGS = ("step", "points", "per_decade")


def parse_frequency(value: object) -> Quantity:
    frequency_hz = parse_quantity(value, FREQUENCY)
    if frequency_hz <= 0:
        raise ValueError(f"{quoted(value)} is not above 0 Hz. Give a positive frequency.")
    return frequency_hz


def parse_frequencies(value: object) -> list[Quantity]:
    """`50 MHz`, `{from, to, step | points | per_decade}`, or a list of those."""
    found: set[float] = set()
    for item in value if isinstance(value, list) else [value]:
        found.update(_range(item).tolist() if isinstance(item, dict) else [parse_frequency(item)])
        _check_count(len(found))
    if not found:
        raise ValueError('the list is empty. Give at least one frequency, such as "50 MHz".')
    return [Quantity(frequency_hz, FREQUENCY) for frequency_hz in sorted(found)]


def _range(spec: dict[str, Any]) -> Floats:
    for key in spec.keys() - {"from", "to", *_SPACINGS}:
        raise ValueError(
            f"a range has no {quoted(key)}. {suggestion(key, ['from', 'to', *_SPACINGS])}"
        )
    if len(spec) != 3 or not {"from", "to"} <= spec.keys():
        raise ValueError('a range needs "from", "to" and one of "step", "points" or "per_decade".')
    first_hz, last_hz = parse_frequency(spec["from"]), parse_frequency(spec["to"])
    if last_hz < first_hz:
        raise ValueError(f"the range falls from {show_hz(first_hz)}. Swap its ends.")
    if "points" in spec:
        points = round(_positive(parse_number(str(spec["points"]))))
        _check_count(points)
        inner_hz = np.linspace(first_hz, last_hz, max(points, 2))[:-1]
    elif "step" in spec and kind_of(str(spec["step"])) is not PERCENT:
        step_hz = parse_frequency(spec["step"])
        inner_hz = first_hz + step_hz * _counted((last_hz - first_hz) / step_hz)
    else:
        log_step = _log_step(spec)
        inner_hz = first_hz * np.exp(log_step * _counted(math.log(last_hz / first_hz) / log_step))
    # The last frequency is always tested, wherever the steps fall.
    return np.append(np.round(inner_hz, 3), last_hz)


def _log_step(spec: dict[str, Any]) -> float:
    if "step" in spec:
        return math.log1p(_positive(parse_quantity(spec["step"], PERCENT)) / 100)
    return math.log(10) / _positive(parse_number(str(spec["per_decade"])))


def _counted(steps: float) -> Floats:
    _check_count(steps)
    return np.arange(math.ceil(steps - 1e-9), dtype=float)


def _positive(number: float) -> float:
    if number <= 0:
        raise ValueError("the spacing of a range must be above zero.")
    return number


def _check_count(count: float) -> None:
    if count > MOST_FREQUENCIES:
        raise ValueError(
            f"that is over the limit of {MOST_FREQUENCIES} frequencies. Widen the step."
        )

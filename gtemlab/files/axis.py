"""The frequencies of a table: their unit, their order, and whether they are points or bands."""

import re
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from gtemlab.config.curve import Floats
from gtemlab.config.errors import quoted
from gtemlab.config.units import show_hz
from gtemlab.files import labels
from gtemlab.files.cells import two_meanings
from gtemlab.files.families import Facts
from gtemlab.files.labels import HZ
from gtemlab.files.model import Given, Trace, option
from gtemlab.files.rows import Column
from gtemlab.files.settings import Settings
from gtemlab.files.tables import Table

HIGHEST_HZ = 1e12
_ONLY_HZ_ABOVE = 3e8  # in kHz such a number would lie past 300 GHz
_BAND_END = re.compile(r"(?<![a-z])f?(?:to|stop|end|high|hi|upper|max|bis|2)(?![a-z\d])")


@dataclass(frozen=True)
class Axis:
    frequency_hz: Floats
    to_hz: Floats | None = None  # where each row is a band

    def only(self, rows: NDArray[np.bool_]) -> "Axis":
        return Axis(self.frequency_hz[rows], None if self.to_hz is None else self.to_hz[rows])

    def arranged(self, trace: Trace) -> Trace:
        """Points by rising frequency; bands as their two ends, in the file's order."""
        if self.to_hz is not None:
            ends_hz = np.column_stack([self.frequency_hz, self.to_hz]).ravel()
            doubled = trace.only(np.arange(len(ends_hz)) // 2)
            return replace(doubled, frequency_hz=ends_hz, banded=True)
        steps = np.diff(self.frequency_hz)
        if (steps >= 0).all():
            return trace
        if (steps <= 0).all():  # reversed whole, so that a step in a limit keeps its sides
            return trace.only(np.arange(len(steps), -1, -1))
        return trace.only(np.argsort(self.frequency_hz, kind="stable"))


def frequency_axis(table: Table, settings: Settings, facts: Facts, given: Given) -> Axis:
    column = table.key
    _check_is_frequency(table, settings)
    unit = _unit(table, settings, facts, given)
    frequency_hz = _in_hz(table, column, unit)
    if end := band_end(table):
        to_hz = _in_hz(table, end, _own_unit(table, end) or unit)
        if (falling := to_hz < frequency_hz).any():
            message = "this band ends below its start. Swap its frequencies."
            raise table.sheet.error(message, int(table.lines[falling][0]))
        return Axis(frequency_hz, to_hz)
    _check_order(table, frequency_hz)
    _check_range(table, settings, frequency_hz)
    return Axis(frequency_hz)


def band_end(table: Table) -> Column | None:
    """The column of upper frequencies, in a table of bands."""
    for column in table.columns[table.layout.key + 1 :]:
        label = labels.plain(column.label)
        is_frequency = labels.names_frequency(label) or set(column.units) & set(HZ)
        if _BAND_END.search(label) and (is_frequency or _BAND_END.fullmatch(label)):
            return column
    return None


def _check_is_frequency(table: Table, settings: Settings) -> None:
    column = table.key
    unit = labels.unit_in(column.label) or next(iter(column.units), settings.unit("x_unit"))
    if (unit and unit not in HZ) or re.match(r"(?i)\W*(?:time|zeit|distance|angle)", column.label):
        what = quoted(column.label) if column.label else f"a value in {unit}"
        message = f"the table runs over {what}, and no column is headed as frequency."
        cure = 'Export a sweep over frequency, or head that column "Frequency".'
        raise table.sheet.error(f"{message} {cure}", table.headings.line)


def _own_unit(table: Table, column: Column) -> str | None:
    headed = labels.unit_in(column.label)
    written = next(iter(column.units), None)
    if written and column.bare_line and not (headed == written and len(column.units) == 1):
        message = "this frequency has no unit, while others in its column do. Add it."
        raise table.sheet.error(message, column.bare_line)
    if odd := [line for unit, line in column.units.items() if unit not in HZ]:
        raise table.sheet.error("this frequency is not in Hz, kHz, MHz or GHz. Mend it.", odd[0])
    return written or (headed if headed in HZ else None)


def _unit(table: Table, settings: Settings, facts: Facts, given: Given) -> str:
    stated = _own_unit(table, table.key) or settings.unit("x_unit")
    if stated and given.frequency_unit not in (None, stated):
        message = f"the file gives its frequencies in {stated}, not {given.frequency_unit}."
        cure = f"Leave out {option('frequency_unit', str(given.frequency_unit))}."
        raise table.sheet.error(f"{message} {cure}", table.headings.line)
    return stated or given.frequency_unit or facts.frequency_unit or _assumed_unit(table, settings)


def _assumed_unit(table: Table, settings: Settings) -> str:
    low, high = float(table.key.values.min()), float(table.key.values.max())
    start_hz, stop_hz = settings.range_hz() or (0, -1)
    fitting = [
        u for u, hz in HZ.items() if start_hz * 0.99 <= low * hz <= high * hz <= stop_hz * 1.01
    ]
    mentioned = settings.mentioned_units() & set(HZ)
    if len(fitting) == 1:
        unit, why = fitting[0], "which fits the sweep's settings"
    elif len(mentioned) == 1:
        unit, why = mentioned.pop(), "as the text above them says"
    elif high > _ONLY_HZ_ABOVE:
        unit, why = "Hz", "going by their size"
    else:
        cure = option("frequency_unit", "Hz" if high > 1e5 else "MHz")
        message = f"the frequencies ({low:.10g} to {high:.10g}) have no unit. Name it (Hz, kHz, MHz"
        line = table.headings.line or int(table.lines[0])
        raise table.sheet.error(f"{message} or GHz) in the heading, or give {cure}.", line)
    cure = f"Settle it with {option('frequency_unit', unit)}."
    table.warn(f"the frequencies have no unit and are taken in {unit}, {why}. {cure}")
    return unit


def scaled_hz(values: Floats, unit: str) -> Floats:
    """Rounds to the millihertz, so that 0.1545 MHz and 154500 Hz are the very same number."""
    if unit == "Hz":
        return values
    with np.errstate(over="ignore"):
        return np.round(values * HZ[unit], 3)


def _in_hz(table: Table, column: Column, unit: str) -> Floats:
    frequency_hz = scaled_hz(column.values, unit)
    if not 0 <= frequency_hz.min() <= frequency_hz.max() <= HIGHEST_HZ:
        row = int(np.argmin((frequency_hz >= 0) & (frequency_hz <= HIGHEST_HZ)))
        value = column.values[row]
        what = "this row lacks a" if np.isnan(value) else f"{value:g} {unit} is no possible"
        cure = "Check the unit, and that the frequencies come first or are headed so."
        raise table.sheet.error(f"{what} frequency. {cure}", int(table.lines[row]))
    return frequency_hz


def _check_order(table: Table, frequency_hz: Floats) -> None:
    steps = np.diff(frequency_hz)
    if len(steps) > 2 and not steps.any():
        message = f"every row is at {show_hz(frequency_hz[0])}, as in a zero-span sweep."
        raise table.sheet.error(f"{message} Export a sweep over frequency.", int(table.lines[0]))
    if (steps >= 0).all() or (steps <= 0).all():
        return
    _check_thousands(table)
    against = steps < 0 if (steps > 0).sum() >= (steps < 0).sum() else steps > 0
    row = int(np.argmax(against)) + 1
    message = f"{show_hz(frequency_hz[row])} is out of order. The rows are sorted by frequency."
    table.warn(message, int(table.lines[row]))


def _check_thousands(table: Table) -> None:
    """In 500, 900, 1.000, 1.500 the order holds only if the points group thousands."""
    values = table.key.values
    turn = int(np.argmax(np.abs(np.diff(np.log(np.maximum(values, 1e-9))))))
    row = turn + int(values[turn + 1] < values[turn])
    line = next(line for line in table.sheet.lines() if line.number == table.lines[row])
    for digits in re.findall(r"(?<![\d.])[1-9]\d{0,2}[.,]\d{3}(?![\d.])", line.text):
        is_this = float(digits.replace(",", ".")) == values[row]
        if is_this and values[row] * 1000 > max(values[turn : turn + 2]) > values[row] * 50:
            raise table.sheet.error(two_meanings(digits), line.number)


def _check_range(table: Table, settings: Settings, frequency_hz: Floats) -> None:
    """Where no count of points is declared, the sweep's range shows that rows are missing."""
    range_hz = settings.range_hz()
    if not range_hz or settings.quantity("points") or len(frequency_hz) < 2:
        return
    last_hz = float(frequency_hz.max())
    step_hz = float(np.abs(np.diff(frequency_hz)).max())
    if range_hz[0] <= last_hz < range_hz[1] - 0.75 * step_hz:
        ends = f"its rows end at {show_hz(last_hz)}, and the sweep at {show_hz(range_hz[1])}"
        table.warn(f"the file seems cut short: {ends}.", int(table.lines[-1]))

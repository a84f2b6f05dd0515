"""Turns a table's columns into traces: which is the frequency, in what units, and what is odd."""

import re
from dataclasses import replace

import numpy as np

from gtemlab.config.curve import Floats
from gtemlab.config.errors import Problems, quoted
from gtemlab.config.units import show_hz
from gtemlab.files import labels
from gtemlab.files.axis import Axis, band_end, frequency_axis
from gtemlab.files.families import Facts
from gtemlab.files.labels import HZ, LEVEL_UNITS
from gtemlab.files.model import Given, Trace, option
from gtemlab.files.rows import Column
from gtemlab.files.settings import Settings
from gtemlab.files.tables import Table

_MOST_DB = 1000
_FILLER_DB = -400  # what instruments put in a trace that was never swept lies below this
_NO_LEVEL = re.compile(
    r"^\W*(?:no|nr|n|#|index|idx|point|number|id|row|unnamed: \d+)\W*$|^ang:|phase|\bblank$"
)
_REAL = re.compile(r"^re:|\b(?:real|re)\b", re.IGNORECASE)
_IMAGINARY = re.compile(r"^im:|\b(?:imag\w*|im)\b", re.IGNORECASE)
_LINEAR = re.compile(r"^mag:|\(mag\)|\blin(?:ear)?\.? ?mag\w*(?:\(u\))?", re.IGNORECASE)
_OFF = re.compile(r"[\W_]*|off|none|no|false|0", re.IGNORECASE)


def traces_of(table: Table, settings: Settings, facts: Facts, given: Given) -> list[Trace]:
    own = Settings(table.above, table.layout.delimiter)
    _check_count(table, own)
    problems = Problems()
    with problems.gathered():
        axis = frequency_axis(table, settings, facts, given)
    with problems.gathered():
        columns = _level_columns(table)
        units = _level_units(table, columns, settings, facts, given)
    problems.raise_if_any()
    _note_settings(table, own)
    names = own.cells("name")
    detectors = own.cells("detector") if facts.detector is None else [facts.detector]
    traces = []
    for index, (column, unit) in enumerate(zip(columns, units, strict=True)):
        if unit is None:
            continue
        name = _name(column, facts, len(columns)) or "".join(names[index : index + 1])
        stated = "".join(detectors[index : index + 1] if len(detectors) > 1 else detectors)
        if name.endswith(" min"):
            stated = "min"
        # Where a file has settings, "Average" in a heading is the trace mode and no detector.
        is_mode = re.match(r"(?i)SA |trace", column.label)
        detector = labels.detector_in(stated or ("" if is_mode else column.label))
        trace = Trace(name, unit, axis.frequency_hz, column.values, detector)
        traces.append(_finished(replace(trace, bandwidth_hz=_bandwidth(settings)), table, axis))
    return traces


def _bandwidth(settings: Settings) -> float | None:
    """None where the ranges of one scan differ in it."""
    scans = sum(bool(re.match(r"(?i)\W*scan \d+:", line.text)) for line in settings.lines)
    if scans > 1 and len({tuple(cells) for cells in settings.every("bandwidth")}) > 1:
        return None
    return settings.hz("bandwidth") or None


def _name(column: Column, facts: Facts, count: int) -> str:
    if facts.name and count == 1:
        return facts.name
    name = re.sub(r"(?i)^db:", "", labels.without_unit(column.label))
    return "" if labels.unit_named(name) else name


def _check_count(table: Table, settings: Settings) -> None:
    declared, _ = settings.quantity("points") or (None, None)
    count = len(table.lines)
    if declared and count < declared:
        message = f"the file is cut short: it declares {declared:.0f} points and holds {count}."
        raise table.sheet.error(f"{message} Save or copy it again.", int(table.lines[-1]))
    if declared and count > declared:
        table.warn(f"the file declares {declared:.0f} points but holds {count}. All are read.")


def _note_settings(table: Table, settings: Settings) -> None:
    for cells in settings.every("transducer"):
        if active := [cell for cell in cells if not _OFF.fullmatch(cell)]:
            what = f"the instrument applied a correction ({quoted(active[0])})."
            table.warn(f"{what} Do not correct for the same thing again.")
    if any(not _OFF.fullmatch(cell) for cell in settings.cells("overload")[:1]):
        table.warn("the instrument reported an overload, so levels may be too low.")


def _level_columns(table: Table) -> list[Column]:
    """The columns of numbers, other than frequencies, counters, phases and flags."""
    found: list[Column] = []
    for index, column in enumerate(table.columns):
        unit = labels.unit_in(column.label) or next(iter(column.units), None)
        if index == table.layout.key or column.is_flag or _NO_LEVEL.search(column.label.lower()):
            continue
        if (unit and unit not in LEVEL_UNITS and not _at_distance(column)) or _is_frequency(column):
            continue
        has_numbers = not np.isnan(column.values).all()
        if column.text and (unit or (has_numbers and not found)):
            raise _not_a_number(table, column)
        if has_numbers and not column.text and not (index < table.layout.key and not unit):
            found.append(column)
        elif has_numbers and column.text and not column.label:
            raise _not_a_number(table, column)
        elif has_numbers and column.text:
            table.warn(f"the column {quoted(column.label)} holds text, and is left out.")
    if not found:
        message = "the table has frequencies but no levels. Give a column of each."
        raise table.sheet.error(message, int(table.lines[0]))
    return _in_decibels(found)


def _at_distance(column: Column) -> bool:
    return bool(re.search(r"\d ?m\W*$", column.label))


def _is_frequency(column: Column) -> bool:
    return labels.names_frequency(column.label) or is_band_end(column)


def is_band_end(column: Column) -> bool:
    return bool(re.fullmatch(r"(?i)\W*(?:to|stop|end|bis)\W*", column.label))


def _not_a_number(table: Table, column: Column) -> Exception:
    line, cell = column.text or (0, "")
    cure = "Write a number, or leave the cell empty."
    if cell.startswith("#"):
        cure = "Open the file in a spreadsheet, mend the formula and save it again."
    return table.sheet.error(f"{quoted(cell)} is not a number. {cure}", line)


def _in_decibels(columns: list[Column]) -> list[Column]:
    """A network analyzer's real and imaginary parts, or its linear magnitude, as one trace."""
    result = []
    rest = list(columns)
    while rest:
        column = rest.pop(0)
        if rest and _REAL.search(column.label) and _IMAGINARY.search(rest[0].label):
            magnitude, mark = np.hypot(column.values, rest.pop(0).values), _REAL
        elif _LINEAR.search(column.label) and not labels.unit_in(column.label):
            magnitude, mark = np.abs(column.values), _LINEAR
        else:
            result.append(column)
            continue
        name = re.sub(r"(?i)\(u?\)", "", mark.sub("", column.label))
        result.append(Column(f"{name} (dB)", ratio_db(magnitude)))
    return result


def ratio_db(magnitude: Floats) -> Floats:
    """Zero is given as -400 dB, and an overload mark stays one."""
    return np.where(magnitude > 1e30, magnitude, 20 * np.log10(np.maximum(magnitude, 1e-20)))


def _level_units(
    table: Table, columns: list[Column], settings: Settings, facts: Facts, given: Given
) -> list[str | None]:
    """The unit of each column, or None for one to leave out."""
    stated = facts.unit or settings.level_unit()
    units = [_own_unit(table, column) or stated for column in columns]
    if given.unit:
        # Antenna factors are often headed "dB".
        units = [given.unit if (u, given.unit) == ("dB", "dB/m") else u for u in units]
        if None not in units and given.unit not in units and (given.unit, units[0]) != _FACTOR:
            message = f"the file gives its levels in {units[0]}, not {given.unit}."
            raise table.sheet.error(f"{message} Leave out {option('unit', given.unit)}.")
        return [unit or given.unit for unit in units]
    if units[0] is None:
        assumed = _assumed_unit(table, settings, given, units)
        return [unit or assumed for unit in units]
    for column, unit in zip(columns, units, strict=True):
        if unit is None and not re.fullmatch(r"[a-z0-9_]+", column.label):
            what = f"the column {quoted(column.label)}" if column.label else "a column"
            table.warn(f"{what} has no unit and is left out. Give {option('unit', units[0])}.")
    return units


_FACTOR = ("dB", "dB/m")


def _own_unit(table: Table, column: Column) -> str | None:
    headed = labels.unit_in(column.label)
    units = {headed: 0} if headed and headed not in HZ and headed in LEVEL_UNITS else {}
    units |= {unit: line for unit, line in column.units.items() if unit not in units}
    if len(units) > 1:
        (first, _), (second, line) = list(units.items())[:2]
        message = f"this level is in {second}, and its column in {first}. Use one unit."
        raise table.sheet.error(message, line)
    return next(iter(units), None)


def _assumed_unit(table: Table, settings: Settings, given: Given, units: list[str | None]) -> str:
    mentioned = settings.mentioned_units() & set(LEVEL_UNITS)
    _, reference = settings.quantity("reference") or (None, None)
    if len(mentioned) == 1:
        unit, why = mentioned.pop(), "as the text above them says"
    elif reference and reference in LEVEL_UNITS:
        unit, why = reference, "like the reference level"
    elif given.usual_unit:
        unit, why = given.usual_unit, "as is usual"
    else:
        example = next(filter(None, units), "dBuV")
        message = "the levels have no unit. Name it (dBuV, dBm, dBuV/m, dB, dB/m …) in the"
        line = table.headings.line or int(table.lines[0])
        raise table.sheet.error(f"{message} heading, or give {option('unit', example)}.", line)
    cure = f"Settle it with {option('unit', unit)}."
    table.warn(f"the levels have no unit and are taken in {unit}, {why}. {cure}")
    return unit


def _finished(trace: Trace, table: Table, axis: Axis) -> Trace:
    """Takes out what is no level, and puts the points in order."""
    flags = {c.label: c.values == 1 for c in table.columns if c.is_flag}
    trace = replace(trace, flags=flags)
    size = np.abs(trace.values)
    if not size.max() < -_FILLER_DB:  # also true of NaN
        trace, kept = _without_marks(trace, table, size)
        axis = axis.only(kept)
    return axis.arranged(trace)


def _without_marks(trace: Trace, table: Table, size: Floats) -> tuple[Trace, np.ndarray]:
    what = quoted(trace.name) if trace.name else "the trace"
    in_db = trace.unit.startswith("dB")
    overloaded, empty = size > 1e30, np.isnan(size)
    if in_db and trace.values.max() == trace.values.min() < _FILLER_DB:
        table.warn(f"{what} is unused: it holds only the filler {trace.values[0]:g}.")
        return replace(trace, unused=True), ~empty
    if in_db and (wild := (trace.values > _MOST_DB) & ~overloaded).any():
        message = f"{trace.values[wild][0]:g} {trace.unit} is no possible level."
        cure = "Check the columns and the decimal sign."
        raise table.sheet.error(f"{message} {cure}", int(table.lines[wild][0]))
    for points, cause in ((overloaded, "an overload mark"), (empty, "no value")):
        if points.any() and not (points is empty and band_end(table)):
            first = show_hz(trace.frequency_hz[points][0])
            where = f"{points.sum()} points, the first at {first}" if points.sum() > 1 else first
            line = int(table.lines[points][0])
            table.warn(f"{what} has {cause} at {where}. No level is read there.", line)
    kept = ~(overloaded | empty)
    overload_hz = np.sort(trace.frequency_hz[overloaded])
    return replace(trace.only(kept), overload_hz=overload_hz), kept

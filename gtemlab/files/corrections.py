"""Cable losses, gains and antenna factors as curves."""

import re
from pathlib import Path

import numpy as np

from gtemlab.config.curve import Curve, Floats
from gtemlab.config.errors import InputError, Place, quoted
from gtemlab.config.units import show_hz
from gtemlab.files.convert import converted, decibel_unit
from gtemlab.files.model import Trace, TraceFile, option
from gtemlab.files.traces import check_has_points, given_units, pick_trace, read_file

# A short cable measures a little either side of 0 dB. More than this is no calibration error.
RIPPLE_DB = 0.5
_TRANSMISSION = re.compile(r"(?<![a-z\d])S(?!(\d)\1)\d\d(?!\d)", re.IGNORECASE)
_REFLECTION = re.compile(r"(?<![a-z\d])S(\d)\1(?!\d)|return|swr|uncert|toler", re.IGNORECASE)
_RATIOS = ("dB", "dB/m", "dBi", "dBohm", "dBS/m", "dBc")


def read_correction(
    path: Path,
    *,
    sense: str | None = None,
    frequency_unit: str | None = None,
    unit: str | None = None,
    trace: str | None = None,
) -> Curve:
    """With `sense` "loss" or "gain", that quantity as positive dB; else the file's own sign."""
    given = given_units(frequency_unit, unit, usual="dB")
    file = read_file(path, given)
    found, warnings = pick_trace(file, trace, path, None if trace else _likely(file, path))
    check_has_points(found, path)
    if found.overload_hz.size:
        message = f"it has an overload mark at {show_hz(found.overload_hz[0])}."
        raise InputError(f"{message} Measure it again, or remove that row.", Place(path))
    if sense and found.unit not in _RATIOS:
        message = f"{quoted(found.name)} is in {found.unit}, and a {sense} is in dB."
        raise InputError(f"{message} Give a table of the {sense} itself.", Place(path))
    found = _without_repeats(found, path)
    values_db = converted(found.values, found.unit, decibel_unit(found.unit))
    if values_db is None or not np.isfinite(values_db).all() or values_db.min() < -1000:
        raise InputError("it holds a level that has no value in dB. Remove it.", Place(path))
    if sense:
        values_db = _signed(found, sense, path, warnings)
    frequency_hz = found.frequency_hz
    if frequency_hz[0] == 0 and len(frequency_hz) > 1:
        frequency_hz, values_db = _from_dc(frequency_hz, values_db)
    return Curve(frequency_hz, values_db, path, tuple(warnings))


def _likely(file: TraceFile, path: Path) -> list[Trace]:
    """S21 where there is one, and never a reflection or an uncertainty unasked."""
    through = [trace for trace in file.traces if re.search(r"(?i)S2_?1(?!\d)", trace.name)]
    if through and through[0].unused and file.format.startswith("Touchstone"):
        raise InputError("its S21 is zero throughout. Measure the transmission.", Place(path))
    others = [trace for trace in file.traces if not _REFLECTION.search(trace.name)]
    if not through and not others:
        name = file.traces[0].name
        message = f"it holds {quoted(name)} and no transmission (S21). Save a two-port measurement,"
        raise InputError(f"{message} or insist with {option('trace', name)}.", Place(path))
    return through or [trace for trace in others if trace.unit in _RATIOS] or others


def _without_repeats(trace: Trace, path: Path) -> Trace:
    repeated = np.diff(trace.frequency_hz) == 0
    if (differs := repeated & (np.abs(np.diff(trace.values)) > RIPPLE_DB)).any():
        row = int(np.argmax(differs))
        values = f"{trace.values[row]:g} and {trace.values[row + 1]:g} {trace.unit}"
        message = f"{show_hz(trace.frequency_hz[row])} is given twice, with {values}."
        raise InputError(f"{message} Keep one, or move one a little for a step.", Place(path))
    return trace.only(np.r_[True, ~repeated])


def _signed(trace: Trace, sense: str, path: Path, warnings: list[str]) -> Floats:
    """One sign for the whole table, so that ripple round 0 dB is not folded over."""
    values = trace.values
    if _TRANSMISSION.search(trace.name):
        result = -values if sense == "loss" else values
    elif trace.unit != "dB":
        result = values  # an antenna's gain or factor has its own sign
    else:
        typical = np.median(values) or values.mean()
        result = -values if typical < 0 else values
        if sense == "gain" and typical < 0:
            warnings.append(
                f"{path.name}: its values are negative, and are taken as a gain of "
                f'{-typical:.3g} dB. If this element attenuates, write "loss:" for it.'
            )
    worst = int(np.argmin(result))
    if result[worst] < -RIPPLE_DB and trace.unit == "dB":
        does, other = ("amplifies", "gain") if sense == "loss" else ("attenuates", "loss")
        message = (
            f"it is given as a {sense}, but {does} by {-result[worst]:.3g} dB at "
            f'{show_hz(trace.frequency_hz[worst])}. Check the file, or write "{other}:" for it.'
        )
        if np.median(result) < -RIPPLE_DB and (sense == "loss" or result.max() < 0):
            raise InputError(message, Place(path))
        warnings.append(f"{path.name}: {message}")
    return result + 0.0


def _from_dc(frequency_hz: Floats, values_db: Floats) -> tuple[Floats, Floats]:
    """0 Hz has no place on a log axis, so the first stretch is filled in as a straight line."""
    below_hz = frequency_hz[1] * np.logspace(-6, 0, 61)[:-1]
    below_db = np.interp(below_hz, frequency_hz[:2], values_db[:2])
    return np.r_[0, below_hz, frequency_hz[1:]], np.r_[values_db[0], below_db, values_db[1:]]

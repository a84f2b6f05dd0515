"""Three saved traces to a field and a verdict, by the evaluation that a run uses."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from gtemlab.config.curve import Curve, Floats
from gtemlab.config.errors import InputError
from gtemlab.config.units import show_hz
from gtemlab.files.model import Trace
from gtemlab.methods.emissions.judging import judged
from gtemlab.methods.emissions.levels import Levels
from gtemlab.methods.emissions.presentation import (
    CELL_TERMS_DB,
    Findings,
    presented,
    spread_and_guard,
)
from gtemlab.methods.emissions.reductions import ThreePositions
from gtemlab.methods.emissions.scanning import BANDS_HZ
from gtemlab.methods.emissions.terms import Terms
from gtemlab.methods.verdicts import Flags
from gtemlab.runs.results import Outcome

_SAME_POINT = 1e-3  # of a step: two exports may round one frequency differently


@dataclass(frozen=True)
class Saved:
    """What is known of three traces beside their levels."""

    names: Sequence[str]
    septum_height_m: float
    gain: Curve | None = None  # from the cell's port to the analyzer
    loss: Curve | None = None
    detector: str | None = None  # else as the files say


def correlated(traces: Sequence[Trace], saved: Saved, terms: Terms) -> Outcome:
    """The traces are in dBµV, over strictly rising frequency."""
    frequency_hz = common_grid_hz(traces, saved.names)
    span_hz = float(frequency_hz[0]), float(frequency_hz[-1])
    terms.require_limit_in(*span_hz)
    port_dbuv = np.array([resampled(trace, frequency_hz) for trace in traces])
    port_dbuv -= saved.gain.over(frequency_hz, "--gain") if saved.gain else 0.0
    port_dbuv += np.abs(saved.loss.over(frequency_hz, "--loss")) if saved.loss else 0.0
    overloaded = np.any([_is_overloaded(trace, frequency_hz) for trace in traces], axis=0)
    detector = saved.detector or _detector(traces, saved.names)
    levels = Levels(frequency_hz, {detector: port_dbuv}, under_db=np.where(overloaded, np.inf, 0.0))
    reduction = ThreePositions(terms.field_factor(saved.septum_height_m), terms.directivity)
    spread, guard_db = spread_and_guard(terms, CELL_TERMS_DB)
    rows = judged(levels, reduction, terms, terms.lines(*span_hz), guard_db)
    outcome = presented(Findings(rows, None, span_hz), terms, spread, guard_db)
    outcome.facts = reduction.facts | outcome.facts
    for name, curve in (("Gain taken off", saved.gain), ("Loss made up for", saved.loss)):
        outcome.facts |= {name: str(curve)} if curve else {}
        outcome.notices += curve.warnings if curve else ()
    for name, trace in zip(saved.names, traces, strict=True):
        outcome.notices += _remarks(name, trace, span_hz, bool(terms.limit))
    if terms.limit and not detector:
        outcome.notices.append(
            "The traces name no detector, so they are taken as read with the limit's. If they are "
            "peak scans, give --detector peak: a level over the limit is then inconclusive."
        )
    outcome.notices = list(dict.fromkeys(outcome.notices))
    return outcome


def _points_hz(trace: Trace) -> Floats:
    return np.union1d(trace.frequency_hz, trace.overload_hz)


def common_grid_hz(traces: Sequence[Trace], names: Sequence[str]) -> Floats:
    """Every point of every trace, over the range that all of them cover."""
    grids_hz = [_points_hz(trace) for trace in traces]
    step_hz = min(np.diff(grid_hz).min(initial=grid_hz[-1]) for grid_hz in grids_hz)
    slack_hz = _SAME_POINT * step_hz
    low_hz, high_hz = max(g[0] for g in grids_hz), min(g[-1] for g in grids_hz)
    all_hz = np.unique(np.concatenate(grids_hz))
    all_hz = all_hz[(all_hz > 0) & (low_hz - slack_hz <= all_hz) & (all_hz <= high_hz + slack_hz)]
    all_hz = all_hz[np.diff(all_hz, prepend=-np.inf) > slack_hz]
    # Ranges that only touch at an end are different bands, not three views of one.
    if all_hz.size < min(2, *(grid_hz.size for grid_hz in grids_hz)):
        ranges = (
            f"{n} covers {show_hz(g[0])} to {show_hz(g[-1])}"
            for n, g in zip(names, grids_hz, strict=True)
        )
        raise InputError(
            f"the traces do not overlap: {'; '.join(ranges)}. Give three of one range."
        )
    return np.asarray(all_hz)


def resampled(trace: Trace, frequency_hz: Floats) -> Floats:
    """Straight between points, except that a peak holds its level up to its neighbours.

    A narrow signal lies somewhere between them, and another trace may have caught it there.
    """
    own_hz, own_dbuv = trace.frequency_hz, trace.values
    levels_dbuv: Floats = np.interp(frequency_hz, own_hz, own_dbuv)
    if own_hz.size < 2:
        return levels_dbuv
    # Past an end the trace goes on as it slopes further in, so that a plain slope has no peak.
    rises = np.diff(own_dbuv)
    first, last = (rises[1], rises[-2]) if rises.size > 1 else (rises[0], rises[0])
    beyond = own_dbuv[1] - 2 * first, own_dbuv[-2] + 2 * last
    padded = np.r_[beyond[0], own_dbuv, beyond[1]]
    peaks_dbuv = np.where(own_dbuv >= np.maximum(padded[:-2], padded[2:]), own_dbuv, -np.inf)
    before = np.clip(np.searchsorted(own_hz, frequency_hz) - 1, 0, own_hz.size - 2)
    share = (frequency_hz - own_hz[before]) / np.diff(own_hz)[before]
    held_dbuv = np.maximum(levels_dbuv, np.maximum(peaks_dbuv[before], peaks_dbuv[before + 1]))
    return np.where((share > _SAME_POINT) & (share < 1 - _SAME_POINT), held_dbuv, levels_dbuv)


def _is_overloaded(trace: Trace, frequency_hz: Floats) -> Flags:
    """Also at points between an overload mark and its neighbours."""
    points_hz = _points_hz(trace)
    marked = np.isin(points_hz, trace.overload_hz) | trace.reported_overload
    return np.interp(frequency_hz, points_hz, marked) > _SAME_POINT


def _detector(traces: Sequence[Trace], names: Sequence[str]) -> str:
    named = {
        trace.detector: name for trace, name in zip(traces, names, strict=True) if trace.detector
    }
    if len(named) > 1:
        which = " and ".join(f"{name} is {detector}" for detector, name in named.items())
        raise InputError(
            f"the traces have different detectors: {which}. Choose alike with --trace."
        )
    return next(iter(named), "")


def _remarks(name: str, trace: Trace, span_hz: tuple[float, float], judged_too: bool) -> list[str]:
    remarks, points_hz = [], _points_hz(trace)
    if trace.overload_hz.size:
        remarks.append(
            f"{name} is overloaded at {trace.overload_hz.size} points from "
            f"{show_hz(trace.overload_hz[0])}. The field there is higher than given."
        )
    steps_hz = np.diff(points_hz)
    step_hz = float(np.median(steps_hz)) if steps_hz.size else 0.0
    if points_hz[0] < span_hz[0] - step_hz or points_hz[-1] > span_hz[1] + step_hz:
        remarks.append(
            f"{name} covers {show_hz(points_hz[0])} to {show_hz(points_hz[-1])}. Only "
            f"{show_hz(span_hz[0])} to {show_hz(span_hz[1])} is in all three traces, and is used."
        )
    usual_hz = next(width_hz for top_hz, width_hz in BANDS_HZ if span_hz[1] <= top_hz)
    if judged_too and trace.bandwidth_hz and trace.bandwidth_hz < 0.8 * usual_hz:
        remarks.append(
            f"{name} was taken with {show_hz(trace.bandwidth_hz)}, and limits are for "
            f"{show_hz(usual_hz)}. A broadband signal reads low."
        )
    return remarks

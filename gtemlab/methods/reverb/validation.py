"""A chamber's field uniformity, independent stirrer positions and lowest usable frequency."""

from typing import Any

import numpy as np

from gtemlab.config.curve import Curve, Floats
from gtemlab.config.fields import DbCurve, Frequency, Power
from gtemlab.config.units import show_hz
from gtemlab.instruments.rig import Rig
from gtemlab.instruments.roles.probe import Probe
from gtemlab.methods.catalog import action, evaluation
from gtemlab.methods.common.drive import forward_power, preview_forward_power
from gtemlab.methods.dry import DryRun
from gtemlab.methods.readings import Readings
from gtemlab.methods.reverb.chamber import (
    Position,
    Positions,
    chamber_of,
    preview_step,
    step_stirrer,
)
from gtemlab.methods.reverb.drive import live_drive, preview_drive
from gtemlab.methods.reverb.presentation import chamber_facts, span_text
from gtemlab.methods.reverb.revolution import UNSTIRRED_SPREAD
from gtemlab.physics import stirring
from gtemlab.physics.screening import lowest_frequency_hz, mode_count
from gtemlab.runs.results import Check, Column, Figure, Outcome, Series, Verdict, View
from gtemlab.runs.table import Record, Table

_AXES = ("x", "y", "z")
_USUAL_LIMIT = Curve.through([(100e6, 4.0), (400e6, 3.0)])
_SIGMAS = {**{f"sigma_{axis}_db": f"σ {axis}" for axis in _AXES}, "sigma_db": "σ, all axes"}
_HEADINGS = {
    "frequency_hz": "Frequency",
    "mode_count": "Modes",
    "independent_positions": "Independent positions",
    "normalised_v_m": "Mean maximum for 1 W",
    **_SIGMAS,
    "limit_db": "Limit",
    "margin_db": "Margin",
}


@action
def probe_at_position(
    rig: Rig,
    position: Position,
    positions: Positions,
    frequency_hz: Frequency,
    power_dbm: Power | None = None,
) -> Record:
    """Step the stirrer, and read the probe's three axes."""
    angle_deg, drive = (
        step_stirrer(rig, position, positions),
        live_drive(rig, [frequency_hz], power_dbm),
    )
    rig.source.emit(frequency_hz, drive.level_dbm)
    field = rig.get(Probe).read(frequency_hz)
    forward = forward_power(rig, frequency_hz, float(drive.forward_dbm[0]))
    return {"angle_deg": angle_deg, "frequency_hz": frequency_hz, **vars(field), **forward}


@probe_at_position.preview
def _(
    dry: DryRun, position: int, positions: int, frequency_hz: float, power_dbm: float | None
) -> Record:
    # Loops go through the frequencies at each position, so it moves as they start again.
    preview_step(dry, positions, moves=frequency_hz <= min(dry.span_hz, default=np.inf))
    preview_drive(dry, [frequency_hz], power_dbm)
    dry.reads(Probe, frequency_hz)
    preview_forward_power(dry, frequency_hz)
    return {"frequency_hz": frequency_hz}


def field_statistics(fields: Table) -> Table:
    """A row for each frequency, probe spot and axis, from its readings round the revolution."""
    rows = Table()
    for frequency_hz in np.unique(fields["frequency_hz"]).tolist():
        at_frequency = fields.where(frequency_hz=frequency_hz)
        for spot in dict.fromkeys(at_frequency["spot"].tolist()):
            own = at_frequency.where(spot=spot)
            field_v_m = np.maximum(np.column_stack([own[f"{axis}_v_m"] for axis in _AXES]), 1e-9)
            mean_w = np.mean(10 ** (own["forward_dbm"] / 10)) / 1000
            by_lag = stirring.autocorrelation(field_v_m**2)
            rows.append(
                {
                    "frequency_hz": frequency_hz,
                    "spot": spot,
                    "axis": list(_AXES),
                    "maximum_v_m": field_v_m.max(axis=0),
                    "mean_v_m": field_v_m.mean(axis=0),
                    "maximum_over_mean": field_v_m.max(axis=0) / field_v_m.mean(axis=0),
                    "normalised_v_m": field_v_m.max(axis=0) / np.sqrt(mean_w),
                    "autocorrelation": stirring.autocorrelation(field_v_m)[1],
                    "power_spread": stirring.relative_spread(field_v_m**2),
                    "independent_positions": min(
                        360 / stirring.correlation_angle_deg(by_lag.mean(axis=1)), len(own)
                    ),
                }
            )
    return rows


@evaluation
def chamber_validation(
    data: Readings, uniformity: DbCurve = _USUAL_LIMIT, usable_from_hz: Frequency | None = None
) -> Outcome:
    """Uniformity by IEC 61000-4-21, from the table `fields`, and `revolutions` if there is one."""
    statistics = field_statistics(data.table("fields", "spot", "x_v_m", "forward_dbm"))
    result = _result(data, statistics, uniformity)
    frequency_hz, uniform = result["frequency_hz"], result["margin_db"] >= 0
    usable_from_hz = usable_from_hz or round(lowest_frequency_hz(chamber_of(data.bench).size_m), -5)
    judged = frequency_hz >= usable_from_hz
    usable_hz = frequency_hz[np.logical_and.accumulate(uniform[::-1])[::-1]]
    lowest = show_hz(usable_hz[0]) if usable_hz.size else f"above {show_hz(frequency_hz[-1])}"
    checks = _reading_checks(data, statistics)
    verdict, summary = Verdict.INCONCLUSIVE, f"The lowest usable frequency is {lowest}."
    if not all(check.passed for check in checks):
        summary = "The probe's readings cannot show uniformity."
    elif judged.any():
        verdict = Verdict.PASS if uniform[judged].all() else Verdict.FAIL
        worst = result.take(judged).take(np.argsort(result["margin_db"][judged])[:1])
        detail = (
            f"Worst margin {worst['margin_db'][0]:+.2f} dB, at {show_hz(worst['frequency_hz'][0])}"
        )
        checks.append(
            Check(f"Uniform from {show_hz(usable_from_hz)}", verdict is Verdict.PASS, detail)
        )
    else:
        summary += f" Nothing was measured from {show_hz(usable_from_hz)}, where it is judged."
    series = [*(Series(*sigma) for sigma in _SIGMAS.items()), Series("limit_db", "Limit", "limit")]
    counts = [Series("independent_positions", "In one revolution")]
    return Outcome(
        verdict,
        summary,
        {"result": result, "statistics": statistics},
        [View("Field uniformity", "result", [Column(*heading) for heading in _HEADINGS.items()])],
        [
            Figure("Field uniformity", "result", "σ (dB)", series),
            Figure("Independent stirrer positions", "result", "Positions", counts, log_y=True),
        ],
        checks,
        _facts(data, statistics) | {"Lowest usable frequency": lowest},
    )


def _result(data: Readings, statistics: Table, limit: Curve) -> Table:
    rows, revolutions = Table(), data.tables.get("revolutions")
    for frequency_hz in np.unique(statistics["frequency_hz"]).tolist():
        own = statistics.where(frequency_hz=frequency_hz)
        groups = [own.where(axis=axis)["normalised_v_m"] for axis in _AXES] + [
            own["normalised_v_m"]
        ]
        sigmas_db = dict(zip(_SIGMAS, map(stirring.uniformity_db, groups), strict=True))
        independent = float(np.median(own["independent_positions"]))
        if turned := revolutions.row_at(frequency_hz) if revolutions else None:
            independent = min(360 / turned["correlation_deg"], turned["points"])
        limit_db = float(limit.held(frequency_hz))
        modes: Any = mode_count(chamber_of(data.bench).size_m, frequency_hz)
        rows.append(
            {
                "frequency_hz": frequency_hz,
                "mode_count": max(int(modes), 0),
                "independent_positions": int(independent),
                "normalised_v_m": float(own["normalised_v_m"].mean()),
                "maximum_over_mean": float(own["maximum_over_mean"].mean()),
                **sigmas_db,
                "limit_db": limit_db,
                "margin_db": limit_db - max(sigmas_db.values()),
            }
        )
    return rows


def _reading_checks(data: Readings, statistics: Table) -> list[Check]:
    """A frozen probe, or one in its own noise, would read alike everywhere and pass."""
    spots = dict.fromkeys(statistics["spot"].tolist())
    spread: Floats = np.array([np.median(statistics.where(spot=s)["power_spread"]) for s in spots])
    least_v_m = data.bench.instrument("probe").ranges.get("field", (0.0, 0.0))[0]
    weakest_v_m = float(statistics["maximum_v_m"].min())
    return [
        Check(
            "The stirrer changes the field at every spot",
            bool(spread.min() >= UNSTIRRED_SPREAD),
            f"The power spreads by {span_text(spread, 'times its mean', '.2f')}",
        ),
        Check(
            "Every maximum lies in the probe's range",
            weakest_v_m >= least_v_m,
            f"The weakest is {weakest_v_m:.3g} V/m, and the probe reads from {least_v_m:g} V/m",
        ),
    ]


def _facts(data: Readings, statistics: Table) -> dict[str, str]:
    spots, fields = len(set(statistics["spot"].tolist())), data.table("fields")
    how = "the reference antenna's power" if data.tables.get("revolutions") else "the probe's steps"
    return chamber_facts(data) | {
        "Formula": "σ = 20 log((s + mean)/mean), of each axis's maximum over √(mean input power)",
        "Samples": f"{spots} probe spots, {len(fields) * 3 // len(statistics)} stirrer positions",
        "Independent positions": f"Where the autocorrelation of {how} falls under 0.37",
    }

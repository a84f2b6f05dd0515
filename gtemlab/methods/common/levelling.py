"""Levels a field on the probe, and gives up early on a probe that does not answer to the drive."""

import math
from dataclasses import asdict, dataclass

from gtemlab.config.errors import InputError
from gtemlab.config.fields import FieldStrength, Frequency, Tolerance
from gtemlab.config.units import show_hz
from gtemlab.instruments.ratings import probe_range_v_m
from gtemlab.instruments.rig import Rig
from gtemlab.instruments.roles.probe import Field, Probe
from gtemlab.methods.catalog import action
from gtemlab.methods.common.drive import (
    drive_at,
    forward_power,
    measured_gain,
    predicted_level_dbm,
    preview_calibration,
    preview_field,
    preview_forward_power,
)
from gtemlab.methods.dry import DryRun
from gtemlab.runs.table import Record, Table
from gtemlab.stops import Fault

APPROACH_DB = 3.0  # the first try lies this far under the predicted level
MOST_STEP_DB = 6.0
MOST_OVER_PREDICTION_DB = 10.0
MOST_READINGS = 8
_TELLING_STEP_DB = 1.0  # a step at least this large shows whether the probe follows
_LEAST_RESPONSE = 0.3  # dB of field for each dB of drive


@dataclass(frozen=True)
class Levelled:
    level_dbm: float
    field: Field
    readings: int


def level(rig: Rig, frequency_hz: float, target_v_m: float, tolerance_db: float) -> Levelled:
    """Leaves RF on at the level found."""
    chain = rig.source.chain(frequency_hz)
    predicted_dbm = predicted_level_dbm(rig.bench, chain, target_v_m)
    highest_dbm = min(chain.ceiling.level_dbm, predicted_dbm + MOST_OVER_PREDICTION_DB)
    level_dbm = round(min(predicted_dbm - APPROACH_DB, highest_dbm), 2)
    before: tuple[float, float] | None = None
    follows = False
    for count in range(1, MOST_READINGS + 1):
        rig.source.emit(frequency_hz, level_dbm)
        field = rig.get(Probe).read(frequency_hz)
        short_db = 20 * math.log10(target_v_m / max(field.total_v_m, 1e-9))
        if before and abs(step_db := level_dbm - before[0]) >= _TELLING_STEP_DB:
            follows = (before[1] - short_db) / step_db >= _LEAST_RESPONSE
            if not follows:
                raise _stuck(frequency_hz, field, "does not follow the drive")
        if abs(short_db) <= tolerance_db and follows:
            return Levelled(level_dbm, field, count)
        if level_dbm + short_db > predicted_dbm + MOST_OVER_PREDICTION_DB:
            raise _stuck(frequency_hz, field, "reads far less than this drive should give")
        if short_db > 0 and level_dbm >= highest_dbm - 0.01:
            needs = chain.refusal(level_dbm + short_db)
            raise Fault(f"{target_v_m:g} V/m {needs}. Ask for less, and run again.")
        before = (level_dbm, short_db)
        # A reading that was right at once may come from a frozen probe: step down to see.
        step_db = short_db if follows or abs(short_db) > tolerance_db else -APPROACH_DB
        level_dbm = round(min(level_dbm + min(step_db, MOST_STEP_DB), highest_dbm), 2)
    raise _stuck(frequency_hz, field, f"did not settle in {MOST_READINGS} readings")


def _stuck(frequency_hz: float, field: Field, symptom: str) -> Fault:
    return Fault(
        f"levelling stopped at {show_hz(frequency_hz)}: the probe {symptom} "
        f"({field.total_v_m:.3g} V/m). Check the probe, the amplifier and the cable to the cell."
    )


def field_columns(field: Field) -> Record:
    return {"field_v_m": field.total_v_m, **asdict(field)}


@action
def level_field(
    rig: Rig,
    frequency_hz: Frequency,
    target_v_m: FieldStrength,
    tolerance_db: Tolerance = 0.4,
    calibration: Table | None = None,
) -> Record:
    """Find the generator level that gives a field at the probe."""
    found = level(rig, frequency_hz, target_v_m, tolerance_db)
    gain_db = rig.source.chain(frequency_hz).gain_db
    if calibration:
        gain_db = measured_gain(calibration).at(frequency_hz)
    return {
        "frequency_hz": frequency_hz,
        "level_dbm": found.level_dbm,
        **field_columns(found.field),
        **forward_power(rig, frequency_hz, found.level_dbm + gain_db),
        "readings": found.readings,
    }


@level_field.preview
def _(
    dry: DryRun,
    frequency_hz: float,
    target_v_m: float,
    tolerance_db: float,
    calibration: Table | None,
) -> Record:
    probe = dry.uses(Probe, frequency_hz)
    preview_calibration(calibration, frequency_hz)
    preview_forward_power(dry, frequency_hz)
    chain = dry.chain(frequency_hz)
    level_dbm = preview_field(dry, chain, target_v_m, "target")
    least_v_m = probe.ranges.get("field", (0.0, 0.0))[0] * 10 ** (APPROACH_DB / 20)
    with dry.about("target"):
        if not least_v_m <= target_v_m <= probe_range_v_m(probe):
            span = f"{least_v_m:.2g} to {probe_range_v_m(probe):g} V/m"
            raise InputError(f"the probe cannot level {target_v_m:.4g} V/m. Ask for {span}.")
    dry.emits(chain, level_dbm)
    for _reading in range(2):
        dry.reads(Probe, frequency_hz)
    return {"frequency_hz": frequency_hz, "level_dbm": level_dbm, "field_v_m": target_v_m}


@action
def read_field(rig: Rig, frequency_hz: Frequency, drive: Table) -> Record:
    """Read the probe at a level that was found before."""
    row, probe = drive_at(drive, frequency_hz), rig.get(Probe)
    rig.source.emit(frequency_hz, row["level_dbm"])
    field = probe.read(frequency_hz)
    # A probe that froze earlier would pass every position as uniform, so it must also fall.
    rig.source.emit(frequency_hz, row["level_dbm"] - APPROACH_DB)
    if probe.read(frequency_hz).total_v_m >= field.total_v_m:
        raise _stuck(frequency_hz, field, "does not follow the drive")
    return {"frequency_hz": frequency_hz, "level_dbm": row["level_dbm"], **field_columns(field)}


@read_field.preview
def _(dry: DryRun, frequency_hz: float, drive: Table) -> Record:
    for _reading in range(2):
        dry.emits(dry.chain(frequency_hz), drive_at(drive, frequency_hz)["level_dbm"])
        dry.reads(Probe, frequency_hz)
    return {"frequency_hz": frequency_hz, "field_v_m": 0.0}

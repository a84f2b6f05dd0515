"""Sets the test level: from a calibration, a lab's own table, the probe or the septum height."""

import math
from functools import lru_cache
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import PlainValidator, ValidationInfo

from gtemlab.config.curve import Curve
from gtemlab.config.dates import months_later
from gtemlab.config.errors import InputError
from gtemlab.config.fields import FieldStrength, Frequency, parse_curve
from gtemlab.config.frequencies import parse_frequency
from gtemlab.config.units import POWER, parse_quantity, show_power
from gtemlab.instruments.ratings import Modulation, power_for_field_dbm
from gtemlab.instruments.rig import Rig
from gtemlab.instruments.roles.power_meter import PowerMeter
from gtemlab.methods.catalog import action
from gtemlab.methods.common.drive import (
    forward_power,
    preview_calibration,
    preview_field,
    preview_forward_power,
)
from gtemlab.methods.common.gauges import Component, FieldGauge
from gtemlab.methods.common.level_loop import TOLERANCE_DB, expected_readings, level, trim_db
from gtemlab.methods.common.levelling import field_aim, preview_levelling
from gtemlab.methods.common.power import level_forward_power
from gtemlab.methods.dry import DryRun
from gtemlab.methods.immunity.modulation import Modulated, peak_db
from gtemlab.methods.readings import from_elsewhere
from gtemlab.physics.cell import field_dbv_m
from gtemlab.runs.table import Record, Table

_CALIBRATION_MONTHS = 12
_PLAUSIBLE_DB = 10.0  # of a table's median from the calculated power


def _power_curve(written: Any, info: ValidationInfo) -> Curve:
    if isinstance(written, dict) and written and "file" not in written:
        points = {parse_frequency(at): parse_quantity(p, POWER) for at, p in written.items()}
        return Curve.through(points.items())
    spec = written if isinstance(written, dict) else {"file": written}
    curve = parse_curve({"unit": "dBm"} | spec, info)
    if spec.get("unit", "dBm") == "dBW":
        return Curve(curve.frequency_hz, curve.values_db + 30, curve.source, curve.warnings)
    if not str(spec.get("unit", "dBm")).endswith(("dBm", "W")):
        raise ValueError("this table holds forward powers. Give its unit as dBm, dBW, W or mW.")
    return curve


PowerTable = Annotated[Curve, PlainValidator(_power_curve, json_schema_input_type=str)]


@action
def set_field(
    rig: Rig,
    frequency_hz: Frequency,
    field_v_m: FieldStrength,
    by: Literal["calibration", "probe", "septum"] = "septum",
    modulation: Modulated = None,
    calibration: Table | None = None,
    power_table: PowerTable | None = None,
    table_field_v_m: FieldStrength | None = None,
    component: Component = "total",
    previous: Table | None = None,
) -> Record:
    """Find the CW level for a test field, with room for its modulation. A shortfall is recorded."""
    headroom_db, linear, saturated = peak_db(modulation), False, False
    if by == "probe":
        row, short_db = _on_the_probe(
            rig, frequency_hz, field_v_m, headroom_db, component, previous
        )
    else:
        wanted_dbm = power_for_field_dbm(field_v_m, rig.bench.gtem().septum_height_m)
        if by == "calibration":
            unit_power = _unit_power(calibration, power_table, table_field_v_m)
            wanted_dbm = unit_power.at(frequency_hz) + 20 * math.log10(field_v_m)
        row = level_forward_power(rig, frequency_hz, wanted_dbm, headroom_db, previous)
        short_db = wanted_dbm - row["forward_dbm"]
    if by == "calibration" and calibration and not power_table:
        linear, saturated = _linearity(calibration, frequency_hz, field_v_m, headroom_db)
    return row | {
        "field_v_m": field_v_m * 10 ** (-short_db / 20),
        "target_v_m": field_v_m,
        "reached": short_db <= TOLERANCE_DB and not saturated,
        "saturated": saturated,
        "peak_tried": linear or saturated or not headroom_db,
    }


@set_field.preview
def _(
    dry: DryRun,
    frequency_hz: float,
    field_v_m: float,
    by: str,
    modulation: Modulation | None,
    calibration: Table | None,
    power_table: Curve | None,
    table_field_v_m: float | None,
    component: str,
    previous: Table | None,
) -> Record:
    preview_forward_power(dry, frequency_hz)
    dry.test_field_v_m = max(dry.test_field_v_m, field_v_m)
    named = calibration and calibration.origin and not calibration.origin.pending
    if by != "calibration" and (power_table or named):
        unused = "power table" if power_table else "calibration"
        dry.warn(
            f'The {unused} is not used, as "level" is {by}. To use it, set level: calibration.'
        )
    if by == "probe":
        level_dbm = preview_levelling(dry, frequency_hz, field_v_m, "field", previous, modulation)
        return {"frequency_hz": frequency_hz, "level_dbm": level_dbm}
    chain, wanted_dbm = dry.chain(frequency_hz), None
    if by == "calibration":
        _preview_source(dry, frequency_hz, calibration, power_table, table_field_v_m)
        if power_table or (calibration and "forward_dbm" in calibration):
            unit_power = _unit_power(calibration, power_table, table_field_v_m)
            wanted_dbm = unit_power.at(frequency_hz) + 20 * math.log10(field_v_m)
    level_dbm = preview_field(dry, chain, field_v_m, "field", modulation, wanted_dbm)
    if "power_meter" in dry.bench.instruments and expected_readings(frequency_hz, previous) > 1:
        dry.emits(chain, level_dbm)
        dry.reads(PowerMeter, frequency_hz)
    return {"frequency_hz": frequency_hz, "level_dbm": level_dbm}


def _on_the_probe(
    rig: Rig,
    frequency_hz: float,
    field_v_m: float,
    headroom_db: float,
    component: Component,
    previous: Table | None,
) -> tuple[Record, float]:
    aim = field_aim(rig, frequency_hz, field_v_m, headroom_db=headroom_db)
    found = level(rig, FieldGauge(rig, component), aim, previous)
    rest_db = trim_db(rig, aim, found)
    level_dbm = round(found.level_dbm + rest_db, 2)
    rig.source.emit(frequency_hz, level_dbm)
    power = forward_power(rig, frequency_hz, level_dbm + rig.source.chain(frequency_hz).gain_db)
    read = {"probe_v_m": found.columns["field_v_m"], "level_dbm": level_dbm}
    return found.columns | read | power, found.short_db - rest_db


@lru_cache(maxsize=1)
def _unit_power(
    calibration: Table | None, power_table: Curve | None, table_field_v_m: float | None
) -> Curve:
    """The forward power for 1 V/m."""
    if power_table and table_field_v_m:
        return Curve(power_table.frequency_hz, power_table.values_db - field_dbv_m(table_field_v_m))
    assert calibration
    power_dbm = calibration["forward_dbm"] - field_dbv_m(calibration["field_v_m"])
    return Curve(calibration["frequency_hz"], power_dbm)


def _linearity(
    calibration: Table, frequency_hz: float, field_v_m: float, headroom_db: float
) -> tuple[bool, bool]:
    """Whether the calibration shows this peak to be clean, and whether it shows it saturated."""
    at_hz = calibration["frequency_hz"]
    above = int(np.searchsorted(at_hz, frequency_hz * (1 - 1e-9)))
    rows = slice(above if math.isclose(at_hz[above], frequency_hz) else above - 1, above + 1)
    peak_dbv_m = 20 * math.log10(field_v_m) + headroom_db
    if calibration["saturated"][rows].any():
        # Where saturation sets in is not known, so only a peak well under the one tried is let by.
        return False, bool(peak_dbv_m > field_dbv_m(calibration["peak_v_m"][rows].min()) - 3)
    tried_dbv_m = field_dbv_m(calibration["peak_v_m"][rows].min())
    return bool(peak_dbv_m <= tried_dbv_m + TOLERANCE_DB), False


def _preview_source(
    dry: DryRun,
    frequency_hz: float,
    calibration: Table | None,
    power_table: Curve | None,
    table_field_v_m: float | None,
) -> None:
    if power_table:
        with dry.about("power_table"):
            if table_field_v_m is None:
                raise InputError('say which field its powers give, such as "table_field: 10 V/m".')
            _check_plausible(dry, power_table, table_field_v_m)
        power_table.at(frequency_hz, "the power table")
        for warning in power_table.warnings:
            dry.warn(warning)
        return
    with dry.about("calibration"):
        if not calibration:
            raise InputError(
                "there is none. Put field-calibration before this test, name an earlier run as "
                '"calibration", give a "power_table", or set "level" to probe or septum.'
            )
        _check_origin(dry, calibration)
    preview_calibration(calibration, frequency_hz)


def _check_plausible(dry: DryRun, power_table: Curve, field_v_m: float) -> None:
    """A wrong unit or field would test at a fraction of the level, and pass."""
    height_m = dry.bench.gtem().septum_height_m
    table_dbm, calculated_dbm = _median_db(power_table), power_for_field_dbm(field_v_m, height_m)
    said = (
        f"the power table gives about {show_power(table_dbm)} for {field_v_m:g} V/m, which takes "
        f"{show_power(calculated_dbm)} under a septum of {height_m:g} m. Check table_field, and "
        "the table's unit: with none it is dBm. Give another as {file: NAME, unit: W}."
    )
    if table_dbm < calculated_dbm - _PLAUSIBLE_DB:
        raise InputError(said)
    if table_dbm > calculated_dbm + _PLAUSIBLE_DB:
        dry.warn(f"T{said[1:]}")


@lru_cache(maxsize=1)
def _median_db(curve: Curve) -> float:
    return float(np.median(curve.values_db))


def _check_origin(dry: DryRun, calibration: Table) -> None:
    origin = calibration.origin
    if origin is None or origin.pending:
        return
    if where := from_elsewhere(calibration, dry.bench):
        raise InputError(f"it is {where}. Calibrate this one.")
    if dry.today > months_later(origin.day, _CALIBRATION_MONTHS):
        dry.warn(f"The field calibration of {origin.day} is over a year old.")

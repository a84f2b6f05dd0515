"""The forward power for a field, from a calibration or a lab's table, and whether that holds."""

import math
from functools import lru_cache
from typing import Annotated, Any

import numpy as np
from pydantic import PlainValidator, ValidationInfo

from gtemlab.config.curve import Curve
from gtemlab.config.dates import months_later
from gtemlab.config.errors import InputError
from gtemlab.config.fields import parse_curve
from gtemlab.config.frequencies import parse_frequency
from gtemlab.config.units import POWER, parse_quantity, show_hz, show_power
from gtemlab.instruments.ratings import power_for_field_dbm
from gtemlab.methods.common.drive import (
    preview_calibration,
)
from gtemlab.methods.common.level_loop import TOLERANCE_DB
from gtemlab.methods.dry import DryRun
from gtemlab.methods.readings import from_elsewhere
from gtemlab.physics.cell import field_dbv_m
from gtemlab.runs.table import Table
from gtemlab.stops import Refusal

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


@lru_cache(maxsize=1)
def power_for_1_v_m(
    calibration: Table | None, power_table: Curve | None, table_field_v_m: float | None
) -> Curve:
    """The forward power for 1 V/m."""
    if power_table and table_field_v_m:
        return Curve(power_table.frequency_hz, power_table.values_db - field_dbv_m(table_field_v_m))
    assert calibration
    power_dbm = calibration["forward_dbm"] - field_dbv_m(calibration["field_v_m"])
    return Curve(calibration["frequency_hz"], power_dbm)


def linearity(
    calibration: Table, frequency_hz: float, field_v_m: float, headroom_db: float
) -> tuple[bool, bool]:
    """Whether the calibration shows this peak to be clean, and whether it shows it saturated."""
    at_hz = calibration["frequency_hz"]
    above = int(np.searchsorted(at_hz, frequency_hz * (1 - 1e-9)))
    rows = slice(above if math.isclose(at_hz[above], frequency_hz) else above - 1, above + 1)
    peak_dbv_m = 20 * math.log10(field_v_m) + headroom_db
    tried_dbv_m = field_dbv_m(calibration["peak_v_m"][rows].min())
    saturated, reached = calibration["saturated"][rows].any(), calibration["reached"][rows].all()
    # Where saturation sets in is not known, so only a peak well under the one tried is let by.
    clipped = bool(saturated and peak_dbv_m > tried_dbv_m - 3)
    if not calibration["metered"][0] and (not reached or (saturated and not clipped)):
        raise Refusal(
            f"The calibration failed near {show_hz(frequency_hz)}, and with no power meter it "
            "cannot be scaled there. Calibrate at a lower field."
        )
    return bool(not saturated and peak_dbv_m <= tried_dbv_m + TOLERANCE_DB), clipped


def preview_source(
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
        _check_same_gains(dry, calibration, frequency_hz)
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


def _check_same_gains(dry: DryRun, calibration: Table, frequency_hz: float) -> None:
    """A computed power is only the generator's level, under the gains that the bench then gave."""
    if "metered" not in calibration or calibration["metered"][0]:
        return
    gain = Curve(calibration["frequency_hz"], calibration["forward_dbm"] - calibration["level_dbm"])
    off_db = abs(float(gain.held(frequency_hz)) - dry.chain(frequency_hz).gain_db)
    if dry.bench.has("power_meter") or off_db > TOLERANCE_DB:
        raise InputError(
            "it was made with no power meter, so it holds only for a bench with none, and with "
            "the same gains. Calibrate on this one."
        )


def _check_origin(dry: DryRun, calibration: Table) -> None:
    origin = calibration.origin
    if origin is None or origin.pending:
        return
    if where := from_elsewhere(calibration, dry.bench):
        raise InputError(f"it is {where}. Calibrate this one.")
    if dry.today > months_later(origin.day, _CALIBRATION_MONTHS):
        dry.warn(f"The field calibration of {origin.day} is over a year old.")

"""Whether the cell is fit for a plan: large enough for the device, and checked in time."""

import math

from gtemlab.config.cell import VERIFIED_MONTHS, Cell
from gtemlab.config.dates import months_later
from gtemlab.methods.dry import DryRun

# The manual's test volumes, as shares of the septum height at the device.
_EMISSIONS_SHARE, _IMMUNITY_SHARE = 2 / 3, 1 / 2


def cell_warnings(dry: DryRun) -> list[str]:
    """For a plan that has been walked to its end."""
    cell = dry.bench.cell
    if cell is None:
        return []
    warnings = []
    # A field that is calibrated with no device in it is meant for one later.
    driven = dry.device_exposed if dry.device_placed else dry.highest_dbm > -math.inf
    if dry.dut.size_m and dry.dut.size_m > (most_m := _largest_device_m(cell, driven)):
        use = "a test in its field" if driven else "emissions"
        warnings.append(
            f"The device, at {dry.dut.size_m:g} m, is too large for the cell, "
            f"which takes {most_m:.3g} m for {use}."
        )
    if cell.verified and (due := months_later(cell.verified, VERIFIED_MONTHS)) < dry.today:
        warnings.append(
            f"The cell's verification was due on {due}. Run cell-vswr, "
            'then put its day in the bench as "verified".'
        )
    return warnings


def _largest_device_m(cell: Cell, driven: bool) -> float:
    size_m, share = (
        (cell.immunity_size_m, _IMMUNITY_SHARE)
        if driven
        else (cell.emissions_size_m, _EMISSIONS_SHARE)
    )
    return min(size_m or math.inf, share * cell.septum_height_m)

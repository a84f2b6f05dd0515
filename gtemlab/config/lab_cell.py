"""The truth of a simulated GTEM cell and its amplifier."""

from pydantic import Field

from gtemlab.config.curve import Curve
from gtemlab.config.fields import DbCurve, Number, Power, Tolerance
from gtemlab.config.model import Model


class CellTruth(Model):
    field_error: DbCurve = Curve.constant(0.0)  # the true field over voltage / septum height
    spots: dict[str, DbCurve] = Field(default_factory=dict)  # a probe position over the centre
    ripple_db: Tolerance = 0.6  # not in an ideal lab
    spread_db: Tolerance = 2.0  # between positions; not in an ideal lab
    vswr: Number = 1.2  # not in an ideal lab
    amplifier_saturation_dbm: Power | None = None

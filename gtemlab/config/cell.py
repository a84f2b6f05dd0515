"""The GTEM cell of a bench."""

from gtemlab.config.fields import Length, Power
from gtemlab.config.instrument import Asset


class Cell(Asset):
    septum_height_m: Length  # at the device, which is less than the cell's greatest
    rating_dbm: Power
    width_m: Length | None = None  # at the device
    gap_m: Length | None = None  # between the septum and a side wall, at the device

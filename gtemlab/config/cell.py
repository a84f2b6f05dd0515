"""The GTEM cell of a bench."""

from gtemlab.config.fields import Length, Power, Span
from gtemlab.config.instrument import Asset


class Cell(Asset):
    septum_height_m: Length  # at the device, which is less than the cell's greatest
    rating_dbm: Power
    frequency: Span | None = None

"""The reverberation chamber of a bench."""

from gtemlab.config.fields import Power
from gtemlab.config.instrument import Asset


class Chamber(Asset):
    rating_dbm: Power  # of its transmitting antenna

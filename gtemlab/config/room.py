"""The anechoic room or open site of a bench."""

from gtemlab.config.fields import Power
from gtemlab.config.instrument import Asset


class Room(Asset):
    rating_dbm: Power = 30.0  # of a transmitting antenna

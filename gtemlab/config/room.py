"""The fully anechoic room of a bench."""

from gtemlab.config.fields import DbCurve, Length, Power
from gtemlab.config.instrument import Asset


class Antenna(Asset):
    factor: DbCurve  # the free-space antenna factor, in dB over 1/m


class Room(Asset):
    distance_m: Length  # from the turntable's axis to the antenna
    height_m: Length  # of the device's centre, as the mast reads it
    antenna: Antenna  # on the mast
    transmit_antenna: Antenna | None = None  # for the site attenuation
    rating_dbm: Power = 30.0  # of a transmitting antenna

"""Shielding effectiveness in a GTEM cell, by ANSI/SCTE 48-1 2021, with its printed constants."""

from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

Values = TypeVar("Values", float, NDArray[np.float64])


def field_from_power_dbv_m(input_dbm: Values, septum_height_m: float) -> Values:
    """A.1, equation 9."""
    return input_dbm - 13 - 20 * float(np.log10(septum_height_m))


def power_from_field_dbm(field_dbv_m: Values, septum_height_m: float) -> Values:
    """A.1, equation 9, solved for the power."""
    return field_dbv_m + 13 + 20 * float(np.log10(septum_height_m))


def method1_gain_db(
    received_dbm: Values, frequency_hz: Values, input_dbm: Values, septum_height_m: float
) -> Values:
    """Gr of 8.11: the device's gain as a receiving antenna. `received_dbm` is Pm − K."""
    height_db = 20 * float(np.log10(septum_height_m))
    return received_dbm - 30 + _db_mhz(frequency_hz) - input_dbm + height_db


def method2_gain_db(received_dbm: Values, frequency_hz: Values, field_dbv_m: Values) -> Values:
    """Gr of 9.12."""
    return received_dbm - 42.8 + _db_mhz(frequency_hz) - field_dbv_m


def _db_mhz(frequency_hz: Values) -> Values:
    level_db: Values = 20 * np.log10(frequency_hz / 1e6)
    return level_db

"""A GTEM cell: a 50 Ω line whose voltage stands across the septum height."""

import math

import numpy as np
from numpy.typing import ArrayLike, NDArray

from gtemlab.config.curve import Floats
from gtemlab.sim.enclosures.base import FREE_SPACE_OHM, LIGHT_M_S, LINE_OHM, Enclosure
from gtemlab.sim.world import World, ratio

_CROSS_POLAR_DB = -22.0
_ROUND_TRIP_S = 30e-9


class Gtem(Enclosure):
    def vertical_v_m(self, frequency_hz: ArrayLike, power_w: float, spot: str = "centre") -> Floats:
        world, truth = self.world, self.world.lab.cell
        error_db = truth.field_error.held(frequency_hz)
        error_db = error_db + world.ripple_db("cell", frequency_hz, truth.ripple_db)
        if spot != "centre":
            error_db = error_db + world.ripple_db(spot, frequency_hz, truth.spread_db)
        if spot in truth.spots:
            error_db = error_db + truth.spots[spot].held(frequency_hz)
        ideal_v_m = math.sqrt(power_w * LINE_OHM) / world.bench.gtem().septum_height_m
        return ideal_v_m * np.sqrt(ratio(error_db))

    def probe_field_v_m(self, frequency_hz: float, power_w: float) -> Floats:
        world = self.world
        if "probe" not in world.place:
            return np.zeros(3)
        vertical_v_m = float(self.vertical_v_m(frequency_hz, power_w, str(world.place["probe"])))
        if world.lab.ideal:
            return np.array([0.0, vertical_v_m, 0.0])
        x_db, z_db = (_CROSS_POLAR_DB + world.ripple_db(axis, frequency_hz, 4.0) for axis in "xz")
        return vertical_v_m * np.sqrt(ratio(np.array([x_db, 0.0, z_db])))

    def coupling(self, frequency_hz: Floats, time_s: Floats) -> Floats:
        """The device is a poor antenna: power density times effective area."""
        world, dut = self.world, self.world.lab.dut
        if "device" not in world.place or world.port is None:
            return np.zeros(frequency_hz.shape)
        better_db = dut.axes_db.get(world.orientation or "", 0.0) + dut.ports_db.get(
            world.port, 0.0
        )
        gain = ratio(-dut.shielding.held(frequency_hz) - better_db)
        area_m2 = gain * (LIGHT_M_S / frequency_hz) ** 2 / (4 * math.pi)
        density_w_m2 = self.vertical_v_m(frequency_hz, 1.0) ** 2 / FREE_SPACE_OHM
        return density_w_m2 * area_m2 * world.path_ratio("receive", frequency_hz)

    def reflection(self, frequency_hz: ArrayLike) -> NDArray[np.complex128]:
        vswr = 1.0 if self.world.lab.ideal else self.world.lab.cell.vswr
        phase = -2j * math.pi * _ROUND_TRIP_S * np.asarray(frequency_hz, dtype=float)
        return np.asarray((vswr - 1) / (vswr + 1) * np.exp(phase))


def build(world: World) -> Gtem:
    return Gtem(world)

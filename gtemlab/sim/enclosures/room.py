"""A fully anechoic room: free space, with a little that the walls send back."""

import math

import numpy as np
from numpy.typing import ArrayLike

from gtemlab.config.curve import Floats
from gtemlab.config.room import Room
from gtemlab.sim.enclosures.base import FREE_SPACE_OHM, LIGHT_M_S, LINE_OHM, Enclosure
from gtemlab.sim.enclosures.dipoles import UP
from gtemlab.sim.world import World, ratio

_CROSS_POLAR_DB = -25.0
_SPOTS = {"front": (0, 1), "back": (0, -1), "left": (-1, 0), "right": (1, 0)}  # along X and Z


class AnechoicRoom(Enclosure):
    def __init__(self, world: World, room: Room) -> None:
        super().__init__(world)
        self._room = room

    def dipoles_w(self, frequency_hz: float, electric: Floats, magnetic: Floats) -> float:
        """At the antenna's port, from moments P and kM over the turntable's axis."""
        sight_m = self._antenna_m()
        distance_m = float(np.linalg.norm(sight_m))
        sense = np.cross(UP, sight_m)  # level, and across the line of sight
        if self._polarisation() == "vertical":
            sense = np.cross(sight_m, sense)
        sense /= np.linalg.norm(sense)
        square = (sense @ electric) ** 2 + (sense @ np.cross(magnetic, sight_m / distance_m)) ** 2
        per_moment = FREE_SPACE_OHM * frequency_hz / (2 * LIGHT_M_S * distance_m)
        return float(self._received_w(frequency_hz, per_moment**2 * square, "centre"))

    def coupling(self, frequency_hz: Floats, time_s: Floats) -> Floats:
        world, transmitter = self.world, self._room.transmit_antenna
        path = world.path_ratio(world.connect.get("receive", "emissions"), frequency_hz)
        if world.connect.get("antenna_cables") == "to each other":
            return path
        placed = world.place.get("transmit_antenna")
        if transmitter is None or not isinstance(placed, dict):
            return np.zeros(frequency_hz.shape)
        x, z = np.multiply(_SPOTS.get(placed.get("spot", ""), (0, 0)), placed.get("offset", 0.0))
        distance_m = np.linalg.norm(self._antenna_m() - [x, 0.0, z])
        area_m2 = FREE_SPACE_OHM / LINE_OHM / ratio(transmitter.factor.held(frequency_hz))
        gain = 4 * math.pi * area_m2 * (frequency_hz / LIGHT_M_S) ** 2
        if placed.get("polarisation") != self._polarisation():
            gain = gain * ratio(_CROSS_POLAR_DB)
        square_v2_m2 = FREE_SPACE_OHM * gain / (4 * math.pi * distance_m**2)
        return self._received_w(frequency_hz, square_v2_m2, placed.get("spot", "")) * path

    def _received_w(self, frequency_hz: ArrayLike, square_v2_m2: ArrayLike, spot: str) -> Floats:
        world, truth = self.world, self.world.lab.room
        walls_db = world.ripple_db(f"{spot} {self._polarisation()}", frequency_hz, truth.ripple_db)
        gain_db = walls_db + truth.field_error.held(frequency_hz)
        gain_db = gain_db - self._room.antenna.factor.held(frequency_hz)
        return np.asarray(np.multiply(square_v2_m2, ratio(gain_db)) / LINE_OHM)

    def _antenna_m(self) -> Floats:
        """From the device's centre."""
        mast = self.world.models.get("mast")
        rise_m = mast.read("height_m") - self._room.height_m if mast else 0.0
        return np.array([0.0, rise_m, self._room.distance_m])

    def _polarisation(self) -> str:
        mast = self.world.models.get("mast")
        return str(mast.read("polarisation")) if mast else "horizontal"


def build(world: World) -> AnechoicRoom:
    assert world.bench.room
    return AnechoicRoom(world, world.bench.room)

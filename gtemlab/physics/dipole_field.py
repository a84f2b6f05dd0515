"""The far field of six dipole moments on a site, with turntable and height scans."""

import math

import numpy as np
from numpy.typing import NDArray

from gtemlab.physics.sites import Floats, Site, wavenumber

AZIMUTHS_DEG = np.arange(0.0, 360, 3)  # from the device's z axis towards its x axis
_PHASE_STEP = 0.12  # between two antenna heights, in radians
_HEIGHT_STEP_M = 0.02
_DEEPEST_NULL = 1e-3  # of the field: no cell resolves more, and a true null has no level in dB


def patterns_dbuv_m(frequency_hz: float, moments: Floats, site: Site) -> tuple[Floats, Floats]:
    """The horizontal and the vertical field at each azimuth, each at its best antenna height.

    `moments` has a set in each row, and the worst of them counts.
    """
    k = float(wavenumber(frequency_hz))
    horizontal, vertical = _couplings(k, site)
    azimuth = np.radians(AZIMUTHS_DEG)
    along, across = (
        np.array([np.sin(azimuth), np.cos(azimuth)]),
        np.array([np.cos(azimuth), -np.sin(azimuth)]),
    )
    squares = np.zeros((2, azimuth.size))
    for row in moments:
        p, m = row[[0, 2]], row[[3, 5]]
        seen = np.array(
            [
                [p @ across, np.full(azimuth.size, row[4]), m @ along],
                [np.full(azimuth.size, row[1]), p @ along, m @ across],
            ]
        )
        for side, coupling in enumerate((horizontal, vertical)):
            power = (coupling.real @ seen[side]) ** 2 + (coupling.imag @ seen[side]) ** 2
            squares[side] = np.maximum(squares[side], power.max(axis=0))
    squares = np.maximum(squares, squares.max() * _DEEPEST_NULL**2)
    levels = 10 * np.log10(squares) + 20 * math.log10(30 * k) + 120
    return levels[0], levels[1]


def strongest_dbuv_m(frequency_hz: float, moments: Floats, distance_m: float) -> float:
    """In free space: the most that an antenna finds, in any direction and polarisation."""
    total = np.sum(moments**2, axis=1)
    parallel = np.sum(moments[:, :3] * moments[:, 3:], axis=1)
    square = np.max(total + np.sqrt(np.maximum(total**2 - 4 * parallel**2, 0))) / 2
    return 20 * math.log10(30 * wavenumber(frequency_hz) * math.sqrt(square) / distance_m) + 120


def _couplings(k: float, site: Site) -> tuple[NDArray[np.complex128], NDArray[np.complex128]]:
    """For each antenna height, what three components of the moments add to the field.

    E = 30k·exp(−jkr)/r · (−j·P⊥ + kM × r̂), for the device and for its image in the ground plane.
    Horizontal takes P across the line of sight, My, and M along it; vertical the other three.
    """
    if site.ground_plane:
        heights_m = _heights_m(k, site)
        rays = [(1, heights_m - site.eut_height_m), (-1, heights_m + site.eut_height_m)]
    else:
        rays = [(1, np.zeros(1))]
    horizontal, vertical = [], []
    for image, rise_m in rays:
        length_m = np.hypot(site.distance_m, rise_m)
        wave, cos, sin = (
            np.exp(-1j * k * length_m) / length_m,
            site.distance_m / length_m,
            rise_m / length_m,
        )
        horizontal.append([-1j * image * wave, image * cos * wave, -sin * wave])
        vertical.append([-1j * cos**2 * wave, 1j * image * sin * cos * wave, -cos * wave])
    return np.sum(horizontal, axis=0).T, np.sum(vertical, axis=0).T


def _heights_m(k: float, site: Site) -> Floats:
    least_m, most_m = site.detour_m([site.lowest_m, site.highest_m])
    detours_m = np.arange(least_m, most_m, _PHASE_STEP / k)
    count = 2 + int((site.highest_m - site.lowest_m) / _HEIGHT_STEP_M)
    return np.append(site.height_m(detours_m), np.linspace(site.lowest_m, site.highest_m, count))

"""The truth of a simulated device's emissions, and of the room that it may stand in."""

from gtemlab.config.model import Model


class EmittingDut(Model):
    """Its keys go under a lab's `dut`."""


class EmissionsLab(Model):
    """Its keys go at the top of a lab."""

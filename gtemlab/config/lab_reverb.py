"""The truth of a simulated reverberation chamber and the device in it."""

from gtemlab.config.model import Model


class ScreenedDut(Model):
    """Its keys go under a lab's `dut`."""


class ReverbLab(Model):
    """Its keys go at the top of a lab."""

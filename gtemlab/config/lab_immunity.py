"""The truth of a simulated device's immunity."""

from gtemlab.config.model import Model


class SusceptibleDut(Model):
    """Its keys go under a lab's `dut`."""

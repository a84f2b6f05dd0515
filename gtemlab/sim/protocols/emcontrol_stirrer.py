"""An EMControl card that turns a paddle."""

from gtemlab.sim.protocols.emcontrol import EmControl
from gtemlab.sim.protocols.ets_stirrer import EtsStirrer


class EmControlStirrer(EmControl, EtsStirrer):
    pass


PROTOCOL = EmControlStirrer

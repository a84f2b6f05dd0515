"""An RF switch. Port 0 is open."""

from typing import Any, ClassVar

from gtemlab.sim.models.base import Model


class Switch(Model):
    PRESET: ClassVar[dict[str, Any]] = {"port": 0}


MODEL = Switch

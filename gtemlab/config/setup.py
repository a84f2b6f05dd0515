"""How the set-up must be, as the `place`, `orient` and `connect` steps state it."""

from dataclasses import dataclass, field
from typing import Any


@dataclass(frozen=True)
class Setup:
    place: dict[str, Any] = field(default_factory=dict)  # all that is inside, and where
    orient: str | dict[str, float] | None = None  # a name, or an angle for each axis
    connect: dict[str, Any] = field(default_factory=dict)  # `port`, `through`, `source`…

    def __bool__(self) -> bool:
        return bool(self.place or self.orient or self.connect)

    def as_data(self) -> dict[str, Any]:
        return {"place": self.place, "orient": self.orient, "connect": self.connect}

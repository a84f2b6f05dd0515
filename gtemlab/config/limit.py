"""An emission limit as a YAML file gives it: a line for each detector."""

from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from gtemlab.config.fields import Decibels, FieldStrength, Length, Span, listed
from gtemlab.config.model import Context, Model, validated

Detector = Literal["peak", "quasi-peak", "rms", "average"]  # each reads no less than the next
SiteKind = Literal["oats", "free-space"]


class Band(Span):
    # Two levels are those at its ends, joined straight over log frequency.
    level_v_m: Annotated[
        list[FieldStrength], BeforeValidator(listed), Field(min_length=1, max_length=2)
    ]

    @model_validator(mode="after")
    def _has_width(self) -> Self:
        if self.from_hz == self.to_hz:
            raise ValueError("the band has no width. Give it two different ends.")
        return self


class WrittenLine(Model):
    detector: Detector
    distance_m: Length
    site: SiteKind = "oats"
    # What the standard adds at other distances. At all the rest, the field goes as 1/r.
    other_distances: dict[Length, Decibels] = Field(default_factory=dict)
    bands: Annotated[list[Band], Field(min_length=1)]


class WrittenLimit(Model):
    title: str
    lines: Annotated[list[WrittenLine], Field(min_length=1)]


def load_limit(name: str, context: Context) -> WrittenLimit:
    return validated(WrittenLimit, context.library.load("limit", name), context)

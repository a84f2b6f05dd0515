"""The operator's socket: a JSON object in, a JSON object out."""

import json

from gtemlab.sim.models.operator import Operator
from gtemlab.sim.protocols.base import Protocol


class JsonLines(Protocol):
    def answer(self, text: str) -> str:
        if text == "*IDN?":
            return self.identity
        assert isinstance(self.model, Operator)
        try:
            return json.dumps(self.model.serve(json.loads(text)))
        except (AttributeError, KeyError, ValueError):
            return json.dumps({"state": "unreadable"})


PROTOCOL = JsonLines

"""The `report` section of a plan: what the report says beyond the results."""

from gtemlab.config.model import Model


class ReportOptions(Model):
    laboratory: str | None = None

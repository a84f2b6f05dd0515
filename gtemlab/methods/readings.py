"""What an evaluation is given."""

from dataclasses import dataclass
from datetime import date

from gtemlab.config.bench import Bench
from gtemlab.config.errors import InputError, quoted
from gtemlab.runs.table import Table


class Unrecorded(InputError):
    def __init__(self, table: str) -> None:
        super().__init__(f'nothing was recorded as {quoted(table)}. Add "record: {table}".')
        self.table = table


@dataclass(frozen=True)
class Readings:
    tables: dict[str, Table]  # all that the test recorded
    bench: Bench
    day: date  # on which it was measured

    def table(self, name: str, *columns: str) -> Table:
        """A table that must have rows, and these columns."""
        table = self.tables.get(name)
        if not table:
            raise Unrecorded(name)
        for column in columns:
            if column not in table:
                raise InputError(
                    f"table {name} has no column {column}. Check the steps that fill it."
                )
        return table


def enclosure_name(bench: Bench) -> str:
    """What tells one cell or chamber from another."""
    enclosure = bench.enclosure
    return " ".join(filter(None, (enclosure.model, enclosure.serial))) if enclosure else ""

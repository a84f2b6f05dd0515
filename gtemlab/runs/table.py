"""Tables of readings and results. A column's name ends in its unit."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date
from typing import Any

import numpy as np
from numpy.typing import NDArray

# What a step records: one row of scalars, or many rows where some values are lists.
Record = dict[str, Any]


@dataclass(frozen=True)
class Origin:
    """Where a table that an earlier test made comes from."""

    label: str
    day: date
    simulated: bool = False
    cell: str = ""  # the model and serial number of the cell or chamber
    pending: bool = False  # while a plan is only being checked, it is not measured yet
    septum_height_m: float | None = None  # in a cell: where along it this was measured


class Table:
    estimated = False  # while a plan is only being checked: its rows lack most of their columns

    def __init__(self, columns: Mapping[str, Any] | None = None, origin: Origin | None = None):
        self.origin = origin
        self._records: list[Record] = []
        self._length = 0
        self._columns: dict[str, NDArray[Any]] | None = None
        self._by_frequency: dict[float, list[Record]] = {}
        self._indexed = 0
        if columns:
            self.append(dict(columns))

    def append(self, record: Record) -> None:
        if count := _row_count(record):
            self._records.append(record)
            self._length += count
            self._columns = None
        elif not self._records:
            self._columns = {name: np.asarray(values) for name, values in record.items()}

    def extend(self, records: list[Record]) -> None:
        """Like `append` for each, but held as columns, in a tenth of the memory."""
        packed = Table()
        for record in records[:-1]:
            packed.append(record)
        if packed:
            given = {name for r in packed._records for name, v in r.items() if v is not None}
            self.append({n: values if n in given else None for n, values in packed.columns.items()})
        for record in records[-1:]:  # `last` gives it back as it came
            self.append(record)

    def __len__(self) -> int:
        return self._length

    def __contains__(self, name: str) -> bool:
        return name in self.columns

    def __getitem__(self, name: str) -> NDArray[Any]:
        return self.columns[name]

    def __str__(self) -> str:
        return self.origin.label if self.origin else f"{len(self)} rows"

    @property
    def columns(self) -> dict[str, NDArray[Any]]:
        if self._columns is None:
            names = dict.fromkeys(name for record in self._records for name in record)
            counts = [_row_count(record) for record in self._records]
            self._columns = {name: _column(name, self._records, counts) for name in names}
        return self._columns

    def rows(self) -> Iterator[Record]:
        for values in zip(*(column.tolist() for column in self.columns.values()), strict=True):
            yield dict(zip(self.columns, values, strict=True))

    def last(self) -> Record | None:
        if not self._records:
            return None
        return {name: v[-1] if _is_many(v) else v for name, v in self._records[-1].items()}

    def rows_at(self, frequency_hz: float) -> list[Record]:
        """The rows at exactly this frequency, the latest last."""
        for record in self._records[self._indexed :]:
            for row in Table(record).rows() if any(map(_is_many, record.values())) else [record]:
                self._by_frequency.setdefault(row.get("frequency_hz", 0.0), []).append(row)
        self._indexed = len(self._records)
        return self._by_frequency.get(frequency_hz, [])

    def row_at(self, frequency_hz: float) -> Record | None:
        return next(reversed(self.rows_at(frequency_hz)), None)

    def take(self, which: NDArray[Any]) -> "Table":
        """The rows that a mask or a list of indices picks."""
        return Table({name: column[which] for name, column in self.columns.items()}, self.origin)

    def by_frequency(self) -> "Table":
        """In rising frequency, with the latest row of each."""
        latest_first = self["frequency_hz"][::-1]
        return self.take(len(self) - 1 - np.unique(latest_first, return_index=True)[1])

    def where(self, **equal: object) -> "Table":
        if not len(self):
            return self
        return self.take(np.all([self[name] == value for name, value in equal.items()], axis=0))

    def as_lists(self) -> dict[str, list[Any]]:
        return {name: column.tolist() for name, column in self.columns.items()}


def _is_many(value: object) -> bool:
    return isinstance(value, list | np.ndarray)


def _row_count(record: Record) -> int:
    return next((len(value) for value in record.values() if _is_many(value)), 1)


def _column(name: str, records: list[Record], counts: list[int]) -> NDArray[Any]:
    values: list[Any] = [record.get(name) for record in records]
    sample = next((v[0] if _is_many(v) else v for v in values if v is not None), math.nan)
    blank = (
        "" if isinstance(sample, str) else False if np.asarray(sample).dtype == bool else math.nan
    )
    values = [blank if value is None else value for value in values]
    if not any(map(_is_many, values)):
        return np.repeat(np.array(values), counts)
    return np.concatenate([np.broadcast_to(v, n) for v, n in zip(values, counts, strict=True)])

"""The final readings of a test: as levels to judge, and as the report lists them."""

from dataclasses import replace

import numpy as np

from gtemlab.config.bench import Bench
from gtemlab.config.curve import Floats
from gtemlab.config.errors import InputError
from gtemlab.methods.emissions.levels import CLEAR_DB, Levels
from gtemlab.methods.emissions.peaks import reading_column
from gtemlab.methods.emissions.survey import Indices, Survey
from gtemlab.methods.emissions.terms import PATH
from gtemlab.methods.verdicts import Flags
from gtemlab.physics.emissions import DBM_IN_DBUV
from gtemlab.runs.results import Column, View
from gtemlab.runs.table import Table

_DETECTORS = ("peak", "quasi-peak", "rms", "average")
_FOUND_WITHIN = 0.02  # of the bandwidth: how well a signal's frequency is known
_CHANGED_DB = 4.0  # a scan alone may read 1.5 dB low between its points
_COLUMNS = [
    Column("frequency_hz", "Frequency"),
    Column("position", "Position"),
    Column("station", "Station"),
    Column("polarisation", "Polarisation"),
    Column("lift_deg", "Lift"),
    Column("turntable_deg", "Turntable"),
    Column("rise_m", "Antenna's rise"),
    *(Column(reading_column(detector), detector.capitalize()) for detector in _DETECTORS),
    Column("path_gain_db", "Path gain"),
    Column("antenna_factor_db_m", "Antenna factor"),
]
_NOTE = (
    "As the analyzer read them. The port voltage in dBµV is the reading + 107 − the path's gain."
)


class Finals:
    """The table `finals`, with a column of positions for each signal that was measured again."""

    def __init__(self, table: Table, positions: int, survey: Survey, bench: Bench) -> None:
        self._table = table or Table(
            dict.fromkeys(("scan_hz", "frequency_hz", "bandwidth_hz", "peak_dbm"), np.empty(0))
        )
        table, self._bench = self._table, bench
        scan_hz, counts = np.unique(table["scan_hz"], return_counts=True)
        if (counts != positions).any():
            raise InputError(f"each peak needs {positions} final readings. Check their loop.")
        # Positions are in the order of their station or polarisation, else as they were measured.
        named = [table[name] for name in ("station", "polarisation") if name in table]
        self._rows = np.lexsort((*named, table["scan_hz"])).reshape(-1, positions).T
        position = np.argmax(table["peak_dbm"][self._rows], axis=0)
        self._strongest = self._rows[position, np.arange(scan_hz.size)]
        found_hz = table["frequency_hz"][self._strongest]
        self._frequency_hz: Floats = np.clip(found_hz, *survey.frequency_hz[[0, -1]])
        self._gain_db = bench.path(PATH).gains_db(self._frequency_hz)
        self.signals: Indices = survey.signals.owner[np.searchsorted(survey.frequency_hz, scan_hz)]

    def levels(self, scanned: Levels) -> Levels:
        """`scanned` has all signals, and tells their background."""
        table = self._table
        return replace(
            scanned.take(self.signals),
            frequency_hz=self._frequency_hz,
            port_dbuv={
                detector: table[reading_column(detector)][self._rows] + DBM_IN_DBUV - self._gain_db
                for detector in _DETECTORS
                if reading_column(detector) in table
            },
            within_hz=_FOUND_WITHIN * table["bandwidth_hz"][self._strongest],
        )

    def changed(self, again: Levels, scanned: Levels, labels: Table) -> Flags:
        """Whether a signal is no longer as it was in a position, as when its frequency drifts."""
        scans = labels["position"].tolist() if "position" in labels else []
        own = self._table["position"][self._rows] if "position" in self._table else np.empty((0, 0))
        if not own.size or sorted(own[:, 0]) != sorted(scans):
            return np.zeros(self.signals.size, bool)
        then_dbuv = scanned.port_dbuv["peak"][[scans.index(name) for name in own[:, 0]]]
        both_dbuv = np.array([then_dbuv[:, self.signals], again.port_dbuv["peak"]])
        higher_dbuv = both_dbuv.max(axis=0)
        matters = (
            higher_dbuv
            > np.maximum(higher_dbuv.max(axis=0), again.noise_dbuv + 3 * CLEAR_DB) - CLEAR_DB
        )
        return np.asarray((matters & (np.ptp(both_dbuv, axis=0) > _CHANGED_DB)).any(axis=0))

    def listed(self, name: str) -> tuple[Table, View]:
        """Each reading under its signal's frequency, with what was applied to it."""
        applied = {"frequency_hz": self._frequency_hz, "path_gain_db": self._gain_db}
        if room := self._bench.room:
            applied["antenna_factor_db_m"] = room.antenna.factor.over(self._frequency_hz)
        columns = self._table.take(self._rows.T.ravel()).columns
        columns |= {key: np.repeat(values, len(self._rows)) for key, values in applied.items()}
        shown = [column for column in _COLUMNS if column.name in columns]
        table = Table({column.name: columns[column.name] for column in shown})
        return table, View("Final readings", name, shown, _NOTE)

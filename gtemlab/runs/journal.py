"""The run's one record: an SQLite file in which a reading and its done mark are one row."""

import json
import sqlite3
import threading
from collections.abc import Iterator
from contextlib import closing, suppress
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from typing import Any, Self

from gtemlab.config.errors import InputError, Place
from gtemlab.runs.table import Record, Table

FORMAT = 1
SYNC_INTERVAL_S = 0.5
_PAGE = 2000
# Each commit writes a whole page to the log, so a small page makes it cheaper.
_SCHEMA = f"""
PRAGMA page_size = 1024;
BEGIN;
CREATE TABLE meta (key TEXT PRIMARY KEY, value TEXT NOT NULL);
CREATE TABLE steps (
    id INTEGER PRIMARY KEY, test INTEGER NOT NULL, address TEXT NOT NULL,
    bench_s REAL NOT NULL, name TEXT, record TEXT);
CREATE TABLE withdrawn AS SELECT * FROM steps;
CREATE TABLE events (
    id INTEGER PRIMARY KEY, time TEXT NOT NULL, test INTEGER,
    kind TEXT NOT NULL, text TEXT NOT NULL);
PRAGMA user_version = {FORMAT};
"""
_encode = json.JSONEncoder(separators=(",", ":"), default=lambda value: value.tolist()).encode


@dataclass(frozen=True)
class Event:
    time: datetime
    test: int | None
    kind: str  # retry, overload, fault, stop, pause, resume, notice, unsafe, verdict
    text: str


def now() -> datetime:
    return datetime.now().astimezone().replace(microsecond=0)


class Journal:
    def __init__(self, path: Path) -> None:
        self._path = path
        self._db = sqlite3.connect(path, isolation_level=None, timeout=10)
        self._closing = threading.Event()
        self._syncer: threading.Thread | None = None

    @classmethod
    def create(cls, path: Path, meta: dict[str, Any]) -> None:
        """Write it under another name first, so that a journal that exists is whole."""
        draft = path.with_suffix(".new")
        with closing(cls(draft)) as journal:
            journal._db.executescript(_SCHEMA)
            for key, value in meta.items():
                journal.put(key, value)
            journal._db.execute("COMMIT")
        draft.replace(path)

    @classmethod
    def open(cls, path: Path) -> Self:
        try:
            journal = cls(path)
            version = journal._db.execute("PRAGMA user_version").fetchone()[0]
            journal.get("order")
        except sqlite3.Error as error:
            message = f"this journal cannot be read ({error}). Restore it from a copy."
            raise InputError(message, Place(path)) from None
        if version > FORMAT:
            journal.close()
            message = f"this run has format {version}, from a newer gtemlab. Upgrade to open it."
            raise InputError(message, Place(path))
        return journal

    def start_recording(self) -> None:
        """From here a commit survives a killed process at once, and a power cut within a second."""
        self._db.execute("PRAGMA journal_mode = WAL")
        self._db.execute("PRAGMA synchronous = NORMAL")
        # The thread below does the checkpoints. This only bounds the log if it never catches up.
        self._db.execute("PRAGMA wal_autocheckpoint = 10000")
        self._syncer = threading.Thread(target=self._sync, name="journal-sync", daemon=True)
        self._syncer.start()

    def _sync(self) -> None:
        # A checkpoint flushes the log to the disk; doing it here keeps that wait out of the steps.
        with closing(sqlite3.connect(self._path, isolation_level=None)) as db:
            while not self._closing.wait(SYNC_INTERVAL_S):
                with suppress(sqlite3.Error):
                    db.execute("PRAGMA wal_checkpoint(PASSIVE)")

    def close(self) -> None:
        if self._syncer:
            self._closing.set()
            self._syncer.join()
            with suppress(sqlite3.Error):  # one file again, which opens from a read-only archive
                self._db.execute("PRAGMA busy_timeout = 0")
                self._db.execute("PRAGMA journal_mode = DELETE")
        self._db.close()

    def get(self, key: str, default: Any = None) -> Any:
        row = self._db.execute("SELECT value FROM meta WHERE key = ?", (key,)).fetchone()
        return json.loads(row[0]) if row else default

    def put(self, key: str, value: Any) -> None:
        self._db.execute("INSERT OR REPLACE INTO meta VALUES (?, ?)", (key, _encode(value)))

    def record(
        self, test: int, address: str, bench_s: float, name: str | None, record: Record | None
    ) -> int:
        text = _encode(record) if name and record else None
        row = (test, address, bench_s, name, text)
        return self._db.execute("INSERT INTO steps VALUES (NULL,?,?,?,?,?)", row).lastrowid or 0

    def withdraw(self, after: int) -> None:
        """Take later steps out of the results, to be measured again. Their readings are kept."""
        with self._db:
            self._db.execute("BEGIN")
            self._db.execute("INSERT INTO withdrawn SELECT * FROM steps WHERE id > ?", (after,))
            self._db.execute("DELETE FROM steps WHERE id > ?", (after,))

    def done_steps(self, test: int) -> Iterator[tuple[int, str]]:
        """The ids and addresses of a test's done steps, in order."""
        query = "SELECT id, address FROM steps WHERE id > ? AND test = ? ORDER BY id LIMIT ?"
        after = 0
        while page := self._db.execute(query, (after, test, _PAGE)).fetchall():
            yield from page
            after = page[-1][0]

    def records(self, test: int, name: str, after: int, through: int) -> Iterator[Record]:
        query = (
            "SELECT record FROM steps WHERE id > ? AND id <= ? AND test = ? AND name = ? "
            "AND record IS NOT NULL ORDER BY id"
        )
        return (
            json.loads(text) for (text,) in self._db.execute(query, (after, through, test, name))
        )

    def tables(self, test: int) -> dict[str, Table]:
        tables: dict[str, Table] = {}
        query = "SELECT name, record FROM steps WHERE test = ? AND record IS NOT NULL ORDER BY id"
        rows = self._db.execute(query, (test,))
        while page := rows.fetchmany(_PAGE):
            for name in dict.fromkeys(name for name, _ in page):
                texts = ",".join(text for other, text in page if other == name)
                tables.setdefault(name, Table()).extend(json.loads(f"[{texts}]"))
        return tables

    def last_step(self) -> tuple[int, int, str, float]:
        """The count of done steps, and the last one's test, address and bench time."""
        query = "SELECT id, test, address, bench_s FROM steps ORDER BY id DESC LIMIT 1"
        count, test, address, bench_s = self._db.execute(query).fetchone() or (0, 0, "", 0.0)
        return count, test, address, bench_s

    def bench_time_s(self) -> float:
        """Of all sittings so far. A killed one counts up to its last step."""
        return float(max(self.get("bench_time_s", 0.0), self.last_step()[3]))

    def note(self, kind: str, text: str, test: int | None = None) -> None:
        row = (now().isoformat(), test, kind, text.encode(errors="replace").decode())
        self._db.execute("INSERT INTO events VALUES (NULL,?,?,?,?)", row)

    def events(self) -> list[Event]:
        rows = self._db.execute("SELECT time, test, kind, text FROM events ORDER BY id")
        return [Event(datetime.fromisoformat(time), *rest) for time, *rest in rows]

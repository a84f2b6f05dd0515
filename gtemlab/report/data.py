"""`results.json` and a CSV for each table: what outside scripts read."""

import csv
import io
import json
import math
from collections.abc import Callable
from contextlib import suppress
from functools import cache, partial
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gtemlab.runs.journal import FORMAT
from gtemlab.runs.summary import JudgedRun, JudgedTest
from gtemlab.runs.table import Table
from gtemlab.version import VERSION

Maker = Callable[[], str | bytes]

EVENTS_FILE = "events.csv"
_BATCH = 50_000  # rows, so that a long table is never all in memory as Python objects
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def write_data(run: JudgedRun, folder: Path) -> None:
    for name, make in makers(run).items():
        write_whole(folder / name, make())


def makers(run: JudgedRun) -> dict[str, Maker]:
    """For each file's name, what makes its content."""
    found: dict[str, Maker] = {
        csv_name(test, name): partial(as_csv, table)
        for test in run.tests
        for name, table in test.outcome.tables.items()
    }
    if run.events:
        found[EVENTS_FILE] = partial(as_csv, events_table(run))
    return found | {"results.json": partial(as_json, run)}


def as_json(run: JudgedRun) -> str:
    summary = {
        "format": FORMAT,
        "verdict": run.verdict,
        "simulated": run.simulated,
        "partial": run.partial,
        "bench_time_s": round(run.bench_time_s, 3),
        "gtemlab": VERSION,
        "title": run.plan.title,
        "dut": {key: value for key, value in run.plan.dut if value is not None},
        "notices": run.all_notices,
        "tests": [_test_summary(test) for test in run.tests],
    }
    return json.dumps(summary, indent=2) + "\n"


def csv_name(test: JudgedTest, table: str) -> str:
    return f"{test.number}-{table}.csv"


def events_table(run: JudgedRun) -> Table:
    return Table(
        {
            "time": [event.time.isoformat() for event in run.events],
            "test": [event.test or math.nan for event in run.events],
            "kind": [event.kind for event in run.events],
            "text": np.array([event.text for event in run.events], dtype=object),
        }
    )


def as_csv(table: Table) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(map(_cell, table.columns))
    for start in range(0, len(table), _BATCH):
        columns = (_cells(column[start : start + _BATCH]) for column in table.columns.values())
        writer.writerows(zip(*columns, strict=True))
    return text.getvalue()


def write_whole(path: Path, content: str | bytes) -> None:
    """A reader sees the old file or the new one, never half of it."""
    draft = path.with_name(f".{path.name}.new")
    data = content.encode(errors="replace") if isinstance(content, str) else content
    try:
        draft.write_bytes(data)
        draft.replace(path)
    except OSError:
        with suppress(OSError):
            draft.unlink()
        raise


def _test_summary(test: JudgedTest) -> dict[str, Any]:
    margin, budget = test.outcome.margin, test.outcome.budget
    return {
        "procedure": test.procedure,
        "verdict": test.outcome.verdict,
        "summary": test.outcome.summary,
        "worst_margin_db": round(margin.margin_db, 3) if margin else None,
        "uncertainty_db": round(budget.expanded_db, 3) if budget else None,
        "tables": {name: csv_name(test, name) for name in test.outcome.tables},
    }


def _cells(values: NDArray[Any]) -> list[str]:
    if values.dtype.kind == "f" and (np.abs(values) < 1e4).all():  # the usual case, in one pass
        return [f"{value:.7g}" for value in values.tolist()]
    if values.dtype.kind in "bU":
        return list(map(cache(_cell), values.tolist()))
    return list(map(_cell, values.tolist()))


def _cell(value: object) -> str:
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, float):
        if math.isnan(value):
            return ""
        return f"{value:.15g}" if abs(value) >= 1e4 else f"{value:.7g}"
    if isinstance(value, str) and value.lstrip(" ").startswith(_FORMULA_STARTS):
        return f"'{value}"  # so that a spreadsheet shows it and does not run it
    return str(value)

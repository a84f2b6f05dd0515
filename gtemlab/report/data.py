"""`results.json` and a CSV for each table: what outside scripts read."""

import csv
import io
import json
import math
from pathlib import Path
from typing import Any

from gtemlab.runs.journal import FORMAT
from gtemlab.runs.summary import JudgedRun, JudgedTest
from gtemlab.runs.table import Table
from gtemlab.version import VERSION

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def write_data(run: JudgedRun, folder: Path) -> None:
    for test in run.tests:
        for name, table in test.outcome.tables.items():
            write_whole(folder / csv_name(test, name), as_csv(table))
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
    write_whole(folder / "results.json", json.dumps(summary, indent=2) + "\n")


def csv_name(test: JudgedTest, table: str) -> str:
    return f"{test.number}-{table}.csv"


def as_csv(table: Table) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(map(_cell, table.columns))
    columns = (map(_cell, column.tolist()) for column in table.columns.values())
    writer.writerows(zip(*columns, strict=True))
    return text.getvalue()


def write_whole(path: Path, content: str | bytes) -> None:
    """A reader sees the old file or the new one, never half of it."""
    draft = path.with_name(f".{path.name}.new")
    draft.write_bytes(content.encode(errors="replace") if isinstance(content, str) else content)
    draft.replace(path)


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

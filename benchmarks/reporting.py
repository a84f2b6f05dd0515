"""Times all outputs of a run as its table grows, against numpy.savetxt on the same numbers.

Run it from the checkout: python -m benchmarks.reporting
"""

import tempfile
import time
import tracemalloc
from collections.abc import Callable
from datetime import UTC, datetime
from functools import partial
from pathlib import Path

import numpy as np

from gtemlab.config.model import validated
from gtemlab.config.plan import Plan
from gtemlab.report.outputs import write_outputs
from gtemlab.runs.results import Column, Figure, Outcome, Series, Verdict, View
from gtemlab.runs.summary import JudgedRun, JudgedTest
from gtemlab.runs.table import Table

SIZES = (1_000, 10_000, 100_000, 1_000_000)


def _table(rows: int) -> Table:
    horizontal, vertical = np.random.default_rng(1).normal(25, 3, (2, rows))
    field = np.maximum(horizontal, vertical)
    return Table(
        {
            "frequency_hz": np.linspace(30e6, 1e9, rows),
            "horizontal_dbuv_m": horizontal,
            "vertical_dbuv_m": vertical,
            "field_dbuv_m": field,
            "limit_dbuv_m": 47.0,
            "margin_db": 47 - field,
        }
    )


def _run(table: Table) -> JudgedRun:
    series = [Series("field_dbuv_m", "Field"), Series("limit_dbuv_m", "Limit", "limit")]
    outcome = Outcome(
        Verdict.PASS,
        tables={"result": table},
        views=[View("Field", "result", [Column(name, name) for name in table.columns])],
        figures=[Figure("Field", "result", "Field (dBµV/m)", series)],
    )
    plan = validated(Plan, {"tests": ["scan"]})
    return JudgedRun(plan, [JudgedTest(1, "scan", "Scan", outcome)], datetime.now(UTC))


def _time_s(work: Callable[[], object]) -> float:
    start_s = time.process_time()
    work()
    return time.process_time() - start_s


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        write_outputs(_run(_table(10)), folder)  # imports and fonts are not timed
        for rows in SIZES:
            table = _table(rows)
            numbers = np.column_stack(list(table.columns.values()))
            bare_s = _time_s(partial(np.savetxt, folder / "bare.csv", numbers, "%.7g", ","))
            report = partial(write_outputs, _run(table), folder)
            time_s = _time_s(report)
            sizes = (f"{p.name} {p.stat().st_size / 1e6:.1f} MB" for p in folder.glob("report.*"))
            print(
                f"{rows:>9,} rows: {time_s:5.2f} s, {time_s / rows * 1e6:6.1f} µs a row,"
                f" {time_s / bare_s:5.1f} × savetxt; {', '.join(sorted(sizes))}"
            )
        tracemalloc.start()
        report()
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        print(f"Traced peak: {peak / 1e6:.0f} MB, {peak / numbers.nbytes:.1f} × the table")


if __name__ == "__main__":
    main()

"""Judges a run and writes its outputs: at its end, or again later with other values."""

import sqlite3
from collections.abc import Sequence
from contextlib import closing, suppress
from dataclasses import dataclass, replace
from pathlib import Path

from gtemlab.api.job import Job
from gtemlab.api.judging import Judge, stored_job
from gtemlab.runs.folder import RunFolder, make_folder, new_folder_path
from gtemlab.runs.journal import Journal
from gtemlab.runs.results import Verdict
from gtemlab.runs.summary import JudgedRun


@dataclass(frozen=True)
class Finished:
    folder: Path | None
    run: JudgedRun | None  # None if it could not even be judged
    verdict: Verdict
    trouble: str = ""  # why its outputs are missing

    @property
    def summary(self) -> str:
        tests = self.run.tests if self.run else []
        lines = [
            f"{t.number} {t.procedure}: {t.outcome.verdict}. {t.outcome.summary}" for t in tests
        ]
        return "\n".join([*lines, self.trouble or f"In {self.folder}"])


def finish(
    job: Job,
    folder: RunFolder,
    journal: Journal,
    broke_off: Verdict | None = None,
    reported: bool = True,
) -> Finished:
    """The end of a sitting. RF has been on, so no trouble here may pass for bad input."""
    run = None
    try:
        run = Judge(job, journal).run()
        if not run.partial and journal.get("first_verdict") is None:
            journal.put("first_verdict", run.verdict)
        if reported:
            write_run(run, folder.path)
    except Exception as error:  # a full disk, a locked file, or a fault in a user's evaluation
        trouble = (
            f"Not every output was written: {error}\nThe readings are kept. Use gtemlab report."
        )
        return Finished(folder.path, run, Verdict.ERROR, trouble)
    # With a full disk, the journal may not have taken the word of how the run ended.
    return Finished(folder.path, run, Verdict.ERROR if broke_off is Verdict.ERROR else run.verdict)


def judged(folder: RunFolder, settings: Sequence[str] = (), bench: str | None = None) -> JudgedRun:
    with closing(folder.open()) as journal:
        run = Judge(stored_job(folder, journal, settings, bench), journal).run()
        if changes := ", ".join([*settings, *([f"bench {bench}"] if bench else [])]):
            first = journal.get("first_verdict")
            was = f" The first verdict was {first}." if first else ""
            with suppress(sqlite3.Error):  # a read-only archive can be judged all the same
                journal.note("verdict", f"Judged again with {changes}: {run.verdict}.")
            notices = [f"Judged again with {changes}.{was}", *run.notices]
            run = replace(run, notices=notices, events=journal.events())
    return run


def report_run(
    path: Path, settings: Sequence[str] = (), bench: str | None = None, out: Path | None = None
) -> Finished:
    folder = RunFolder.existing(path)
    run = judged(folder, settings, bench)
    target = fresh_folder(out) if out else folder.path
    write_run(run, target)
    return Finished(target, run, run.verdict)


def fresh_folder(path: Path) -> Path:
    target = new_folder_path(path, "")
    make_folder(target)
    return target


def write_run(run: JudgedRun, folder: Path) -> None:
    from gtemlab.report.outputs import write_outputs

    write_outputs(run, folder)

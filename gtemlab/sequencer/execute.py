"""Performs one test's steps, skipping those that the journal holds."""

from collections import deque
from collections.abc import Callable, Iterator
from typing import Any, Protocol

from gtemlab.runs.journal import Journal
from gtemlab.runs.table import Record, Table
from gtemlab.sequencer.parameters import Origins
from gtemlab.sequencer.steps import Step
from gtemlab.sequencer.values import Scope
from gtemlab.sequencer.walk import Visit, Walk
from gtemlab.stops import Fault


class Stage(Protocol):
    def perform(self, visit: Visit) -> Record | None:
        """Bring about the visit's set-up, and do its action."""

    def bench_time_s(self) -> float: ...


class _RecordedTables:
    """A test's tables as they stood after a given step, so a resumed walk decides as the first did.

    Only tables that a step reads are held in memory.
    """

    def __init__(self, journal: Journal, test: int) -> None:
        self.through = 0
        self._records: Callable[..., Any] = lambda *args: journal.records(test, *args)
        self._loaded: dict[str, tuple[Table, int]] = {}

    def table(self, name: str) -> Table:
        table, through = self._loaded.get(name) or (Table(), 0)
        if through < self.through:
            for record in self._records(name, through, self.through):
                table.append(record)
        self._loaded[name] = (table, self.through)
        return table


class _DoneSteps:
    """The ids and addresses of the steps that the journal holds, in order."""

    def __init__(self, steps: Iterator[tuple[int, str]], tables: _RecordedTables) -> None:
        self._steps = steps
        self._tables = tables
        self._put_back: deque[tuple[int, str]] = deque()

    def take(self) -> tuple[int, str] | None:
        return self._put_back.popleft() if self._put_back else next(self._steps, None)

    def pass_rounds(self, address: str) -> int:
        """Take all of a loop's steps but those of its last round, and count the rounds before."""
        of_loop, of_round, number = f"{address}[", "-", 1
        last_round: list[tuple[int, str]] = []
        while (step := self.take()) and step[1].startswith(of_loop):
            if not step[1].startswith(of_round):
                if last_round:
                    self._tables.through = last_round[-1][0]
                number = int(step[1][len(of_loop) :].partition("]")[0])
                of_round, last_round = f"{of_loop}{number}]", []
            last_round.append(step)
        self._put_back.extendleft(reversed([*last_round, *filter(None, [step])]))
        return number - 1


def execute(
    test: int,
    steps: list[Step],
    values: dict[str, Any],
    origins: Origins,
    journal: Journal,
    stage: Stage,
) -> None:
    tables = _RecordedTables(journal, test)
    done = _DoneSteps(journal.done_steps(test), tables)
    for visit in Walk(rounds_done=done.pass_rounds).visits(
        steps, Scope(values, origins, tables.table)
    ):
        if visit.act.judges:
            continue
        step = done.take()
        if step is None:
            record = stage.perform(visit)
            row = visit.loop_columns | record if record is not None else None
            bench_s = stage.bench_time_s()
            tables.through = journal.record(test, visit.address, bench_s, visit.act.record, row)
        elif step[1] == visit.address:
            tables.through = step[0]
        else:
            raise Fault(f"the journal has step {step[1]} where the procedure has {visit.address}")

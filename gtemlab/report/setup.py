"""The set-up: the bench's signal paths as a diagram, and the equipment with its calibration."""

from collections.abc import Iterator
from datetime import date

from gtemlab.config.bench import Bench
from gtemlab.config.instrument import Instrument
from gtemlab.config.paths import Element
from gtemlab.report.blocks import Box, Chain, Diagram, Grid, GridColumn
from gtemlab.report.numbers import NO_VALUE, significant
from gtemlab.runs.summary import Equipment, JudgedRun

_RECEIVERS = ("analyzer", "network_analyzer")


def spoken(name: str) -> str:
    """A key of a file, as a label."""
    return name[:1].upper() + name[1:].replace("_", " ")


def diagram(bench: Bench) -> Diagram:
    sketch = _Sketch(bench)
    return Diagram([*sketch.drives(), *sketch.returns(), *sketch.rest()])


class _Sketch:
    """Remembers what has a box, so that nothing of the bench is left out."""

    def __init__(self, bench: Bench) -> None:
        self._bench = bench
        self._paths: set[str] = set()
        self._instruments: set[str] = set()

    def drives(self) -> Iterator[Chain]:
        bench = self._bench
        sources = [
            *bench.with_role("generator"),
            *(n for n, i in bench.instruments.items() if i.emits),
        ]
        routes: list[tuple[str | None, str]] = [
            (name, item.path) for name, item in bench.with_role("amplifier").items()
        ]
        for amplifier, path in routes or [(None, "drive")] * ("drive" in bench.paths):
            boxes = [self._box(next(iter(sources), None), "Source"), *self._elements("feed")]
            boxes += [self._box(amplifier, "")] if amplifier else []
            yield Chain(spoken(path), [*boxes, *self._elements(path), _enclosure(bench)])

    def returns(self) -> Iterator[Chain]:
        bench = self._bench
        for path in ("forward", "reflected"):
            if path in bench.paths:
                tap = Box(f"{spoken(path)} power", ["in the drive path"], "place")
                meter = self._box(_meter(bench, path), "Power meter")
                yield Chain(spoken(path), [tap, *self._elements(path), meter])
        if "receive" in bench.paths:
            receiver = next((name for role in _RECEIVERS for name in bench.with_role(role)), None)
            boxes = [*self._elements("receive"), self._box(receiver, "Receiver")]
            yield Chain("Receive", [Box("Device", ["under test"], "place"), *boxes])

    def rest(self) -> Iterator[Chain]:
        for path in self._bench.paths:
            if path not in self._paths:
                yield Chain(spoken(path), self._elements(path) or [Box("No loss", [])])
        others = [
            _instrument(name, item)
            for name, item in self._bench.instruments.items()
            if name not in self._instruments and item.role != "operator"
        ]
        if others:
            yield Chain("Also", others, linked=False)

    def _elements(self, path: str) -> list[Box]:
        self._paths.add(path)
        return [_element(element) for element in self._bench.paths.get(path, [])]

    def _box(self, name: str | None, otherwise: str) -> Box:
        if name is None:
            return Box(otherwise, [], "place")
        self._instruments.add(name)
        return _instrument(name, self._bench.instruments[name])


def _meter(bench: Bench, path: str) -> str | None:
    meters = list(bench.with_role("power_meter"))
    named = [name for name in meters if path in name]
    return next(iter(named or [name for name in meters if "reflected" not in name]), None)


def _instrument(name: str, item: Instrument) -> Box:
    return Box(spoken(name), [item.model or item.driver.name], "instrument")


def _enclosure(bench: Bench) -> Box:
    lines = [bench.enclosure.model] if bench.enclosure and bench.enclosure.model else []
    if bench.cell:
        return Box("Cell", [*lines, f"septum {significant(bench.cell.septum_height_m)} m"], "place")
    return Box("Chamber" if bench.enclosure else "Load", lines, "place")


def _element(element: Element) -> Box:
    curve = element.curve
    ends_db = sorted((curve.values_db.min(), curve.values_db.max()), key=abs)
    gains = dict.fromkeys(f"{round(gain, 2) + 0:+g}".replace("-", "−") for gain in ends_db)
    kind = "Gain" if element.gain else "Loss" if element.loss else "Matching pad"
    lines = [f"{' to '.join(gains)} dB", *([curve.source.name] if curve.source else [])]
    return Box(spoken(element.name or "") or element.model or kind, lines)


def overdue(run: JudgedRun) -> list[Equipment]:
    return [item for item in run.equipment if _is_overdue(item, run.started.date())]


def _is_overdue(item: Equipment, day: date) -> bool:
    return item.calibration_due is not None and item.calibration_due < day


def equipment_grid(run: JudgedRun) -> Grid:
    items, late = run.equipment, overdue(run)
    due = [f"{i.calibration_due or 'not given'}{' OVERDUE' if i in late else ''}" for i in items]
    tones = {row: "fail" for row, item in enumerate(items) if item in late}
    columns = [
        GridColumn("Item", [spoken(item.name) for item in items]),
        GridColumn("Model", [item.model or NO_VALUE for item in items]),
        GridColumn("Serial number", [item.serial or NO_VALUE for item in items]),
        GridColumn("Calibration due", due, tones=tones),
    ]
    if any(item.identity for item in items):
        columns.append(GridColumn("Identifies as", [i.identity or NO_VALUE for i in items]))
    return Grid(columns)

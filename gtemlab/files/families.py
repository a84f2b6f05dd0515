"""The families of export formats: how to know one, and what it leaves unsaid."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from gtemlab.files.cells import split
from gtemlab.files.labels import unit_named
from gtemlab.files.rows import Column
from gtemlab.files.settings import Settings
from gtemlab.files.source import Line, Sheet
from gtemlab.files.tables import Table

_END = r'[\s,;"]*$'


@dataclass
class Facts:
    """What a family knows of a table beyond its headings and the usual settings."""

    name: str | None = None
    frequency_unit: str | None = None
    unit: str | None = None
    detector: str | None = None


def _nothing(table: Table, settings: Settings) -> Facts:
    return Facts()


@dataclass(frozen=True)
class Family:
    name: str
    signs: tuple[str, ...]  # all are found near the top of the file
    opener: str | None = None  # the line that a table follows, where other numbers precede it
    facts: Callable[[Table, Settings], Facts] = _nothing
    prepare: Callable[[Sheet], Sheet] | None = None


def _last_match(pattern: str, lines: list[Line]) -> re.Match[str] | None:
    found = (re.match(pattern, line.text, re.IGNORECASE) for line in reversed(lines))
    return next(filter(None, found), None)


def _rohde_schwarz(table: Table, settings: Settings) -> Facts:
    title = _last_match(r'"?trace[\s,;"]*(\d+)( final)?', table.above)
    name = f"Trace {title[1]}{(title[2] or '').lower()}" if title else None
    if len(table.columns) == 3 and "auto" in "".join(settings.cells("detector")).lower():
        # The auto peak detector gives the highest and the lowest level of each point.
        high, low = sorted(table.columns[1:], key=lambda column: -np.nansum(column.values))
        table.columns[1:] = high, low
        high.label, low.label = name or "Trace 1", f"{name or 'Trace 1'} min"
    return Facts(name, "Hz")


def _tektronix(table: Table, settings: Settings) -> Facts:
    opener = max(i for i, line in enumerate(table.above) if "[trace" in line.text.lower())
    title = table.above[min(opener + 1, len(table.above) - 1)]
    name, *rest = split(title.text, table.layout.delimiter if len(table.columns) > 1 else ",")
    range_hz = settings.range_hz()
    if range_hz and len(table.columns) == 2:  # the Spectrum display writes the level first
        table.columns.sort(key=lambda column: abs(column.values[0] - range_hz[0]))
    elif range_hz and len(table.columns) == 1:
        table.columns.insert(0, Column(values=np.linspace(*range_hz, len(table.lines))))
    text = "\n".join(line.text for line in settings.lines)
    detection = re.search(
        rf"(?is)\[trace parameters\]\W*{re.escape(name)}\W*\n(?:(?!\[trace).){{0,2000}}?"
        r'detect(?:ion|or type)[,;\t"]+([^,;\t\n"]+)',
        text,
    )
    unit = next(filter(None, map(unit_named, rest)), None)
    return Facts(name, "Hz", unit, detection[1] if detection else "")


def _between_begin_and_end(table: Table, settings: Settings) -> Facts:
    if not table.stop:
        message = 'the file is cut short: its table has no "END". Save or copy it again.'
        raise table.sheet.error(message, int(table.lines[-1]))
    return Facts()


def _ena(table: Table, settings: Settings) -> Facts:
    # The second number of a scalar format is always zero.
    if len(table.columns) == 3 and not table.columns[2].values.any():
        del table.columns[2]
    return Facts(frequency_unit="Hz")


def _in_hertz(table: Table, settings: Settings) -> Facts:
    return Facts(frequency_unit="Hz")


def _rigol(table: Table, settings: Settings) -> Facts:
    title = _last_match(r'"?(trace ?\d+)', table.above)
    return Facts(title[1] if title else None)


def _mpylab_pairs(sheet: Sheet) -> Sheet:
    """Keeps the magnitude of each [magnitude, phase] pair."""
    return replace(sheet, text=re.sub(r"\[ *([^\s,\[\]]+) *,[^\[\]\n]{1,40}\]", r"\1", sheet.text))


def _mpylab(table: Table, settings: Settings) -> Facts:
    """A value comes with its lower and upper bound, in an order that varies."""
    if len(table.columns) == 4:
        three = np.array([column.values for column in table.columns[1:]])
        middle = np.median(three, axis=0)
        if not np.array_equal(middle, three[0], equal_nan=True):
            table.warn("of the three values in each row, the middle one is taken as measured.")
        table.columns[1].values = middle
        table.columns[1].text = next((c.text for c in table.columns[1:] if c.text), None)
        del table.columns[2:]
    unit = "".join(settings.cells("y_unit")[:1]).lower()
    if unit in ("powerratio", "amplituderatio") and len(table.columns) == 2:
        with np.errstate(divide="ignore", invalid="ignore"):
            decades = np.log10(table.columns[1].values)
        table.columns[1].values = (10 if unit == "powerratio" else 20) * decades
        return Facts(unit="dB")
    return Facts()


_VALUES = r'"?values[\s,;"]+\d'
_FAMILIES = (
    Family("Tektronix RSA", (r'"?\[trace\d*\]', r'"?numberpoints'), r'"?\[trace\d*\]', _tektronix),
    Family("Rohde & Schwarz ASCII", (r'"?x-(?:unit|axis)', _VALUES), _VALUES, _rohde_schwarz),
    Family("Rohde & Schwarz transducer or limit", (r'"?type\W+RS_',), None, _in_hertz),
    Family("Rohde & Schwarz handheld", (r'"?instrument mode', r'"?freq\w*\.? ?\[')),
    Family("Rohde & Schwarz network analyzer", (r'"?freq\[\w+\]\W+(?:db|re|mag):',)),
    Family("Keysight FieldFox", (r'"?! ?filetype', '"?begin'), '"?begin', _between_begin_and_end),
    Family("Keysight PNA", (r'"?!csv', '"?begin'), '"?begin', _between_begin_and_end),
    Family("Keysight ENA", (r'"?frequency\W+formatted data',), None, _ena),
    Family("Keysight N934x or Siglent", ('"?trace data',), '"?trace data', _in_hertz),
    Family(
        "Keysight X-series",
        (f'"?data{_END}', '"?(?:x axis units?|frequency unit|number of points)'),
        f'"?data{_END}',
    ),
    Family("Agilent ESA", ('"?num points:', '"?resolution bandwidth:')),
    Family("Rigol", (r'"?freq\W+amp\W*$',), None, _rigol),
    Family("Aim-TTi PSA", (r'"?model type\W+psa',)),
    Family("PMM receiver", (r"\W*rel\. [sf]w ",)),
    Family("mpylab", ("funit:",), None, _mpylab, _mpylab_pairs),
)
PLAIN = Family("table", ())


def family_of(sheet: Sheet) -> Family:
    head = sheet.text[:100_000]
    head = "\n".join(line.strip() for line in head.split("\n") if line[:1] not in "0123456789")
    for family in _FAMILIES:
        if all(re.search(f"(?im)^{sign}", head) for sign in family.signs):
            return family
    return PLAIN

"""How series are told apart: by colour, and also by dash and marker for a grey printer."""

from dataclasses import dataclass

import numpy as np

from gtemlab.config.curve import Floats
from gtemlab.report.blocks import Key

# Okabe and Ito's palette for colour-blind readers, without its yellow. Vermilion is for limits.
_COLOURS = ("#0072b2", "#009e73", "#cc79a7", "#000000", "#56b4e9", "#e69f00")
_LIMIT_COLOURS = ("#d55e00", "#7a3500")
_DASHES = ("", "7 3", "2 2.5", "9 3 2 3", "4 4")
# Outlines that start from the point that they mark.
_MARKERS = (
    "m-2.6 0a2.6 2.6 0 1 0 5.2 0a2.6 2.6 0 1 0-5.2 0z",
    "m-2.4-2.4h4.8v4.8h-4.8z",
    "m0-3.4l3.4 3.4-3.4 3.4-3.4-3.4z",
    "m-1-3.4h2v2.4h2.4v2h-2.4v2.4h-2v-2.4h-2.4v-2h2.4z",
)
DOT = "m-1.5 0a1.5 1.5 0 1 0 3 0a1.5 1.5 0 1 0-3 0z"
_CROSS = "m-4-3l1-1 3 3 3-3 1 1-3 3 3 3-1 1-3-3-3 3-1-1 3-3z"
BOUND_MARKERS = {"≥": "m0-5l4.2 7.5h-8.4z", "≤": "m0 5l4.2-7.5h-8.4z"}
RING = "m-8 0a8 8 0 1 0 16 0a8 8 0 1 0-16 0z"
INK = "#1c2530"
GRID = 'fill="none" stroke="#c9cfd6" stroke-width="0.8"'
FAINT_GRID = 'fill="none" stroke="#e8ebee" stroke-width="0.8"'
FRAME = 'fill="none" stroke="#59636e"'
WORST = f'fill="none" stroke="{INK}" stroke-width="1.6"'


@dataclass(frozen=True)
class Pen:
    colour: str
    width: float  # 0 draws no line
    dash: str = ""
    marker: str = ""
    opacity: float = 1.0

    @property
    def line(self) -> str:
        return (
            f'fill="none" stroke="{self.colour}" stroke-width="{self.width}" '
            f'stroke-dasharray="{self.dash or "none"}" stroke-linejoin="round" '
            f'opacity="{self.opacity}"'
        )

    @property
    def solid(self) -> str:
        return f'fill="{self.colour}" opacity="{self.opacity}"'

    @property
    def hollow(self) -> str:
        return f'fill="#fff" stroke="{self.colour}" stroke-width="1.2" opacity="{self.opacity}"'


def pens_for(styles: list[str]) -> list[Pen]:
    """The main curves get the first colours, wherever they stand in the list."""
    order = sorted(range(len(styles)), key=lambda at: ("limit", "faint").count(styles[at]))
    coloured = [at for at in order if styles[at] not in ("limit", "crosses")]
    pens = []
    for at, style in enumerate(styles):
        nth = styles[:at].count(style)
        if style == "limit":
            pens.append(Pen(_LIMIT_COLOURS[nth % 2], 2.4, ("", "10 4", "3 3")[nth % 3]))
            continue
        rank = coloured.index(at) if at in coloured else 0
        colour, marker = _COLOURS[rank % len(_COLOURS)], _MARKERS[rank % len(_MARKERS)]
        if style == "crosses":
            pens.append(Pen(INK, 0, marker=_CROSS))
        elif style == "faint":
            dash = _DASHES[(nth + 1) % len(_DASHES)]
            pens.append(Pen(colour, 0.9, dash, opacity=0.9))
        else:
            pens.append(Pen(colour, 1.5 * (style == "line"), _DASHES[nth % len(_DASHES)], marker))
    return pens


def path(outline: str, look: str, name: str = "") -> str:
    return (
        f'<path class="{name}" d="{outline}" {look}/>' if name else f'<path d="{outline}" {look}/>'
    )


def line_through(x: Floats, y: Floats) -> str:
    """A line with a gap wherever a value is missing."""
    known = ~np.isnan(y)
    starts = known & ~np.concatenate(([False], known[:-1]))
    points = zip(starts[known].tolist(), x[known].tolist(), y[known].tolist(), strict=True)
    return "".join(f"{'M' if start else 'L'}{a:.1f} {b:.1f}" for start, a, b in points)


def marks_at(x: Floats, y: Floats, marker: str) -> str:
    return "".join(f"M{a:.1f} {b:.1f}{marker}" for a, b in zip(x.tolist(), y.tolist(), strict=True))


def key(text: str, pen: Pen, marked: bool) -> Key:
    line = path("M0 10H30", pen.line) if pen.width else ""
    return Key(line + (path(f"M15 10{pen.marker}", pen.solid) if marked else ""), text)


def bound_key(sign: str) -> Key:
    side = "at least" if sign == "≥" else "at most"
    shape = path(f"M15 10{BOUND_MARKERS[sign]}", Pen(INK, 0).hollow)
    return Key(shape, f"Bound: the true value is {side} this")


def worst_key(text: str) -> Key:
    return Key(path(f"M15 10{RING}", WORST), f"Worst: {text}")

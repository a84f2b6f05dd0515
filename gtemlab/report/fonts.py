"""The PDF's fonts: those that pip installed, and the computer's own only for what they lack."""

import re
import unicodedata
from dataclasses import dataclass
from functools import cache
from importlib.resources import files

import typst

# These take no room of their own, and need no glyph.
_UNSEEN = re.compile("[\ufe00-\ufe0f\U000e0100-\U000e01ef]")
_NOT_LETTERS = ("Cf", "Co", "Zl", "Zp", "Zs")
_KANA, _HANGUL = re.compile("[\u3040-\u30ff]"), re.compile("[\uac00-\ud7a3]")


@dataclass(frozen=True)
class Typefaces:
    fonts: typst.Fonts
    families: list[str]  # in the order in which they are tried
    missing: list[str]  # the characters that none of them has


def typefaces_for(text: str) -> Typefaces:
    kinds = {c: unicodedata.category(c) for c in sorted(set(_UNSEEN.sub("", text)))}
    # A private-use code means something else in each font, so none may stand in for the user's.
    private = [c for c, kind in kinds.items() if kind == "Co"]
    letters = [c for c, kind in kinds.items() if not c.isascii() and kind not in _NOT_LETTERS]
    # Without the computer's fonts a report looks the same wherever it is made, and starts sooner.
    fonts = _fonts(of_system=False)
    if missing := _lacking(letters, fonts):
        fonts = _fonts(of_system=True)
        missing = _lacking(missing, fonts)
    # One Han character is drawn differently in each country. The text's other letters tell which.
    country = "JP" if _KANA.search(text) else "KR" if _HANGUL.search(text) else "SC"
    han = [f"Kurinto Sans {each}" for each in dict.fromkeys((country, "SC", "TC", "JP", "KR"))]
    return Typefaces(fonts, ["Source Sans 3", "Kurinto Sans", *han], missing + private)


def code_of(letter: str) -> str:
    return f"U+{ord(letter):04X}"


@cache
def _fonts(of_system: bool) -> typst.Fonts:
    return typst.Fonts(include_system_fonts=of_system, font_paths=[str(files("weblate_fonts"))])


def _lacking(letters: list[str], fonts: typst.Fonts) -> list[str]:
    """Typst prints a box for a missing glyph, without a word. Only for PDF/A does it refuse."""
    if not letters:
        return []
    try:
        typst.compile(
            b'#text(font: "Source Sans 3", sys.inputs.letters)',
            font_paths=fonts,
            sys_inputs={"letters": " ".join(letters)},
            pdf_standards="a-2b",
            pdf_tags=False,
        )
    except typst.TypstError:
        if len(letters) == 1:
            return letters
        half = len(letters) // 2
        return _lacking(letters[:half], fonts) + _lacking(letters[half:], fonts)
    return []

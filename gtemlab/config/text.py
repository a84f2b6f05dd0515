"""Reads a user's file as text, however it was saved."""

import codecs
import locale
import re
from pathlib import Path

from gtemlab.config.errors import InputError, Place

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_OTHER_SCRIPTS = ("cp1251", "cp1253", "cp932", "cp936", "cp949", "cp950")
_WHOLE_WORD = re.compile(rb"[\x80-\xff]{4}")  # Latin script has no such run of accented letters


def read_bytes(path: Path, most_bytes: int) -> bytes:
    try:
        if path.exists() and not path.is_file():
            raise InputError("this is not a file. Name a file.", Place(path))
        if path.stat().st_size > most_bytes:
            limit = f"{most_bytes / 1e6:g} MB"
            raise InputError(f"the file is over the limit of {limit}. Split it.", Place(path))
        return path.read_bytes()
    except OSError as error:
        message = f"cannot be read ({error.strerror}). Check its name and permissions."
        raise InputError(message, Place(path)) from None
    except ValueError as error:  # a name with a NUL in it
        if isinstance(error, InputError):
            raise
        raise InputError("this is no name of a file. Check it.", Place(repr(str(path)))) from None


def decode(data: bytes) -> str:
    """Text from a byte-order mark, unmarked UTF-16, UTF-8, or else a Windows code page."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return data.decode(encoding, errors="replace")
    head = data[:400]
    for offset, encoding in ((1, "utf-16-le"), (0, "utf-16-be")):
        if head[offset::2].count(0) > 0.3 * len(head) > 4 * head[1 - offset :: 2].count(0):
            return data.decode(encoding, errors="replace")
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        return data.decode(_code_page(data[:20_000]), errors="replace")


def _code_page(sample: bytes) -> str:
    """Numbers and keys read the same in all of them, so a wrong one can only garble names."""
    own = locale.getencoding().lower()
    if re.fullmatch(r"cp(?:125\d|874|9[345]\d)", own) and own != "cp1252":
        return own  # a lab PC's files were mostly written on it
    if _WHOLE_WORD.search(sample):
        from charset_normalizer import from_bytes

        whole_lines = sample.rpartition(b"\n")[0] or sample
        if best := from_bytes(whole_lines, cp_isolation=list(_OTHER_SCRIPTS)).best():
            return str(best.encoding)
    return "cp1252"

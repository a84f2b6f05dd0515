"""Reads a user's file as text, however it was saved."""

import codecs
from pathlib import Path

from gtemlab.config.errors import InputError, Place

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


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


def decode(data: bytes) -> str:
    """Text from a byte-order mark, unmarked UTF-16, UTF-8, or else the Western code page."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return data.decode(encoding, errors="replace")
    head = data[:400]
    for offset, encoding in ((1, "utf-16-le"), (0, "utf-16-be")):
        if head[offset::2].count(0) > 0.4 * len(head):
            return data.decode(encoding, errors="replace")
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        return data.decode("cp1252", errors="replace")

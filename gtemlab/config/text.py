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
_SAMPLE = 100_000
_STRAY = re.compile("[\udc80-\udcff]")
_KANA = re.compile(rb"(?:\x82[\x9f-\xf1]|\x83[\x40-\x96]){2}")
_CYRILLIC_WORD = re.compile(r"[А-ЯЁЄІЇ]*[а-яёєії]*|дБ\w{1,4}|дБ|кГц")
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
        if _is_mostly_utf8(data[:_SAMPLE]):  # with a sign pasted in from an older file
            text = data.decode("utf-8", errors="surrogateescape")
            return _STRAY.sub(
                lambda byte: bytes([ord(byte[0]) & 0xFF]).decode("cp1252", "replace"), text
            )
        code_page = _plain_code_page(data[:_SAMPLE]) or _likeliest_code_page(data[:_SAMPLE])
        return data.decode(code_page, errors="replace")


def line_of_doubtful_text(data: bytes) -> int | None:
    """Where `decode` had to guess the script: the first line with such text outside a comment."""
    sample = data[:_SAMPLE]
    if b"\0" in sample or "\ufffd" not in data.decode("utf-8", errors="replace"):
        return None
    if _is_mostly_utf8(sample) or _plain_code_page(sample):
        return None
    lines = enumerate(data.splitlines(), 1)
    return next((number for number, line in lines if not line.partition(b"#")[0].isascii()), None)


def _is_mostly_utf8(sample: bytes) -> bool:
    signs = re.findall(r"[^\x00-\x7f]", sample.decode("utf-8", errors="replace"))
    return signs.count("\ufffd") <= len(signs) / 4


def _plain_code_page(sample: bytes) -> str | None:
    """Numbers and keys read the same in all of them, so a wrong one can only garble names."""
    own = locale.getencoding().lower()
    if re.fullmatch(r"cp(?:125\d|874|9[345]\d)", own) and own != "cp1252":
        return own  # a lab PC's files were mostly written on it
    if not _WHOLE_WORD.search(sample):
        return "cp1252"
    if _KANA.search(sample):
        return "cp932"
    words = re.findall(r"[^\x00-\x7f«»°µ±№–—]+", sample.decode("cp1251", errors="replace"))
    return "cp1251" if all(map(_CYRILLIC_WORD.fullmatch, words)) else None


def _likeliest_code_page(sample: bytes) -> str:
    from charset_normalizer import from_bytes

    whole_lines = sample.rpartition(b"\n")[0] or sample
    best = from_bytes(whole_lines, cp_isolation=list(_OTHER_SCRIPTS)).best()
    return str(best.encoding) if best else "cp1252"

"""Dates in their usual spellings."""

import re
from datetime import date, datetime

from gtemlab.config.errors import quoted

# English, then German where it differs. A month may be cut to three letters or more.
_MONTHS = (
    *("january januar", "february februar", "march märz", "april", "may mai", "june juni"),
    *("july juli", "august", "september", "october oktober", "november", "december dezember"),
)
_TIME_OF_DAY = re.compile(r"(?:T|,? (?:at )?)\d{1,2}:\d\d.*$", re.IGNORECASE)
_FILLER = re.compile(r"(?i)^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*|(?<=\d)(?:st|nd|rd|th)\b|\bof\b")


class _OpenError(ValueError):
    """The text is a date, but it does not say which."""


def parse_date(value: object) -> date:
    if isinstance(value, date):
        return value.date() if isinstance(value, datetime) else value
    text = _FILLER.sub("", _TIME_OF_DAY.sub("", " ".join(str(value)[:100].split())))
    try:
        return date(*_year_month_day(text))
    except _OpenError as error:
        raise ValueError(f"{quoted(value)} {error}") from None
    except (OverflowError, ValueError):
        raise ValueError(f"{quoted(value)} is no date. Write it as 2027-03-01.") from None


def _year_month_day(text: str) -> tuple[int, int, int]:
    if compact := re.fullmatch(r"(\d{4})(\d\d)(\d\d)", text):
        return _year(compact[1]), int(compact[2]), int(compact[3])
    numbers = re.findall(r"\d+", text)
    if words := re.findall(r"[^\W\d_年月日]+", text):
        (word,) = words
        day, year = sorted(numbers, key=len)
        return _year(year), _month(word), int(day)
    first, second, third = numbers
    if len(first) == 4:
        return _year(first), int(second), int(third)
    year_number, one, other = _year(third), int(first), int(second)
    if other > 12:
        return year_number, one, other
    if "." in text or one > 12 or one == other:  # with points, the day comes first everywhere
        return year_number, other, one
    both = f"{date(year_number, other, one)} or {date(year_number, one, other)}"
    raise _OpenError(f"can be read day first or month first. Write {both}.")


def _month(word: str) -> int:
    for number, names in enumerate(_MONTHS, 1):
        if len(word) > 2 and any(name.startswith(word.lower()) for name in names.split()):
            return number
    raise ValueError(word)


def _year(digits: str) -> int:
    if len(digits) == 2:
        raise _OpenError(
            "has a year of two digits, which could be the day. Write it as 2027-03-01."
        )
    if not 1900 <= int(digits) < 3000:
        raise ValueError(digits)
    return int(digits)


def months_later(day: date, months: int) -> date:
    """The same day of the month, or that month's last."""
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    first = date(year, month + 1, 1)
    length = (date(year + (month == 11), (month + 1) % 12 + 1, 1) - first).days
    return first.replace(day=min(day.day, length))

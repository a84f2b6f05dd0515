"""Dates in their usual spellings."""

import re
from datetime import date

from gtemlab.config.errors import quoted

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_TIME_OF_DAY = re.compile(r"[T ]\s*\d{1,2}:\d\d.*$")


def parse_date(value: object) -> date:
    if isinstance(value, date):
        return value
    text = _TIME_OF_DAY.sub("", str(value).strip())
    try:
        return date(*_year_month_day(text))
    except (LookupError, OverflowError, ValueError) as error:
        cause = "can be read day first or month first" if type(error) is KeyError else "is no date"
        raise ValueError(f"{quoted(value)} {cause}. Write it as 2027-03-01.") from None


def _year_month_day(text: str) -> tuple[int, int, int]:
    if compact := re.fullmatch(r"(\d{4})(\d\d)(\d\d)", text):
        return int(compact[1]), int(compact[2]), int(compact[3])
    numbers = re.findall(r"\d+", text)
    if word := re.search(r"[A-Za-z]{3,}", text):
        day, year = sorted(numbers, key=len)
        return _year(year), _MONTHS.index(word[0][:3].lower()) + 1, int(day)
    first, second, third = numbers
    if len(first) == 4:
        return int(first), int(second), int(third)
    if "." in text or int(first) > 12 or int(first) == int(second):
        return _year(third), int(second), int(first)
    if int(second) > 12:
        return _year(third), int(first), int(second)
    raise KeyError(text)


def _year(digits: str) -> int:
    if len(digits) != 4:
        raise ValueError(digits)
    return int(digits)


def months_later(day: date, months: int) -> date:
    """The same day of the month, or that month's last."""
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    first = date(year, month + 1, 1)
    length = (date(year + (month == 11), (month + 1) % 12 + 1, 1) - first).days
    return first.replace(day=min(day.day, length))

from datetime import date, datetime

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gtemlab.config.dates import months_later, parse_date

SPELLINGS = """2027-03-01|2027/3/1|2027.03.01|20270301|01.03.2027|1. 3. 2027|1 March 2027|1-MAR-2027
March 1, 2027|Mar. 1st, 2027|Monday, 1 March 2027|1st of March 2027|1. März 2027|2027年3月1日
2027-03-01T10:30:00Z|2027-03-01 10:30|March 1, 2027 at 3:00 PM|01Mar2027"""


@pytest.mark.parametrize("text", SPELLINGS.replace("\n", "|").split("|"))
def test_usual_spellings(text):
    assert parse_date(text) == date(2027, 3, 1)


def test_a_day_above_twelve_settles_the_order():
    assert parse_date("3/25/2027") == parse_date("25/3/2027") == date(2027, 3, 25)
    assert parse_date("3.25.2027") == date(2027, 3, 25)
    assert type(parse_date(datetime(2027, 3, 1, 8))) is date


@pytest.mark.parametrize(
    ("text", "cure"),
    [
        ("01/03/2027", "Write 2027-03-01 or 2027-01-03"),
        ("01-03-2027", "day first or month first"),
        ("1-Mar-27", "year of two digits"),
        ("2027-02-30", "is no date"),
        ("March 2027", "is no date"),
        ("1 Marble 2027", "is no date"),
        ("46447", "is no date"),
        ("", "is no date"),
    ],
)
def test_refuses_what_is_open_or_no_date(text, cure):
    with pytest.raises(ValueError, match=cure):
        parse_date(text)


@settings(derandomize=True, max_examples=100, deadline=None, database=None)
@given(st.dates(date(1990, 1, 1), date(2100, 1, 1)))
def test_a_date_is_never_read_as_another(day):
    for spelling in ("%Y-%m-%d", "%d.%m.%Y", "%d %b %Y", "%A, %B %d, %Y", "%m/%d/%Y", "%d/%m/%Y"):
        if "/" in spelling and 12 >= day.day != day.month:
            with pytest.raises(ValueError, match="day first or month first"):
                parse_date(day.strftime(spelling))
        else:
            assert parse_date(day.strftime(spelling)) == day


def test_months_later_keeps_to_the_month():
    assert months_later(date(2026, 8, 31), 6) == date(2027, 2, 28)
    assert months_later(date(2026, 6, 15), 6) == date(2026, 12, 15)

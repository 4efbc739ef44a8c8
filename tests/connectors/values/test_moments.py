from datetime import UTC, date, datetime, timedelta

import polars as pl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from connectors.tables import MOMENT
from connectors.values.ambiguity import AmbiguousValue
from connectors.values.moments import date_order, join_date_and_time, moment_share, parse_moments


def column(*values):
    return pl.Series(values, dtype=pl.String)


def read(*values, timezone="UTC", order=None):
    moments = parse_moments(column(*values), timezone=timezone, order=order)
    assert moments.schema == {"at": MOMENT, "bare": pl.Boolean}
    return [(at and at.replace(tzinfo=None), bare) for at, bare in moments.rows()]


DAYS = (
    "2024-01-05|2024/1/5|05.01.24|5.1.2024|05.01.2024 р.|5 січня 2024 р.|«05» січня 2024 року|5 января 2024г."
    "|5-Jan-24|Jan 5, 2024|Friday, January 5th, 2024|05JAN2024|5 січ. 2024|20240105|45296|45296.0"
)
TIMES = (
    "2024-01-05 20:30|2024-01-05T20:30:00|2024-01-05T20:30:00.000Z|2024-01-05 22:30:00+02:00|05.01.2024 20.30"
    "|2024-01-05T15:30-05:00|2024-01-05 22:30:00 +0200|05.01.24 20-30|Jan 5, 2024 8:30 PM|20:30 05.01.2024"
    "|5 січня 2024 р. о 20:30|45296,8541666667|1704486600|1704486600000|202401052030|20240105T203000Z"
    "|Fri Jan  5 20:30:00 2024|Fri, 05 Jan 2024 20:30:00 GMT|05.01.2024, 20:30|2024-01-05 22:30:00+02"
    "|Jan 5, 2024 at 8:30\u202fp.m.|2024-01-05 20:30:00 UTC"
)


@pytest.mark.parametrize("text", DAYS.split("|"))
def test_spellings_of_a_day(text):
    assert read(text) == [(datetime(2024, 1, 5), True)]


@pytest.mark.parametrize("text", TIMES.split("|"))
def test_spellings_of_a_time(text):
    assert read(text) == [(datetime(2024, 1, 5, 20, 30), False)]


def test_spellings_may_be_mixed():
    assert {at for at, _ in read(*TIMES.split("|"))} == {datetime(2024, 1, 5, 20, 30)}


@pytest.mark.parametrize("text", ["2024-01-04 24:00", "04.01.2024 24:00:00", "5 Jan 2024 12:00 AM"])
def test_midnight(text):
    assert read(text) == [(datetime(2024, 1, 5), False)]


@pytest.mark.parametrize(
    "text",
    [
        None,
        *[
            "31.02.2024",
            "00.00.0000",
            "1900-01-00",
            "9999-12-31",
            "12",
            "soon",
            "05.01.24 25:00",
            "05.01.24 8:00-12:00",
        ],
    ],
)
def test_what_is_not_a_moment(text):
    assert read(text) == [(None, False)]


def test_clock_changes():
    moments = read("2024-03-31 03:30", "27.10.2024 03:30", "2024-07-01 12:00:00Z", timezone="Europe/Kyiv")
    expected = [datetime(2024, 3, 31, 1, 30), datetime(2024, 10, 27, 0, 30), datetime(2024, 7, 1, 12)]
    assert [at for at, _ in moments] == expected


@given(
    st.lists(st.datetimes(datetime(1960, 1, 1), datetime(2045, 1, 1)), max_size=20),
    st.sampled_from(["%d/%m/%Y %H:%M:%S", "%m/%d/%y %I:%M:%S %p", "%d-%b-%Y %H.%M.%S", "%d.%m.%y %H:%M:%S"]),
)
def test_what_strftime_writes_is_read_back(moments, layout):
    moments = [
        at.replace(microsecond=0) for at in [*moments, *(datetime(2024, 1, d) for d in (1, 20, 25, 30))]
    ]
    at = parse_moments(column(*(at.strftime(layout) for at in moments)), timezone="UTC")["at"]
    assert at.to_list() == [at.replace(tzinfo=UTC) for at in moments]


@pytest.mark.parametrize(
    "values",
    [
        ["03/04/2024", "05/04/2024"],
        ["13/04/2024", "14/04/2024", "15/04/2024", "04/16/2024", "04/17/2024", "04/18/2024"],
        ["24-01-05", "24-02-17", "24-03-09"],
        [f"{day}/{month}/2024" for day in range(1, 9) for month in range(1, 9)] + ["1/13/2024"],
    ],
)
def test_an_undecidable_order_names_the_setting(values):
    with pytest.raises(AmbiguousValue, match="date_order"):
        read(*values)


def test_the_setting_decides():
    days = [read("03/04/05", order=order)[0][0].date() for order in ("dmy", "mdy", "ymd")]
    assert days == [date(2005, 4, 3), date(2005, 3, 4), date(2003, 4, 5)]


def test_columns_decide_together():
    assert date_order([column("03/04/2024"), column("03/14/2024 8:00")]) == "mdy"
    assert date_order([column("2024-03-04", "03/03/2024", None), column()]) is None
    assert date_order([column("01.05.2024", "01.20.2024", "01.21.2024")]) == "mdy"


def test_typos_neither_flip_nor_block_the_order():
    days = [f"{date(2024, 1, 1) + timedelta(n):%d/%m/%Y}" for n in range(40)]
    assert date_order([column(*days, "01/13/2024", "02/25/2024")]) == "dmy"
    assert date_order([column("05.01.24", "06.01.24", "05.13.24")]) == "dmy"


@pytest.mark.parametrize("day", ["05.01.2024", "2024-01-05 00:00:00", "45296", "20240105", "5 січня 2024 р."])
@pytest.mark.parametrize(
    "time", ["8:30", "0830", "830", "83000", "8.30", "8.3", "0,354166667", "1899-12-31 08:30:00", "8:30 AM"]
)
def test_date_and_time_in_two_columns(day, time):
    assert read(*join_date_and_time(column(day), column(time))) == [(datetime(2024, 1, 5, 8, 30), False)]


def test_a_missing_half():
    joined = join_date_and_time(column("05.01.2024", None), column("—", "8:30"))
    assert read(*joined) == [(datetime(2024, 1, 5), True), (None, False)]


def test_moment_share():
    assert moment_share(column("03/04/2024", "2024-01-05 08:00", "45296", "pump", "н/д", None)) == 0.5
    assert moment_share(column()) == moment_share(column("1", "8:30")) == 0


def test_fractions_of_a_second_after_a_day_first_date():
    moments = read("25.01.2024 20:30:05.5", "25.01.2024 20:30:05.0123456", "25.01.2024 25:30:05.5")
    second = datetime(2024, 1, 25, 20, 30, 5)
    expected = [second.replace(microsecond=500_000), second.replace(microsecond=12_345), None]
    assert [at for at, _ in moments] == expected

import polars as pl
import pytest

from connectors.values.ambiguity import AmbiguousValue
from connectors.values.durations import parse_durations
from connectors.values.empties import blank_empties
from connectors.values.flags import parse_flags
from connectors.values.ids import clean_ids, id_key
from connectors.values.numbers import decimal_mark, parse_numbers


def column(*values):
    return pl.Series(values, dtype=pl.String)


def test_empties():
    empty = column("н/д", "—", "-", "NA", "N/A", "NULL", "#N/A", " ", "00.00.0000", "1900-01-00", None)
    assert blank_empties(empty).null_count() == len(empty)
    assert blank_empties(column("0", "-1", "NA-1", "нет", "00:00")).null_count() == 0


@pytest.mark.parametrize(
    "text",
    [
        "1234.5",
        "1234,5",
        "1 234,50",
        "1\xa0234,5 грн.",
        "1'234.50",
        "$1,234.50",
        "1.234,50 €",
        "UAH 1234.5",
        "1234,5 мотогод",
        "1.2345e3",
        "1,2345 тис. грн",
        "+1234.5",
        "1234.5km",
    ],
)
def test_spellings_of_a_number(text):
    assert parse_numbers(column(text))[0] == pytest.approx(1234.5)


@pytest.mark.parametrize("text", ["-12.5", "−12,5", "12,50-", "(12.50)", "($12.50)", "-$12.5", "$-12.5"])
def test_negative_numbers(text):
    assert parse_numbers(column(text))[0] == -12.5


@pytest.mark.parametrize(
    "text", ["inf", "nan", "P-101", "12A", "05.01.2024", "1 2", "10-12", "-", "3:00", None]
)
def test_what_is_not_a_number(text):
    assert parse_numbers(column(text))[0] is None


def test_the_column_decides_the_decimal_mark():
    assert parse_numbers(column("1,234", "2,5")).to_list() == [1.234, 2.5]
    assert parse_numbers(column("1,234", "2.5")).to_list() == [1234, 2.5]
    assert parse_numbers(column("1.234", "2,5")).to_list() == [1234, 2.5]
    assert parse_numbers(column("1.234", "2.500", "?")).to_list() == [1.234, 2.5, None]
    assert parse_numbers(column("1.234", "2.5"), decimal=",").to_list() == [1234, 2.5]
    with pytest.raises(AmbiguousValue, match="decimal"):
        parse_numbers(column("1,234", "12"))
    assert decimal_mark([column("1,234"), column("0,5")]) == ","
    assert decimal_mark([column("1,234", "7", "05.01.2024"), column()]) is None


@pytest.mark.parametrize(
    ("text", "hours"),
    {
        "3:00": 3,
        "40:00:00": 40,
        "2 год 15 хв": 2.25,
        "2 ч. 15 мин.": 2.25,
        "1d 4h": 28,
        "2h30": 2.5,
        "1 day, 2:00:00": 26,
        "1.02:00:00": 26,
        "PT2H": 2,
        "P1DT30M": 24.5,
        "P1M": None,
        "1899-12-31 03:30:00": 3.5,
        "1900-01-01 16:00:00": 40,
        "1,5 год": 1.5,
        "90": 1.5,
        "-0:30": -0.5,
        "2 pumps": None,
        "8:30 pm": None,
    }.items(),
)
def test_durations(text, hours):
    assert parse_durations(column(text, None), unit="min").to_list() == [pytest.approx(hours), None]


def test_flags():
    assert parse_flags(column("TRUE", "yes", "Так", "да", "1.0", "X", "Y", "ИСТИНА")).to_list() == [True] * 8
    assert parse_flags(column("false", "No", "ні", "нет", "0", "0,0", "N", "ЛОЖЬ")).to_list() == [False] * 8
    assert parse_flags(column("maybe", "10", None)).to_list() == [None] * 3


def test_ids():
    ids = clean_ids(column("007", "12.0", "1.10", "P \u00a0 1", "и\u0306", '="007"', None))
    assert ids.to_list() == ["007", "12", "1.10", "P 1", "й", "007", None]
    assert id_key(column("KP-1", "kp - 1", "КР–1", "кр-1")).n_unique() == 1
    assert id_key(column("1 12", "11 2", "7", "007", "П-1", "P-1")).n_unique() == 6


@pytest.mark.parametrize(
    "parse", [blank_empties, parse_numbers, parse_durations, parse_flags, clean_ids, id_key]
)
def test_columns_with_nothing_in_them(parse):
    assert parse(column()).to_list() == []
    assert parse(column(None)).to_list() == [None]

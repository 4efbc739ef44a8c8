"""Lengths of time, in hours."""

import re
from datetime import date

import polars as pl

from connectors.source import DurationUnit
from connectors.values.distinct import each_distinct, on_distinct, plain
from connectors.values.numbers import DecimalMark, parse_numbers

_HOURS: dict[DurationUnit, float] = {"s": 1 / 3600, "min": 1 / 60, "h": 1.0, "d": 24.0}
_UNIT_WORDS = {
    r"w|wks?|weeks?|тиж\w*|нед\w*": 168.0,
    r"d|days?|д|дн\w*|день|діб|доб\w*|сут\w*": 24.0,
    r"(?:man|люд|чол|чел|нормо|мото|н)?[-./ ]*(?:h|hrs?|hours?|г|год|годин\w?|ч|час|часа|часов)": 1.0,
    r"m|mins?|minutes?|хв|хвил\w*|м|мин|минут\w?": 1 / 60,
    r"s|secs?|seconds?|с|сек\w*": 1 / 3600,
}
_NUMBER = r"[0-9]+(?:[.,][0-9]+)?"
_TERM = re.compile(rf"({_NUMBER}) ?([^\W\d]+)\.?,? ?(?:(?:and|і|й|та|и) )?")
_CLOCK = re.compile(
    rf"(?:([0-9]+)[. :](?=\d+:\d\d:))?([0-9]+):([0-5]?[0-9])(?::({_NUMBER}))?(?: ?(\D+?)\.?)?"
)
_ISO = re.compile(rf"p((?:{_NUMBER}[wd])*)(?:t((?:{_NUMBER}[hms])+))?")
_SPREADSHEET = re.compile(r"(1899|1900)-(\d\d)-(\d\d)(?:[ t](.+))?")
_ONE_AMOUNT = r"^(?P<amount>[-+]?[0-9.,'’ ]+(?:e[-+]?[0-9]+)?)(?P<word>\p{L}[\p{L}./ -]*)?$"


def parse_durations(
    text: pl.Series, *, unit: DurationUnit = "h", decimal: DecimalMark | None = None
) -> pl.Series:
    """Bare numbers are in `unit`; 3:00 is hours and minutes whatever the unit."""
    if text.cast(pl.Float64, strict=False).null_count() == text.null_count():
        return parse_numbers(text, decimal=decimal) * _HOURS[unit]
    return on_distinct(text, lambda values: _read(plain(values), unit, decimal))


def _read(values: pl.Series, unit: DurationUnit, decimal: DecimalMark | None) -> pl.Series:
    parts = values.str.extract_groups(_ONE_AMOUNT).struct.unnest()
    size = each_distinct(parts["word"], _unit_hours, pl.Float64()).set(parts["word"].is_null(), _HOURS[unit])
    amounts = parse_numbers(parts["amount"], decimal=decimal) * size
    phrases = each_distinct(values.set(parts["amount"].is_not_null(), None), _phrase_hours, pl.Float64())
    return amounts.fill_null(phrases)


def _unit_hours(word: str) -> float | None:
    return next(
        (hours for words, hours in _UNIT_WORDS.items() if re.fullmatch(words, word.rstrip("."))), None
    )


def _phrase_hours(text: str) -> float | None:
    if cell := _SPREADSHEET.fullmatch(text):
        return _spreadsheet_hours(cell)
    if iso := _ISO.fullmatch(text):
        text = (iso[1] or "") + (iso[2] or "")
    if text.startswith("-"):
        hours = _sum_of_terms(text[1:]) if "day" not in text else None
        return None if hours is None else -hours
    return _sum_of_terms(text)


def _sum_of_terms(text: str) -> float | None:
    total, size, position = 0.0, None, 0
    while term := _TERM.match(text, position):
        if (size := _unit_hours(term[2])) is None:
            return None
        total += float(term[1].replace(",", ".")) * size
        position = term.end()
    rest = text[position:]
    if not rest:
        return total if position else None
    if size == 1.0 and re.fullmatch(r"[0-5][0-9]", rest):  # 2h30
        return total + int(rest) / 60
    clock = _clock_hours(rest)
    return None if clock is None else total + clock


def _clock_hours(text: str) -> float | None:
    clock = _CLOCK.fullmatch(text)
    if not clock or (clock[5] and _unit_hours(clock[5]) != 1.0):
        return None
    days, hours, minutes, seconds = (float(part.replace(",", ".")) for part in clock.groups("0")[:4])
    return days * 24 + hours + minutes / 60 + seconds / 3600


def _spreadsheet_hours(cell: re.Match[str]) -> float | None:
    """A spreadsheet shows 40:00 as 1900-01-01 16:00, and counts a 29 February 1900 that never was."""
    try:
        day = date(int(cell[1]), int(cell[2]), int(cell[3]))
    except ValueError:
        return None
    days = max((day - date(1899, 12, 31)).days, 0) + (day >= date(1900, 3, 1))
    clock = _clock_hours(cell[4] or "0:00")
    return None if clock is None else days * 24 + clock

"""One written date, and the days that it may mean."""

import re
from datetime import date
from typing import NamedTuple

YEARS = range(1901, 2200)
_CENTURY_TURN = 50  # 49 is 2049, and 50 is 1950

_MONTHS = (
    "jan(?:uary)?|січ(?:ень|ня)?|янв(?:ар[ья])?",
    "feb(?:ruary)?|лют(?:ий|ого)?|фев(?:р|рал[ья])?",
    "mar(?:ch)?|бер(?:ез|езень|езня)?|мар(?:та?)?",
    "apr(?:il)?|кві(?:т|тень|тня)?|апр(?:ел[ья])?",
    "may|тра(?:в|вень|вня)?|ма[йя]",
    "june?|чер(?:в|вень|вня)?|июн[ья]?",
    "july?|лип(?:ень|ня)?|июл[ья]?",
    "aug(?:ust)?|сер(?:п|пень|пня)?|авг(?:уста?)?",
    "sep(?:t|tember)?|вер(?:ес|есень|есня)?|сен(?:т|тябр[ья])?",
    "oct(?:ober)?|жов(?:т|тень|тня)?|окт(?:ябр[ья])?",
    "nov(?:ember)?|лис(?:т|топада?)?|ноя(?:б|бр[ья])?",
    "dec(?:ember)?|гру(?:д|день|дня)?|дек(?:абр[ья])?",
)
# Old Ukrainian texts have a Latin i for the Cyrillic one.
_MONTH_NAMES = [re.compile(names.replace("і", "[іi]")) for names in _MONTHS]
_WEEKDAY = re.compile(
    r"^(?:(?:mon|tue|wed|thu|fri|sat|sun|понед|вівт|вторн|серед|сред|четв|п.?ятн|суб|нед|воскр)[^\W\d]*"
    r"|пн|вт|ср|чт|пт|сб|нд|вс)\.?,? "
)
_CLOCK_FIRST = re.compile(r"(\d{1,2}:\d\d(?::\d\d)?(?: ?[ap]m)?),? (.+)")
_YEAR = r"(?P<year>\d{4}|\d\d)"
_DAY = r"[«\"]?(?P<day>\d{1,2})[»\"]?(?:st|nd|rd|th|-?го)?"
_MONTH = r"(?P<month>[^\W\d_]{3,})"
_GAP = r"[ ,./'-]*"
_END = r"(?![\d:])(?: ?(?:року|года|р|г)\b)?\.?[ ,;_]*(?P<clock>.*)"
_IN_FIGURES = re.compile(r"(\d{1,4})([./,-] ?| )(\d{1,2})(?:[./,-] ?| )(\d{4}|\d{1,2})" + _END)
_COMPACT = re.compile(r"(\d{4})(\d\d)(\d\d)(?P<clock>[ t_].+|\d{4}|\d{6}|)")
_IN_WORDS = [
    re.compile(rf"{_DAY}(?: of)?{_GAP}{_MONTH}{_GAP}{_YEAR}{_END}"),
    re.compile(rf"{_MONTH}{_GAP}{_DAY}[ ,./'-]+{_YEAR}{_END}"),
    re.compile(rf"(?P<year>\d{{4}}){_GAP}{_MONTH}{_GAP}{_DAY}{_END}"),
]


class WrittenDay(NamedTuple):
    """The day under each order of fields (None where there is no such day), and any text of a time."""

    dmy: date | None = None
    mdy: date | None = None
    ymd: date | None = None
    dotted: bool = False
    clock: str = ""


def read_day(text: str) -> WrittenDay:
    """`text` is in lower case, with plain spaces and dashes."""
    text = _WEEKDAY.sub("", text.lstrip("'"))
    if swapped := _CLOCK_FIRST.fullmatch(text):
        text = f"{swapped[2]} {swapped[1]}"
    if match := _IN_FIGURES.fullmatch(text):
        return _in_figures(match)
    if match := _COMPACT.fullmatch(text):
        return _certain(_day(match[1], match[2], match[3]), match["clock"])
    for pattern in _IN_WORDS:
        if match := pattern.fullmatch(text):
            return _certain(_day(match["year"], _month(match["month"]), match["day"]), match["clock"])
    return WrittenDay()


def _in_figures(match: re.Match[str]) -> WrittenDay:
    first, mark, second, third, clock = match.groups()
    if len(first) > 2:
        return _certain(_day(first, second, third), clock)
    dmy, mdy = _day(third, second, first), _day(third, first, second)
    dotted = mark[0] in ".,"
    if len(third) <= 2:
        return WrittenDay(dmy, mdy, _day(first, second, third), dotted, clock)
    # With the year plainly last, "ymd" says nothing of this value: take it only if it is clear without.
    clear = dmy if dotted or mdy in (None, dmy) else None if dmy else mdy
    return WrittenDay(dmy, mdy, clear, dotted, clock)


def _certain(day: date | None, clock: str) -> WrittenDay:
    return WrittenDay(day, day, day, clock=clock)


def _month(word: str) -> int:
    return next((number for number, names in enumerate(_MONTH_NAMES, 1) if names.fullmatch(word)), 0)


def _day(year: str, month: str | int, day: str) -> date | None:
    full_year = int(year)
    if len(year) == 2:
        full_year += 2000 if full_year < _CENTURY_TURN else 1900
    try:
        return date(full_year, int(month), int(day)) if full_year in YEARS else None
    except ValueError:
        return None

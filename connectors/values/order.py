"""Whether the day or the month comes first, judged from all the dates of a table."""

from collections.abc import Mapping

from connectors.source import DateOrder
from connectors.values.ambiguity import AmbiguousValue
from connectors.values.days import WrittenDay

_MEND = 'Set date_order = "dmy" (day first), "mdy" (month first) or "ymd" for this source in fieldrel.toml.'
_TYPOS = 2
_TYPO_SHARE = 0.02
# Six real dates in ten have a day above 12, so a far smaller share of proofs may be typos.
_SHARE_TO_PROVE = 0.05
_SHARE_TO_OVERTURN_DOTS = 0.4


def decide_order(written: Mapping[str, WrittenDay]) -> DateOrder | None:
    """None where every order gives the same days."""
    days = {text: day for text, day in written.items() if not day.dmy == day.mdy == day.ymd}
    if not days:
        return None
    if _year_is_first(days):
        return "ymd"
    day_first = [text for text, day in days.items() if day.dmy and not day.mdy]
    month_first = [text for text, day in days.items() if day.mdy and not day.dmy]
    either = [text for text, day in days.items() if day.dmy and day.mdy and day.dmy != day.mdy]
    undotted = [text for text in either if not days[text].dotted]
    if all(day.dotted for day in days.values()) and _are_typos(len(month_first), len(days)):
        return "dmy"
    fewer, more = sorted((len(day_first), len(month_first)))
    if fewer > max(_TYPOS, _TYPO_SHARE * more) or more < 2 * fewer:
        raise _both_orders(day_first[0], month_first[0])
    if undotted and more <= _TYPOS and more < _SHARE_TO_PROVE * len(days):
        raise AmbiguousValue(
            undotted[0],
            f'"{undotted[0]}" may have the day or the month first, and the other dates do not show which.',
            _MEND,
        )
    if len(day_first) >= len(month_first):
        return "dmy"
    dotted = [text for text in either if days[text].dotted]
    if len(dotted) > _TYPOS and not any(days[text].dotted for text in month_first):
        raise _both_orders(dotted[0], month_first[0])
    return "mdy"


def _are_typos(against: int, total: int) -> bool:
    return against <= _TYPOS and against < _SHARE_TO_OVERTURN_DOTS * total


def _both_orders(day_first: str, month_first: str) -> AmbiguousValue:
    return AmbiguousValue(
        month_first,
        f'The dates are in both orders: "{day_first}" has the day first and "{month_first}" the month.',
        f"Write them one way. Or: {_MEND}",
    )


def _year_is_first(days: Mapping[str, WrittenDay]) -> bool:
    """24-01-05 is read with the year last unless the column proves otherwise; if it only hints so, ask."""
    readings = [day.ymd for day in days.values() if day.ymd and day.ymd not in (day.dmy, day.mdy)]
    if len(readings) < _SHARE_TO_OVERTURN_DOTS * len(days):
        return False
    proofs = sum(1 for day in days.values() if day.ymd and not day.dmy and not day.mdy)
    against = sum(1 for day in days.values() if not day.ymd)
    if against:
        return proofs > max(_TYPOS, 2 * against)
    if not _are_typos(proofs, len(days)):
        return True
    firsts, lasts = {day.year % 100 for day in readings}, {day.day for day in readings}
    margin = 6 if all(day.dotted for day in days.values()) else 0
    if min(firsts) > 12 and len(lasts) > len(firsts) + margin:
        value = next(iter(days))
        raise AmbiguousValue(value, f'"{value}" may have the year or the day first.', _MEND)
    return False

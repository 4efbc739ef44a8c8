"""Columns of dates and times.

Times with no offset are local. When the clocks go back, a repeated time is its first occurrence; when
they go forward, a time that was skipped is read by the old clock, so 03:30 becomes 04:30.
"""

from collections.abc import Sequence
from datetime import datetime

import polars as pl

from connectors.source import DateOrder
from connectors.tables import MOMENT
from connectors.values.clocks import read_clocks
from connectors.values.days import YEARS, WrittenDay, read_day
from connectors.values.distinct import on_distinct, plain
from connectors.values.empties import blank_empties
from connectors.values.matching import matching
from connectors.values.order import decide_order

_ISO_DAY = r"^[0-9]{4}-[0-9]{2}-[0-9]{2}"
_ISO_TIME = r"[ T][0-9]{2}:[0-9]{2}"
_ISO_SECONDS = r":[0-5][0-9](?:\.[0-9]{1,9})?"
_ISO_OFFSET = r"[+-][0-9]{2}:[0-9]{2}"
_ISO_FORMATS = {
    f"{_ISO_DAY}$": "%Y-%m-%d",
    f"{_ISO_DAY}{_ISO_TIME}$": "%Y-%m-%d %H:%M",
    f"{_ISO_DAY}{_ISO_TIME}{_ISO_SECONDS}$": "%Y-%m-%d %H:%M:%S%.f",
    f"{_ISO_DAY}{_ISO_TIME}{_ISO_OFFSET}$": "%Y-%m-%d %H:%M%#z",
    f"{_ISO_DAY}{_ISO_TIME}{_ISO_SECONDS}(?:Z|{_ISO_OFFSET})$": "%Y-%m-%d %H:%M:%S%.f%#z",
}
_NUMBER = r"^[0-9]+(?:[.,][0-9]+)?$"
_SERIALS = (18_264, 73_051)  # 1950 to 2099
_UNIX_SECONDS = (3e8, 4.1e9)  # 1979 to 2099
_COMPACT = r"^(?:19|20)[0-9]{2}[01][0-9][0-3][0-9](?:[0-9]{4}|[0-9]{6})?(?:[.,]0)?$"
_FIGURES_AND_DOTTED_TIME = r"^[0-9]{1,4}[./-][0-9]{1,2}[./-][0-9]{2,4} [0-9]{1,2}(?:[.-][0-9]{2}){1,2}$"
_LOCAL = pl.Datetime("us")
_SAMPLE = 2_000


def parse_moments(text: pl.Series, *, timezone: str, order: DateOrder | None = None) -> pl.DataFrame:
    """`at` is null where a cell is empty or unreadable; `bare` is true for a date with no time."""
    text = text.cast(pl.String).rename("text")
    moments = _read_iso(text, timezone)
    rest = text.set(moments["at"].is_not_null(), None)
    if rest.null_count() == len(rest):
        return moments
    values = rest.drop_nulls().unique(maintain_order=True)
    if len(values) > len(rest) / 2:
        # Joining the distinct values back would cost more than reading the few repeats.
        others = _read_any(rest, timezone, order)
    else:
        others = _read_any(values, timezone, order).with_columns(values)
        others = rest.to_frame().join(others, on="text", how="left", maintain_order="left")
    return moments.select(
        pl.col("at").fill_null(others["at"]), pl.col("bare") | others["bare"].fill_null(False)
    )


def date_order(columns: Sequence[pl.Series]) -> DateOrder | None:
    """The order of day and month in these columns together; None where it does not matter."""
    written: dict[str, WrittenDay] = {}
    for column in columns:
        text = column.cast(pl.String)
        values = (
            text.filter(~matching(text, f"{_ISO_DAY}|{_NUMBER}")).drop_nulls().unique(maintain_order=True)
        )
        written |= _written_days(_split(values)["day"])
    return decide_order(written)


def moment_share(text: pl.Series) -> float:
    """The share of non-empty values that are written as dates, from an even sample. Numbers are not."""
    values = text.cast(pl.String).drop_nulls()
    values = blank_empties(values.gather_every(len(values) // _SAMPLE + 1)).drop_nulls()
    if values.is_empty():
        return 0.0
    days = _split(values.filter(~values.str.contains(_NUMBER)))["day"].drop_nulls()
    return sum(bool(day.dmy or day.mdy or day.ymd) for day in map(read_day, days)) / len(values)


def join_date_and_time(date: pl.Series, time: pl.Series) -> pl.Series:
    """Text for `parse_moments`. The time column wins over any time in the date's own cell."""
    date, time = blank_empties(date), blank_empties(time)
    joined = on_distinct(date, _day_text) + " " + on_distinct(time, _clock_text)
    return joined.fill_null(date).rename(date.name)


def _read_iso(text: pl.Series, timezone: str) -> pl.DataFrame:
    at = pl.repeat(None, len(text), dtype=MOMENT, eager=True)
    for pattern, layout in _ISO_FORMATS.items():
        if at.null_count() == text.null_count():
            break
        fits = matching(text, pattern)
        if fits.any():
            spelt = text.set(~fits, None).str.replace("T", " ", literal=True)
            read = spelt.str.to_datetime(layout, time_unit="us", strict=False, cache=False)
            read = read.set(~read.dt.year().is_between(YEARS[0], YEARS[-1]).fill_null(True), None)
            at = at.fill_null(read.cast(MOMENT) if layout.endswith("z") else _from_local(read, timezone))
    return pl.DataFrame({"at": at, "bare": at.is_not_null() & (text.str.len_bytes() == len("2024-01-05"))})


def _read_any(values: pl.Series, timezone: str, order: DateOrder | None) -> pl.DataFrame:
    parts = _split(_spell_numbers(blank_empties(values)))
    written = _written_days(parts["day"])
    order = order or decide_order(written) or "dmy"
    days = pl.DataFrame(
        [(text, getattr(day, order), day.clock) for text, day in written.items()],
        schema={"day": pl.String, "date": pl.Date, "own_clock": pl.String},
        orient="row",
    )
    parts = parts.join(days, on="day", how="left", maintain_order="left").with_columns(
        clock=pl.concat_str("own_clock", "clock", separator=" ", ignore_nulls=True).str.strip_chars()
    )
    parts = parts.hstack(read_clocks(parts["clock"].replace("", "0:00"))).with_columns(
        local=pl.col("date").cast(_LOCAL) + pl.duration(microseconds="microseconds")
    )
    fixed = (pl.col("local") - pl.duration(seconds="offset")).dt.replace_time_zone("UTC")
    return parts.select(
        at=fixed.fill_null(_from_local(parts["local"], timezone)),
        bare=pl.col("local").is_not_null() & (pl.col("clock") == ""),
    )


def _split(values: pl.Series) -> pl.DataFrame:
    """Part the day from the time where that is easy, since each repeats far more often than the pair."""
    # "Jan 5 08:30:00 2024" has its year after the time.
    text = plain(values).str.replace(r"^([a-z ]+ [0-9]{1,2}) ([0-9:]{8}(?: [a-z]+)?) ([0-9]{4})$", "$1 $3 $2")
    cell = pl.col("text")
    start = pl.col("start")
    colon = cell.str.find(r"(?: |(?-u:\B)t)[0-9]{1,2}:[0-9]{2}")
    after_figures = pl.when(cell.str.contains(_FIGURES_AND_DOTTED_TIME)).then(cell.str.find(" "))
    return (
        text.to_frame("text")
        .with_columns(start=colon.fill_null(after_figures))
        .select(
            day=cell.str.slice(0, start),
            clock=pl.when(start.is_not_null()).then(cell.str.slice(start).str.strip_chars()),
        )
    )


def _written_days(days: pl.Series) -> dict[str, WrittenDay]:
    return {text: read_day(text) for text in days.drop_nulls().unique(maintain_order=True)}


def _spell_numbers(values: pl.Series) -> pl.Series:
    """Write spreadsheet serials and Unix times as ISO text."""
    if not values.str.contains(_NUMBER).any():
        return values
    text = pl.col("text")
    number = pl.when(text.str.contains(_NUMBER)).then(
        text.str.replace(",", ".").cast(pl.Float64, strict=False)
    )
    serial = pl.when(number.is_between(*_SERIALS)).then(number)
    local = pl.lit(datetime(1899, 12, 30)) + pl.duration(seconds=(serial * 86_400).round().cast(pl.Int64))
    seconds = pl.coalesce(
        pl.when((number / per).is_between(*_UNIX_SECONDS)).then(number / per) for per in (1, 1e3)
    )
    unix = (seconds * 1e6).round().cast(pl.Int64).cast(_LOCAL)
    spelt = pl.coalesce(
        pl.when(text.str.contains(_COMPACT)).then(text.str.replace(r"[.,]0$", "")),
        pl.when(serial == serial.floor()).then(local.dt.to_string("%Y-%m-%d")),
        local.dt.to_string("%Y-%m-%d %H:%M:%S"),
        unix.dt.to_string("%Y-%m-%d %H:%M:%S%.fZ"),
        text,
    )
    return values.to_frame("text").select(spelt).to_series()


def _from_local(local: pl.Series, timezone: str) -> pl.Series:
    def place(times: pl.Series) -> pl.Series:
        placed = times.dt.replace_time_zone(timezone, ambiguous="earliest", non_existent="null")
        return placed.dt.convert_time_zone("UTC")

    at = place(local)
    if at.null_count() > local.null_count():
        at = at.fill_null(place(local.dt.offset_by("-1d")).dt.offset_by("1d"))
    return at


def _day_text(values: pl.Series) -> pl.Series:
    return _split(_spell_numbers(values))["day"]


def _clock_text(values: pl.Series) -> pl.Series:
    """0.354 is a fraction of a day, but 0.30 is half past midnight in a column of times like 8.30."""
    text = plain(values).str.replace(r"^(?:[0-9]{4}-[0-9]{2}-[0-9]{2}|[0-9./]{8,10})[ t]([0-9]+:)", "$1")
    number = text.str.replace(",", ".").cast(pl.Float64, strict=False)
    small, large = number.is_between(0, 1), number > 1
    long_fraction = text.str.contains(r"[.,][0-9]{3}")
    all_fractions = not large.any() or (small & long_fraction).any()
    fraction = pl.when(small & (long_fraction | all_fractions)).then(number)
    seconds = (fraction * 86_400).round().cast(pl.Int64)
    fields = (
        part.cast(pl.String).str.zfill(2) for part in (seconds // 3600, seconds // 60 % 60, seconds % 60)
    )
    # As numbers, 0030 and 083000 lose their leading zeros, and 8.30 its last.
    whole = text.str.contains(r"^[0-9]+$")
    width = max((len(value) for value in text.filter(whole)), default=0)
    padded = text.str.zfill(6 if width > 4 else 4 if width > 2 else 2)
    spelt = pl.coalesce(
        pl.concat_str(fields, separator=":"),
        pl.when(whole).then(padded),
        text.str.replace(r"^([0-9]{1,2}[.,][0-5])$", "${1}0"),
    )
    return pl.select(spelt).to_series()

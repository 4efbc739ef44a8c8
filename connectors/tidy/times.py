"""Read the columns of dates and times, which share one order of day and month."""

from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property

import polars as pl

from connectors.errors import InputError
from connectors.notes import N_
from connectors.recognition.columns import DAY_COLUMNS
from connectors.recognition.layout import Headers
from connectors.recognition.numeric_times import is_numeric
from connectors.recognition.samples import YEAR, Sample
from connectors.source import DateOrder
from connectors.tables import MOMENT
from connectors.tidy.cells import EMPTY_CELL, Cells, where
from connectors.tidy.relative_times import refuse_plain_numbers, since_origin
from connectors.values.ambiguity import AmbiguousValue
from connectors.values.moments import date_order, join_date_and_time, parse_moments

NOT_A_DATE = N_('"{value}" in "{header}" is not a date.')
IN_FUTURE = N_('"{value}" in "{header}" is in the future.')
BARE_YEARS = N_('Years alone in "{header}" were read as 1 January: {count}, such as "{value}" in row {row}.')
NEXT_DAY = N_(
    'Times in "{header}" that are earlier than the start were read as the next day: '
    "{count}, such as row {row}."
)


@dataclass(frozen=True)
class Moments:
    """`bare` marks a date with no time. `dayless` marks a time that took its date from another column."""

    at: pl.Series
    bare: pl.Series
    dayless: pl.Series
    text: pl.Series
    header: str

    @property
    def unreadable(self) -> pl.Series:
        return self.text.is_not_null() & self.at.is_null()

    def filled_from(self, other: "Moments", rows: pl.Series) -> "Moments":
        return Moments(
            other.at.zip_with(rows, self.at),
            other.bare.zip_with(rows, self.bare),
            self.dayless,
            other.text.zip_with(rows, self.text),
            self.header,
        )


class Times:
    def __init__(self, cells: Cells, timezone: str, now: datetime) -> None:
        self._cells = cells
        self._timezone = timezone
        self._now = now

    def read(self, name: str) -> Moments:
        cells = self._cells
        moments = self.read_headers(cells.headers(name), name)
        if constant := cells.layout.constants.get(name):
            fixed = self._parse(cells.every_row(constant), cells.every_row(False, pl.Boolean), name)
            cells.check_constant(name, fixed.at)
            return moments.filled_from(fixed, moments.text.is_null())
        return moments

    def optional(self, name: str) -> Moments:
        moments = self.read(name)
        self._cells.note_unreadable(moments.text, moments.at, moments.header)
        return moments

    def read_headers(self, headers: Headers, name: str) -> Moments:
        cells = self._cells
        never = cells.every_row(False, pl.Boolean)
        if not headers:
            return Moments(cells.every_row(None, MOMENT), never, never, cells.every_row(None), name)
        label, day = " + ".join(headers), self._day_header
        if len(headers) == 1 and is_numeric(text := cells.under(label)):
            if not cells.layout.spec.columns[name].years and cells.source.origin:
                since = since_origin(cells, text, self._timezone)
                return Moments(since["at"], since["bare"], never, text, label)
            if name in DAY_COLUMNS and day in (label, None):
                refuse_plain_numbers(cells, text)
        columns = sorted(map(cells.under, headers), key=lambda column: Sample(column).is_clock)
        if len(columns) == 1 and Sample(columns[0]).is_clock and day:
            columns.insert(0, cells.under(day))
        if len(columns) == 1:
            return self._parse(self._as_dates(columns[0], name), never, label)
        date, time = columns[:2]
        text = join_date_and_time(self._as_dates(date, name), time)
        if date.name != day or name in ("started_at", "read_at"):
            return self._parse(text, never, label)
        return self._parse(where(time.is_not_null(), text), time.is_not_null(), label)

    def _parse(self, text: pl.Series, dayless: pl.Series, label: str) -> Moments:
        with self._cells.unambiguous([text.alias(label)]):
            parsed = parse_moments(text, timezone=self._timezone, order=self._order)
        return Moments(parsed["at"], parsed["bare"], dayless, text, label)

    def _as_dates(self, text: pl.Series, name: str) -> pl.Series:
        """Spell a year, or a spreadsheet's column of nothing but midnights, as bare dates."""
        cells = self._cells
        if cells.layout.spec.columns[name].years:
            years = text.str.extract(YEAR)
            cells.findings.note_rows(
                years.is_not_null(), "bare_years", "info", BARE_YEARS, header=text.name, value=text
            )
            text = (years + "-01-01").fill_null(text).alias(text.name)
        midnight = r"[ T]00?:00(:00(\.0+)?)?$"
        if (
            text.str.contains(midnight).any()
            and (text.str.contains(midnight) | ~text.str.contains(":")).all()
        ):
            return text.str.replace(midnight, "")
        return text

    @cached_property
    def _day_header(self) -> str | None:
        headers = (header for name in DAY_COLUMNS for header in self._cells.headers(name))
        return next((header for header in headers if not Sample(self._cells.under(header)).is_clock), None)

    @cached_property
    def _order(self) -> DateOrder | None:
        cells = self._cells
        if cells.source.date_order:
            return cells.source.date_order
        dated = [name for name, spec in cells.layout.spec.columns.items() if spec.value == "moment"]
        headers = [header for name in dated for header in cells.headers(name)]
        # Dates that we do not use show the file's order as well as those that we do.
        headers += [header for header in cells.layout.headers if Sample(cells.raw.cells[header]).is_date]
        columns = [cells.under(header) for header in dict.fromkeys(headers)]
        columns = [column for column in columns if not Sample(column).is_clock]
        used = [column for column in columns if column.name not in cells.layout.unused]
        try:
            with cells.unambiguous(used):
                return date_order(used)
        except InputError:
            with suppress(AmbiguousValue):
                if order := date_order([*columns, *cells.raw.elsewhere(column.name for column in used)]):
                    return order
            raise

    def day(self, at: pl.Series) -> pl.Series:
        return at.dt.convert_time_zone(self._timezone).dt.date()

    def is_future(self, at: pl.Series) -> pl.Series:
        return (at.dt.epoch("us") > self._now.timestamp() * 1e6).fill_null(False)

    def after(self, end: Moments, start: pl.Series) -> pl.Series:
        """The ends, with a time of day that is earlier than the start taken past midnight."""
        rolls = (end.dayless & (end.at < start)).fill_null(False)
        if not rolls.any():
            return end.at
        self._cells.findings.note_rows(rolls, "past_midnight", "info", NEXT_DAY, header=end.header)
        return self.next_day(where(rolls, end.at)).zip_with(rolls, end.at)

    def next_day(self, at: pl.Series) -> pl.Series:
        """The same time on the plant's clocks, a day later."""
        local = at.dt.convert_time_zone(self._timezone).dt.replace_time_zone(None)
        later = parse_moments(local.dt.offset_by("1d").dt.to_string("%F %T"), timezone=self._timezone)
        return later["at"]

    def require(self, at: pl.Series, *written: Moments) -> None:
        """Reject the rows that have no moment, or one that has not come yet."""
        findings = self._cells.findings
        for moments in written:
            findings.reject(
                at.is_null() & moments.unreadable, NOT_A_DATE, value=moments.text, header=moments.header
            )
        named = next((moments for moments in written if moments.text.is_not_null().any()), written[0])
        findings.reject(at.is_null(), EMPTY_CELL, header=named.header)
        for moments in written:
            findings.reject(
                self.is_future(at) & moments.at.is_not_null(),
                IN_FUTURE,
                value=moments.text,
                header=moments.header,
            )

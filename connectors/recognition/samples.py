"""What the cells of a column look like, judged on a sample."""

from functools import cached_property

import polars as pl

from connectors.recognition.kinds import known_kind
from connectors.recognition.specs import ColumnSpec
from connectors.recognition.units import unit_in_cell
from connectors.recognition.words import any_of, cut
from connectors.values.durations import parse_durations
from connectors.values.empties import blank_empties
from connectors.values.flags import parse_flags
from connectors.values.moments import moment_share
from connectors.values.numbers import parse_numbers

CLOCK = (
    r"(?i)^(?:(?:1899-12-3[01]|1900-01-01)[ T])?"
    r"([01]?\d|2[0-4])[:.\-][0-5]\d(:\d\d(\.\d+)?)?\s*([ap]\.?m\.?)?$"
)
YEAR = r"^((?:19|20)\d\d)(?:\.0)?\s*(?:р|г|рік|год)?\.?$"
_SIZE = 400
_MOST_KINDS = 60


def share(passed: pl.Series) -> float:
    return float(passed.sum()) / len(passed) if len(passed) else 0.0


class Sample:
    def __init__(self, column: pl.Series) -> None:
        self.header = column.name
        self.words = cut(column.name)
        self._column = column

    @cached_property
    def cells(self) -> pl.Series:
        filled = self._column.drop_nulls()
        return blank_empties(filled.gather_every(len(filled) // _SIZE + 1)).drop_nulls()

    @cached_property
    def has_gaps(self) -> bool:
        return blank_empties(self._column).has_nulls()

    @cached_property
    def is_clock(self) -> bool:
        return share(self.cells.str.contains(CLOCK)) > 0.5

    @cached_property
    def is_date(self) -> bool:
        return not self.cells.is_empty() and not self.is_clock and moment_share(self.cells) >= 0.3

    @cached_property
    def is_serial_date(self) -> bool:
        """Spreadsheet serials, under a header that says they are dates."""
        is_named = bool({"date", "дата"} & set(self.words))
        return is_named and share(self.cells.str.contains(r"^[2-6]\d{4}(?:[.,]\d+)?$")) > 0.8

    @cached_property
    def has_times(self) -> bool:
        return share(self.cells.str.contains(r"\d:\d\d") & ~self.cells.str.contains(r"\D00?:00(:00)?$")) > 0.5

    @cached_property
    def is_number(self) -> bool:
        found = (parse_numbers(self.cells, decimal=mark).is_not_null() for mark in (".", ","))
        return share(next(found) | next(found)) >= 0.5

    @cached_property
    def is_flag(self) -> bool:
        return share(parse_flags(self.cells).is_not_null()) >= 0.8

    @cached_property
    def is_duration(self) -> bool:
        return self.is_number or share(parse_durations(self.cells, decimal=".").is_not_null()) >= 0.5

    @cached_property
    def is_counter(self) -> bool:
        numbers = self._column.head(_SIZE).cast(pl.Float64, strict=False).drop_nulls()
        return len(numbers) > 0 and numbers[0] in (0, 1) and bool((numbers.diff().drop_nulls() == 1).all())

    @cached_property
    def is_unit(self) -> bool:
        distinct = self.cells.unique()
        return 0 < len(distinct) < 10 and all(unit_in_cell(cell) and len(cut(cell)) == 1 for cell in distinct)

    @cached_property
    def is_unique(self) -> bool:
        filled = self._column.drop_nulls()
        return filled.n_unique() >= 0.75 * len(filled)

    def kind_share(self, *, exact: bool) -> float:
        distinct = self.cells.unique()
        if len(distinct) > _MOST_KINDS:
            return 0.0
        known = [cell for cell in distinct if (found := known_kind(cell)) and (found.exact or not exact)]
        return share(self.cells.is_in(known))

    def holds_only(self, words: str) -> bool:
        allowed = any_of(words)
        passed = [all(word in allowed or word.isdigit() for word in cut(cell)) for cell in self.cells]
        return not self.is_number and share(pl.Series(passed, dtype=pl.Boolean)) > 0.5

    def suits(self, spec: ColumnSpec) -> bool:
        """Whether the cells could be this column's. An empty column suits any but a flag."""
        if self.cells.is_empty():
            return spec.value != "flag"
        match spec.value:
            case "moment":
                return (
                    self.is_date
                    or self.is_clock
                    or self.is_serial_date
                    or (spec.years and share(self.cells.str.contains(YEAR)) > 0.5)
                )
            case "duration":
                return self.is_duration
            case "number":
                return self.is_number or (
                    spec.name in ("worked", "meter", "lead_time_days") and self.is_duration
                )
            case "flag":
                return self.is_flag
            case "id":
                return not (
                    self.is_date and not self.is_number and self.cells.str.contains(r"\d\W\d+\W\d").all()
                )
            case "text":
                return spec.name != "description" or not (self.is_flag or self.is_number)

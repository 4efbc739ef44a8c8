"""Read one of our columns from the headers chosen for it."""

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import cached_property

import polars as pl

from connectors.errors import InputError
from connectors.notes import N_
from connectors.raw import RawTable
from connectors.recognition.layout import Headers, Layout
from connectors.recognition.units import HOURS_IN, scale_of, unit_in_cell, unit_of
from connectors.source import Source
from connectors.tables import COLUMNS, TableName
from connectors.tidy.findings import Findings
from connectors.values.ambiguity import AmbiguousValue
from connectors.values.durations import parse_durations
from connectors.values.empties import blank_empties
from connectors.values.flags import parse_flags
from connectors.values.ids import clean_ids
from connectors.values.numbers import DecimalMark, decimal_mark, parse_numbers

EMPTY_CELL = N_('"{header}" is empty.')
UNREADABLE = N_(
    'Cells of "{header}" that could not be read were emptied: {count}, such as "{value}" in row {row}.'
)
IMPOSSIBLE = N_('Impossible values in "{header}" were emptied: {count}, such as "{value}" in row {row}.')

_HOURS_DOT_MINUTES = re.compile(r"(?i)\b(hh?\.mm|год\.хв|гг\.хх|ч\.мин|чч\.мм)\b")


def translate(texts: pl.Series, rule: Callable[[str], object], dtype: type[pl.DataType]) -> pl.Series:
    """Apply a rule to each distinct text."""
    distinct = texts.drop_nulls().unique()
    if distinct.is_empty():
        return pl.Series(texts.name, [None], dtype).new_from_index(0, len(texts))
    results = pl.Series([rule(text) for text in distinct], dtype=dtype)
    return texts.replace_strict(distinct, results, default=None, return_dtype=dtype)


def where(rows: pl.Series, values: pl.Series) -> pl.Series:
    """The values in these rows, and null in the others."""
    return pl.select(pl.when(rows).then(values)).to_series()


class Cells:
    def __init__(self, raw: RawTable, layout: Layout, source: Source) -> None:
        self.raw = raw
        self.layout = layout
        self.source = source
        self.findings = Findings(raw)
        self._blanked: dict[str, pl.Series] = {}

    def every_row(self, value: object, dtype: pl.DataType | type[pl.DataType] = pl.String) -> pl.Series:
        return pl.Series([value], dtype=dtype).new_from_index(0, self.raw.cells.height)

    def headers(self, name: str) -> Headers:
        choice = self.layout.choices.get(name)
        return choice.headers if choice else ()

    def label(self, name: str) -> str:
        return " + ".join(self.headers(name)) or name

    def under(self, header: str) -> pl.Series:
        if header not in self._blanked:
            self._blanked[header] = blank_empties(self.raw.cells[header])
        return self._blanked[header]

    def text(self, name: str) -> pl.Series:
        """A constant fills the rows that the columns leave empty."""
        parts = [self.under(header) for header in self.headers(name)]
        text = parts[0] if len(parts) == 1 else self._joined(parts, " ")
        constant = self.layout.constants.get(name)
        return text.fill_null(constant) if constant else text

    def ids(self, name: str) -> pl.Series:
        """An id of several parts needs its last: a site alone is not an asset."""
        parts = [clean_ids(self.under(header)) for header in self.headers(name)]
        if not parts:
            return self.text(name)
        ids = parts[0] if len(parts) == 1 else where(parts[-1].is_not_null(), self._joined(parts, "/"))
        constant = self.layout.constants.get(name)
        return ids.fill_null(constant) if constant else ids

    def required_ids(self, name: str) -> pl.Series:
        ids = self.ids(name)
        self.findings.reject(ids.is_null(), EMPTY_CELL, header=self.label(name))
        return ids

    def _joined(self, parts: Sequence[pl.Series], separator: str) -> pl.Series:
        if not parts:
            return self.every_row(None)
        joined = pl.select(pl.concat_str(parts, separator=separator, ignore_nulls=True)).to_series()
        return where(joined != "", joined)

    def number(self, name: str, *, least: float | None = 0, most: float | None = None) -> pl.Series:
        def read(text: pl.Series) -> pl.Series:
            return parse_numbers(text, decimal=self._mark(text)) * scale_of(text.name)

        return self._amount(name, read, least, most)

    def plain_numbers(self, text: pl.Series) -> pl.Series:
        with self.unambiguous([text]):
            return parse_numbers(text, decimal=self._mark(text))

    def hours(
        self, name: str, *, default_unit: str = "h", least: float | None = 0, most: float | None = None
    ) -> pl.Series:
        """Bare numbers are in the unit of the row, the setting or the header."""

        def read(text: pl.Series) -> pl.Series:
            if _HOURS_DOT_MINUTES.search(text.name):
                # A spreadsheet drops the last zero of 1.30.
                text = text.str.replace(r"^(\d+[.,]\d)$", "${1}0").str.replace(r"^(\d+)[.,](\d\d)$", "$1:$2")
            size = self._hours_in_unit(name, text.name, default_unit)
            hours = parse_durations(text, decimal=self._mark(text))
            if (size == 1).all():
                return hours * scale_of(text.name)
            in_days = parse_durations(text, unit="d", decimal=self._mark(text))
            return (hours * size).zip_with((hours != in_days).fill_null(False), hours)

        return self._amount(name, read, least, most)

    def _hours_in_unit(self, name: str, header: str, default: str) -> pl.Series:
        named, setting = unit_of(header), self.source.duration_unit
        if name == "downtime_h":
            unit = setting or named
        elif name in ("waiting_h", "labour_h"):
            unit = named or setting
        else:
            # In "hours per day" and "наробіток за добу" the day is not the unit.
            unit = named if name == "lead_time_days" or named in ("s", "min") else None
        size = self.every_row(HOURS_IN.get(unit or default, HOURS_IN[default]), pl.Float64)
        if name != "downtime_h" or not self.layout.has("duration_unit"):
            return size
        units = self.text("duration_unit")
        by_row = translate(units, lambda text: HOURS_IN.get(unit_in_cell(text) or ""), pl.Float64)
        return by_row.zip_with(units.is_not_null(), size)

    def _amount(
        self, name: str, read: Callable[[pl.Series], pl.Series], least: float | None, most: float | None
    ) -> pl.Series:
        """Several headers are added up."""
        parts = []
        for text in map(self.under, self.headers(name)):
            with self.unambiguous([text]):
                values = read(text)
            self.note_unreadable(text, values, text.name)
            impossible = ~values.is_between(-float("inf") if least is None else least, most or float("inf"))
            parts.append(self.empty_impossible(values, impossible, text, text.name))
        total = parts[0] if parts else self.every_row(None, pl.Float64)
        for part in parts[1:]:
            total = (total + part).fill_null(total).fill_null(part)
        if constant := self.layout.constants.get(name):
            value = read(self.every_row(constant).alias(name))
            self.check_constant(name, value.is_between(least or 0, most or float("inf")).replace(False, None))
            total = total.fill_null(value)
        return total

    def check_constant(self, name: str, values: pl.Series) -> None:
        if values.has_nulls():
            what = f'{name} = "{self.layout.constants[name]}" in [source.constants] is not a possible value.'
            raise InputError(self.raw.where, what, "Correct it, or take the line out.")

    def flag(self, name: str) -> pl.Series:
        text = self.text(name)
        flags = parse_flags(text)
        self.note_unreadable(text, flags, self.label(name))
        return flags

    def note_unreadable(self, text: pl.Series, values: pl.Series, header: str) -> None:
        bad = text.is_not_null() & values.is_null()
        self.findings.note_rows(bad, "unreadable_cells", "warning", UNREADABLE, header=header, value=text)

    def empty_impossible(self, values: pl.Series, rows: pl.Series, text: pl.Series, header: str) -> pl.Series:
        self.findings.note_rows(rows, "impossible_values", "warning", IMPOSSIBLE, header=header, value=text)
        return where(~rows.fill_null(False), values)

    def _mark(self, text: pl.Series) -> DecimalMark | None:
        if text.name in self.raw.typed:
            return "."
        return self.source.decimal or decimal_mark([text]) or self._table_mark

    @cached_property
    def _table_mark(self) -> DecimalMark | None:
        numeric = [
            name for name, spec in self.layout.spec.columns.items() if spec.value in ("number", "duration")
        ]
        headers = [
            header for name in numeric for header in self.headers(name) if header not in self.raw.typed
        ]
        # With no comma in it, another sheet's column may be typed numbers, which prove nothing.
        others = (column for column in self.raw.elsewhere(headers) if column.str.contains(",").any())
        return decimal_mark([self.under(header) for header in headers]) or decimal_mark(list(others))

    @contextmanager
    def unambiguous(self, columns: Sequence[pl.Series]) -> Iterator[None]:
        """Say in which row and column a value that could be read two ways stands."""
        try:
            yield
        except AmbiguousValue as doubt:
            place = f'{self.raw.where}, column "{columns[0].name}"'
            for column in columns:
                found = column.str.to_lowercase().str.contains(doubt.value.lower(), literal=True).arg_true()
                if len(found):
                    place = f'{self.raw.where}, row {self.raw.rows[found[0]]}, column "{column.name}"'
                    break
            raise InputError(place, doubt.what, doubt.mend) from doubt

    def table(
        self, table: TableName, columns: dict[str, pl.Series], rows: pl.Series | None = None
    ) -> pl.DataFrame:
        """The rows that were not rejected, with the table's columns in order."""
        whole = {
            name: columns[name].cast(dtype) if name in columns else self.every_row(None, dtype)
            for name, dtype in COLUMNS[table].items()
        }
        kept = self.findings.kept if rows is None else self.findings.kept & rows
        return pl.DataFrame({**whole, "source_row": self.raw.rows.cast(pl.Int64)}).filter(kept)

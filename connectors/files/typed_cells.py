"""The typed cells of a workbook, spelt one way whatever its format."""

from collections.abc import Iterable, Sequence

import polars as pl

from connectors.files.grid import Grid, Merge, rows_cells, sheet_grid
from connectors.values.durations import parse_durations

_STAMP = r"^\d{4}-\d\d-\d\d \d\d:\d\d:\d\d(?:\.\d+)?$"


def typed_grid(cells: pl.DataFrame, sheet: str, merges: Iterable[Merge]) -> Grid:
    spelt = pl.DataFrame([_spell_numbers(_spell_times(column.cast(pl.String))) for column in cells])
    return sheet_grid(spelt, sheet, merges)


def typed_rows(rows: Sequence[Sequence[str | None]], sheet: str, merges: Iterable[Merge], where: str) -> Grid:
    return typed_grid(rows_cells(rows, where), sheet, merges)


def number_text(value: float) -> str:
    """To the fifteen digits that a spreadsheet shows."""
    return f"{value:.0f}" if value.is_integer() else f"{value:.15g}"


def clock_text(seconds: float) -> str:
    whole = round(abs(seconds))
    return f"{'-' * (seconds < 0)}{whole // 3600:02}:{whole // 60 % 60:02}:{whole % 60:02}"


def _spell_times(column: pl.Series) -> pl.Series:
    """Dates, times and durations all arrive as a date with a time: give each its own form."""
    stamps = column.str.contains(_STAMP).fill_null(False)
    if not stamps.any():
        return column
    early = stamps & (column < "1901")
    dated = stamps & ~early
    if dated.sum() > early.sum():
        column = column.set(early & column.str.contains(r"^(?:1899-12-3.|1900-01-01) 00:00:00$"), None)
    elif early.any():
        seconds = (parse_durations(column.set(~early, None)) * 3600).round().cast(pl.Int64)
        parts = (
            part.cast(pl.String).str.zfill(2) for part in (seconds // 3600, seconds // 60 % 60, seconds % 60)
        )
        column = (
            pl.select(pl.concat_str(parts, separator=":")).to_series().fill_null(column).alias(column.name)
        )
    if column.filter(dated).str.ends_with(" 00:00:00").all():
        column = column.str.strip_suffix(" 00:00:00").zip_with(dated, column)
    return column


def _spell_numbers(column: pl.Series) -> pl.Series:
    """Among cells typed as text with a decimal comma, the number 1.234 must not pass for a thousand."""
    if column.str.contains(r"^[\d\s]+,\d+$").any() and not column.str.contains(r"\d\.\d{3},\d").any():
        return column.str.replace(r"^(-?\d{1,3}\.\d{3})$", "${1}0")
    return column

"""Times given as a number of days, hours, minutes or seconds since an origin."""

from datetime import datetime

import polars as pl

from connectors.errors import InputError
from connectors.recognition.numeric_times import SET_ORIGIN, are_serials
from connectors.recognition.samples import Sample
from connectors.recognition.units import HOURS_IN, unit_of
from connectors.tidy.cells import Cells, where
from connectors.values.moments import parse_moments

_LONGEST_H = 200 * 8766


def refuse_plain_numbers(cells: Cells, text: pl.Series) -> None:
    if cells.source.time_unit or not are_serials(Sample(text)):
        what = f'The times are plain numbers, such as "{text.drop_nulls()[0]}", and not dates.'
        raise InputError(f'{cells.raw.where}, column "{text.name}"', what, SET_ORIGIN)


def since_origin(cells: Cells, text: pl.Series, timezone: str) -> pl.DataFrame:
    """`at` and `bare`, as from `parse_moments`. Whole days from a date are dates; the rest is elapsed."""
    origin, unit = cells.source.origin, cells.source.time_unit or unit_of(text.name)
    if origin is None or unit not in HOURS_IN:
        what = "The times count from origin, but nothing says in which unit."
        mend = 'Set time_unit to "s", "min", "h" or "d" under its [[source]].'
        raise InputError(f'{cells.raw.where}, column "{text.name}"', what, mend)
    hours = cells.plain_numbers(text) * HOURS_IN[unit]
    hours = where(hours.abs() <= _LONGEST_H, hours)
    elapsed = (hours * 3_600_000).round().cast(pl.Int64).cast(pl.Duration("ms")).cast(pl.Duration("us"))
    if unit == "d" and not isinstance(origin, datetime) and (hours % 24 == 0).all():
        days = pl.select((pl.lit(origin) + elapsed).dt.to_string("%F")).to_series()
        return parse_moments(days, timezone=timezone)
    zero = parse_moments(cells.every_row(origin.isoformat()), timezone=timezone)["at"]
    return pl.DataFrame({"at": zero + elapsed, "bare": cells.every_row(False, pl.Boolean)})

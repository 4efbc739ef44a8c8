"""A test's failures, from a flag, a file or the warehouse."""

import re
from pathlib import Path

import numpy as np
from pydantic import NonNegativeFloat

from connectors.errors import InputError
from estimators.arrays import Floats
from estimators.status import demand, require
from pipelines.calc.files import Strict, number_column, read_table
from pipelines.calc.options import numbers
from pipelines.calc.report import Report

_NUMBERS = re.compile(r"[\d\s.,;eE+-]*")


class Metric(Strict):
    module: str | None = None
    metric: str
    count: NonNegativeFloat
    weight: NonNegativeFloat


def listed(text: str, flag: str, column: str | None) -> list[float]:
    """The numbers in the text, or in the file that it names."""
    if _NUMBERS.fullmatch(text):
        return numbers(text, flag)
    table = read_table(Path(text))
    headers = table.cells.columns
    chosen = [each for each in headers if column is None or each.casefold() == column.casefold()]
    if len(chosen) != 1:
        raise InputError(table.where, f"its columns are {', '.join(headers)}.", "Name one with --column.")
    if _NUMBERS.fullmatch(chosen[0]):
        raise InputError(table.where, "its first row is a number, not a header.", "Add a header above it.")
    values = number_column(table, chosen[0])
    if None in values:
        where = f"{table.where}, row {table.rows[values.index(None)]}"
        raise InputError(where, f'"{chosen[0]}" is empty.', "Give a number, 0 included.")
    return [value for value in values if value is not None]


def as_gaps(values: list[float], from_start: bool, end: float | None) -> tuple[Floats, float]:
    """The gaps, and the time since the last failure."""
    given = np.array(values)
    gaps = np.diff(given, prepend=0) if from_start else given
    if from_start:
        require(gaps >= 0, "A failure's time", given, "0 or more, and no earlier than the one before it")
    last = float(gaps.sum())
    if end is None:
        return gaps, 0.0
    demand(end >= last * (1 - 1e-12), "--end", end, f"no earlier than the last failure, at {last:g}")
    return gaps, max(end - last, 0.0)


def monthly(report: Report, name: str, out: Path) -> tuple[list[float], list[float]]:
    """Each month's failures and exposure."""
    from pipelines.calc.field_data import open_field

    with open_field(out) as field:
        series = field.series(name)
        key = series.level, series.asset_type, series.component, series.asset_id
        months = field.rows("monthly_failures", *key)
    if not months:
        raise InputError(f'"{name}"', "the warehouse has no monthly record of it.", "Give --counts instead.")
    report.cite(series, "monthly failures")
    report.remark(f"Time is use in {series.unit}, summed over the assets.")
    return [month["failures"] for month in months], [month["exposure"] for month in months]

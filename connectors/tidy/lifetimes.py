"""Ready life data."""

import polars as pl

from connectors.notes import N_
from connectors.recognition.statuses import SURVIVALS, read_statuses
from connectors.tables import TableName
from connectors.tidy import ages
from connectors.tidy.cells import EMPTY_CELL, Cells, where
from connectors.tidy.times import Times

NO_ITEMS = N_('The count "{value}" is not above zero.')
LATE_ENTRY = N_('The entry "{entry}" is not before the time "{time}".')
REVERSED = N_('The upper time "{upper}" is before the time "{time}".')
NO_UPPER = N_('The status "{value}" needs an upper time.')
BOUNDED = N_(
    "Rows that are not marked as failed but have an upper time were read as failures between the two "
    "times: {count}, such as row {row}."
)
IN_INTERVALS = N_(
    "Rows of failures that lie between two ages: {count}, such as row {row}. MTBF "
    "places each at the middle, which is rough where the intervals are wide."
)
UNBOUNDED = N_(
    "With no status column, rows with no upper time were read as failures at their time: {count}, such "
    "as row {row}. If they were still working, add a column named failed."
)

_FAILED = ("failure", "repair", "yes")


def tidy_lifetimes(cells: Cells, times: Times) -> dict[TableName, pl.DataFrame]:
    findings = cells.findings
    ages.note_rival(cells)
    endless = cells.text("time_upper").str.contains(r"(?i)^\+?(inf|infinity|∞)$").fill_null(False)
    upper = where(~endless, ages.read_numbers(cells, "time_upper", unless=endless))
    time = ages.read_ages(cells, "time").fill_null(upper * 0)
    findings.reject(time.is_null(), EMPTY_CELL, header=cells.label("time"))
    failed = ages.statuses(cells, "failed", (*_FAILED, *SURVIVALS)).is_in(_FAILED)

    mode = cells.text("failure_mode")
    # A lone letter may be the name of a mode, unless the status agrees with it.
    no_mode = read_statuses(mode, {}).is_in(["censored", "working", "end"]).fill_null(False)
    no_mode &= ~failed | (mode.str.len_chars() > 1)
    if not cells.layout.has("failed"):
        failed = ~no_mode & ~endless
        if cells.layout.has("time_upper") and upper.count():
            findings.note_rows(failed & upper.is_null(), "no_upper_time", "warning", UNBOUNDED)

    count = ages.read_numbers(cells, "count").fill_null(1)
    entry = ages.read_ages(cells, "entry").fill_null(0)
    findings.reject(count <= 0, NO_ITEMS, value=cells.text("count"))
    time, upper = _bounds(cells, time, upper, entry)
    unwatched = (entry > time) | ((entry > 0) & (entry >= upper.fill_null(time)))
    findings.reject(unwatched, LATE_ENTRY, entry=cells.text("entry"), time=cells.text("time"))
    findings.reject(upper < time, REVERSED, upper=cells.text("time_upper"), time=cells.text("time"))
    upper = where(upper > time, upper)
    findings.note_rows(~failed & upper.is_not_null(), "bounded_survivors", "warning", BOUNDED)
    findings.note_rows(upper.is_not_null(), "interval_lives", "warning", IN_INTERVALS)
    columns = {
        "asset_type": cells.ids("asset_type"),
        "component": cells.ids("component"),
        "time": time,
        "failed": failed | upper.is_not_null(),
        "count": count,
        "entry": entry,
        "time_upper": upper,
        "failure_mode": where(~no_mode, mode),
        "unit": ages.read_units(cells, "time"),
    }
    return {"lifetimes": cells.table("lifetimes", columns)}


def _bounds(cells: Cells, time: pl.Series, upper: pl.Series, entry: pl.Series) -> tuple[pl.Series, pl.Series]:
    """A "left censored" row with one time failed before it, and not at it."""
    status = cells.text("failed")
    left, interval = (
        status.str.contains(rf"(?i)^{word}").fill_null(False) & upper.is_null()
        for word in ("left", "interval")
    )
    cells.findings.reject(interval, NO_UPPER, value=status)
    return entry.zip_with(left, time), time.zip_with(left, upper)

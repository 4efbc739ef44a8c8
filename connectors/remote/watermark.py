"""Bringing a copy of a query's rows up to date without fetching them all.

The database counts its rows for each value of the watermark. Rows are fetched for the recent values and for
those whose count has changed, so an edit needs no id to be followed: it leaves one value and joins another.
"""

from collections.abc import Sequence
from datetime import datetime, timedelta
from typing import Any, cast

import polars as pl
import sqlalchemy as sa

from connectors.errors import InputError
from connectors.remote.cells import Rows, distinct_headers, spell_all
from connectors.remote.queries import as_written, fetch
from connectors.source import Source

LOOK_BACK_DAYS = 7
# Some databases allow no longer list; past it, everything from the earliest changed value is fetched.
_MOST_LISTED = 900
_ISO_MOMENT = r"^(\d{4}-\d\d-\d\d)(?:[ T](\d\d:\d\d))?"


def refresh(
    connection: sa.Connection, source: Source, kept: Rows | None, now: datetime, where: str
) -> tuple[Rows, int]:
    """The query's rows as they now are, and how many of them had to be fetched."""
    query = as_written(source.query or "").columns().subquery("q")
    everything: sa.Select[Any] = sa.select(sa.literal_column("*")).select_from(query)
    names = list(connection.execute(everything.where(sa.false())).keys())
    place = _place(source.watermark or "", names, where)
    headers = distinct_headers(names)
    mark: sa.ColumnClause[Any] = sa.column(names[place])
    header = headers[place]
    rows, fetched = None, 0
    if kept is not None and kept.cells.columns == headers:
        counting = sa.select(mark, sa.func.count()).select_from(query).where(mark.is_not(None))
        counted = connection.execute(counting.group_by(mark).order_by(mark)).all()
        census = pl.DataFrame(
            {"mark": spell_all(row[0] for row in counted), "rows": [row[1] for row in counted]},
            schema={"mark": pl.String, "rows": pl.Int64},
        )
        recent, changed = _due(census, kept.cells[header], source.look_back_days, now)
        wanted = _condition(mark, [row[0] for row in counted], recent, changed)
        new = fetch(connection, everything.where(wanted), where)
        rows, fetched = _spliced(kept, new, header, census), new.cells.height
    if rows is None:
        rows = fetch(connection, everything, where)
        fetched = rows.cells.height
    _check_look_back(source, rows.cells[header], where)
    order = [pl.nth(place), *(pl.nth(n) for n in range(len(headers)) if n != place)]
    return Rows(rows.cells.sort(order), rows.written), fetched


def _place(watermark: str, names: Sequence[str], where: str) -> int:
    for spelling in (str, str.casefold):
        if spelling(watermark) in (spelt := [spelling(name) for name in names]):
            return spelt.index(spelling(watermark))
    what = f'the query gives no column "{watermark}" for watermark.'
    raise InputError(where, what, f"Select it too, or name one of: {', '.join(names)}.")


def _moments(marks: pl.Series) -> pl.Series:
    day, time = marks.str.extract(_ISO_MOMENT, 1), marks.str.extract(_ISO_MOMENT, 2).fill_null("00:00")
    return (day + " " + time).str.to_datetime("%F %R", strict=False)


def _check_look_back(source: Source, marks: pl.Series, where: str) -> None:
    if source.look_back_days and marks.count() and not _moments(marks).count():
        what = f'look_back_days needs dates, year first, and "{marks.name}" has "{marks.drop_nulls()[0]}".'
        raise InputError(where, what, "Name a column of dates as watermark, or take look_back_days out.")


def _due(
    census: pl.DataFrame, kept: pl.Series, look_back_days: float | None, now: datetime
) -> tuple[int, list[int]]:
    """Places in the census: where the recent values begin, and the earlier ones whose counts changed."""
    before = kept.alias("mark").value_counts(name="before")
    census = census.join(before, on="mark", how="left", maintain_order="left")
    known = census["before"].is_not_null()
    # The last value known is fetched again: a row may have been edited within the same tick.
    recent = known.arg_true()[-1] if known.any() else 0
    moments = _moments(kept)
    # A date mistyped into the future must not carry the look-back away with it.
    if latest := moments.filter(moments <= now.replace(tzinfo=None)).max():
        days = LOOK_BACK_DAYS if look_back_days is None else look_back_days
        since = cast(datetime, latest) - timedelta(days=days)
        recent = min([recent, *(_moments(census["mark"]) >= since).arg_true().head(1)])
    changed = census["rows"].ne_missing(census["before"]).head(recent).arg_true().to_list()
    return (changed[0], []) if len(changed) > _MOST_LISTED else (recent, changed)


def _condition(
    mark: sa.ColumnClause[Any], values: Sequence[Any], recent: int, changed: Sequence[int]
) -> sa.ColumnElement[bool]:
    """The database's own values go back to it untyped, so they compare as it compares them."""

    def own(place: int) -> sa.ColumnElement[Any]:
        return sa.type_coerce(values[place], sa.types.NullType())

    if not values:
        return sa.true()
    listed = [mark.in_([own(place) for place in changed])] if changed else []
    return sa.or_(mark.is_(None), mark >= own(recent), *listed)


def _spliced(kept: Rows, new: Rows, header: str, census: pl.DataFrame) -> Rows | None:
    """None if the result does not match the census, as under a collation that joins unlike values."""
    marks = kept.cells[header]
    stays = marks.is_in(census["mark"].implode()) & ~marks.is_in(new.cells[header].implode())
    cells = pl.concat([kept.cells.filter(stays), new.cells])
    counts = cells[header].alias("mark").drop_nulls().value_counts(name="rows")
    whole = counts.sort("mark").equals(census.sort("mark"))
    return Rows(cells, kept.written | new.written) if whole else None

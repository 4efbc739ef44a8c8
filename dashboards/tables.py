"""Sortable tables of bounded size."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime
from typing import Any

from dashboards.language import Language
from dashboards.results import Row

MAX_ROWS = 200


@dataclass(frozen=True)
class Column:
    """`show` words a known value; `detail` gives a second, quieter line from the whole row."""

    key: str
    heading: str
    show: Callable[[Any], str] = str
    numeric: bool = False
    detail: Callable[[Row], str] | None = None
    absent: Callable[[Row], str] | None = None  # what to say of a null, in place of "unknown"
    unit: Callable[[Row], str] | None = None
    link: Callable[[Row], str | None] | None = None  # where a known value leads; see links.py


@dataclass(frozen=True)
class Cell:
    text: str
    detail: str
    order: float | None  # what a number or a date sorts by
    known: bool
    unit: str = ""
    link: str | None = None


@dataclass(frozen=True)
class Table:
    columns: list[Column]
    rows: list[list[Cell]]
    remarks: list[str]


def table(rows: Sequence[Row], columns: Sequence[Column], lang: Language, source: str) -> Table:
    """Rows come from a query that is cut at MAX_ROWS and counts them all in `total`.

    A column with nothing known is named in a remark rather than drawn.
    """
    shown = [c for c in columns if c.absent or any(row[c.key] is not None for row in rows)]
    remarks = []
    if rows and rows[0]["total"] > len(rows):
        remarks.append(
            lang.text(
                "Rows shown, and sorted here: the first {shown} of {total}. "
                "All of them are in the SQL table {source}.",
                shown=lang.whole(len(rows)),
                total=lang.whole(rows[0]["total"]),
                source=source,
            )
        )
    if rows and len(shown) < len(columns):
        headings = "; ".join(c.heading for c in columns if c not in shown)
        remarks.append(lang.text("Unknown in every row shown: {headings}.", headings=headings))
    shown = [_aligned(column, rows, lang) for column in shown]
    return Table(shown, [[_cell(row, column, lang) for column in shown] for row in rows], remarks)


def _aligned(column: Column, rows: Sequence[Row], lang: Language) -> Column:
    if column.show != lang.number:
        return column
    return replace(column, show=lang.column(row[column.key] for row in rows))


def _cell(row: Row, column: Column, lang: Language) -> Cell:
    value = row[column.key]
    detail = column.detail(row) if column.detail else ""
    if value is None:
        return Cell(column.absent(row) if column.absent else lang.text("unknown"), detail, None, known=False)
    order = value if column.numeric else None
    if isinstance(value, date):
        order = value.timestamp() if isinstance(value, datetime) else value.toordinal()
    unit = column.unit(row) if column.unit else ""
    link = column.link(row) if column.link else None
    return Cell(column.show(value), detail, order, known=True, unit=unit, link=link)

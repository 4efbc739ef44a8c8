"""Small tables written as text, with | between the cells."""

from datetime import UTC, datetime

import polars as pl

from connectors.raw import RawTable
from connectors.source import Source
from connectors.tidy.convert import tidy

NOW = datetime(2026, 1, 1, tzinfo=UTC)


def raw_table(*lines, name="export.csv", title=""):
    headers, *rows = ([cell.strip() or None for cell in line.split("|")] for line in lines)
    cells = pl.DataFrame(rows, schema=dict.fromkeys(headers, pl.String), orient="row")
    return RawTable(name, cells, pl.Series(range(2, len(rows) + 2)), title=title)


def tidied(*lines, name="export.csv", title="", timezone="UTC", **settings):
    batch = tidy(raw_table(*lines, name=name, title=title), Source(**settings), timezone=timezone, now=NOW)
    kept = {row for table in batch.tables.values() for row in table["source_row"]}
    accounted = [*kept, *batch.rejected["source_row"]]
    assert len(accounted) == len(set(accounted) & set(range(2, len(lines) + 1)))
    assert len(accounted) + batch.rows_joined == len(lines) - 1
    return batch


def column(batch, name, table=None):
    values = batch.tables[table or batch.table][name]
    return (values.dt.to_string("%F %R") if values.dtype == pl.Datetime else values).to_list()


def note(batch, code):
    return " ".join(each.message for each in batch.notes if each.code == code)

"""What one table of one export yields once tidy."""

from collections.abc import Mapping
from dataclasses import dataclass

import polars as pl

from connectors.notes import Note
from connectors.tables import TableName

# `reason` is `template` filled with the JSON object `parameters`; `raw` is the row as a JSON object.
REJECTED = pl.Schema(
    {
        "source_row": pl.Int64,
        "reason": pl.String,
        "raw": pl.String,
        "template": pl.String,
        "parameters": pl.String,
    }
)


@dataclass(frozen=True)
class Batch:
    """Each frame of `tables` has that table's `COLUMNS` and `source_row`.

    Every row read is in `rejected` or in at least one of `tables` (a journal may feed two), never
    in both; or it is among `rows_joined`, as an end is that became part of its start.
    `table` is the one that the export mainly is.
    """

    source: str
    table: TableName
    rows_read: int
    tables: Mapping[TableName, pl.DataFrame]
    rejected: pl.DataFrame
    notes: tuple[Note, ...] = ()
    rows_joined: int = 0

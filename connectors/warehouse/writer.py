"""A run's connection to its working copy of the warehouse."""

import json
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

import polars as pl

from connectors.notes import Note
from connectors.warehouse.reader import Reader, connect

# The old storage format lets analysts' 1.x clients open the file.
OLD_FORMAT = {"storage_compatibility_version": "v1.0.0"}


class Writer(Reader):
    def append(self, table: str, rows: pl.DataFrame) -> None:
        """Add rows by column name; columns that the frame lacks are null."""
        self.connection.register("incoming", rows.to_arrow(compat_level=pl.CompatLevel.newest()))
        # Not in a `finally`: a failed insert aborts the transaction, and that complaint would hide its own.
        self.connection.execute(f"INSERT INTO {table} BY NAME SELECT * FROM incoming")
        self.connection.unregister("incoming")

    def replace(self, table: str, rows: pl.DataFrame) -> None:
        self.connection.execute(f"DELETE FROM {table}")
        self.append(table, rows)

    def add_notes(self, notes: Iterable[Note]) -> None:
        rows = [
            (
                n.source,
                n.severity,
                n.message,
                n.code,
                n.template,
                json.dumps(n.parameters, ensure_ascii=False),
            )
            for n in notes
        ]
        names = ("source", "severity", "message", "code", "template", "parameters")
        self.append("data_notes", pl.DataFrame(rows, schema=dict.fromkeys(names, pl.String), orient="row"))


@contextmanager
def open_writer(database: Path) -> Iterator[Writer]:
    """One transaction, so that a stage that is retried finds nothing of its failed attempt."""
    with connect(database, OLD_FORMAT) as connection:
        # Otherwise DuckDB keeps the memory of a large sort until the stage ends.
        connection.execute("SET allocator_background_threads = true")
        connection.begin()
        yield Writer(connection)
        connection.commit()

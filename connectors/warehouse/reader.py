"""Read-only access to a warehouse."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

import duckdb

if TYPE_CHECKING:
    import polars as pl

OFFLINE: dict[str, Any] = {"autoinstall_known_extensions": False, "autoload_known_extensions": False}


class Reader:
    def __init__(self, connection: duckdb.DuckDBPyConnection) -> None:
        self.connection = connection

    def frame(self, sql: str, parameters: Sequence[object] | None = None) -> "pl.DataFrame":
        import polars as pl

        return pl.DataFrame(self.connection.sql(sql, params=parameters).to_arrow_table())

    def table(self, name: str) -> "pl.DataFrame":
        return self.frame(f"SELECT * FROM {name}")


def literal(text: str) -> str:
    return "'" + text.replace("'", "''") + "'"


def connect(
    database: Path | str, config: dict[str, Any], *, read_only: bool = False
) -> duckdb.DuckDBPyConnection:
    """In UTC, and with no progress bar, which DuckDB would draw on standard output."""
    connection = duckdb.connect(database, read_only=read_only, config=OFFLINE | config)
    connection.execute("SET enable_progress_bar = false; SET TimeZone = 'UTC'")
    return connection


@contextmanager
def open_reader(database: Path) -> Iterator[Reader]:
    """Times come back in UTC; `runs.timezone` is the plant's zone."""
    with connect(database, {}, read_only=True) as connection:
        yield Reader(connection)

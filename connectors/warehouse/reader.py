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


@contextmanager
def open_reader(database: Path) -> Iterator[Reader]:
    """Times come back in UTC; `runs.timezone` is the plant's zone."""
    with duckdb.connect(database, read_only=True, config=OFFLINE) as connection:
        connection.execute("SET TimeZone = 'UTC'")
        yield Reader(connection)

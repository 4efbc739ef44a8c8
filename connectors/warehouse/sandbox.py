"""A connection for users' own SQL: it cannot write, and cannot reach files or the network."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryDirectory

import duckdb

from connectors.errors import InputError
from connectors.warehouse.reader import connect, literal
from connectors.warehouse.snapshot import (
    copy_database,
    explaining_damage,
    is_warehouse,
    refuse_other_formats,
    write_ahead_log,
)


@contextmanager
def open_sandbox(database: Path) -> Iterator[duckdb.DuckDBPyConnection]:
    """Times come back in the plant's zone."""
    absent = InputError(
        str(database),
        "there is no warehouse here.",
        "Make one with `fieldrel run`, or name its folder with --out.",
    )
    if not database.exists():
        raise absent
    refuse_other_formats(database)
    with ExitStack() as stack:
        scratch = Path(stack.enter_context(TemporaryDirectory(prefix="fieldrel-")))
        with explaining_damage(str(database), opening=True):
            connection = stack.enter_context(_connect_unblocked(database, scratch))
            if not is_warehouse(connection, str(database)):
                raise absent
            zones = connection.execute("SELECT timezone FROM runs ORDER BY started_at DESC").fetchall()
        # A bound parameter would make DuckDB import pandas, which triples the start-up.
        connection.execute(f"SET TimeZone = {literal(zones[0][0] if zones else 'UTC')}")
        connection.execute("SET python_enable_replacements = false")
        connection.execute("SET enable_external_access = false; SET lock_configuration = true")
        yield connection


def _connect_unblocked(database: Path, scratch: Path) -> duckdb.DuckDBPyConnection:
    """Where another client has the file open for writing, or has left its .wal, read a copy."""
    # With no folder to spill into, a query has nowhere at all to write.
    config = {"temp_directory": ""}
    if not write_ahead_log(database).exists():
        with suppress(duckdb.IOException, duckdb.ConnectionException):
            return connect(database, config, read_only=True)
    copy = scratch / database.name
    copy_database(database, copy)
    return connect(copy, config, read_only=True)

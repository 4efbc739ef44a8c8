"""Giving back the room of deleted rows, which DuckDB keeps."""

from contextlib import suppress
from pathlib import Path

import duckdb

from connectors.warehouse.reader import connect, literal, open_reader
from connectors.warehouse.snapshot import write_ahead_log
from connectors.warehouse.sql_files import sql_beside
from connectors.warehouse.writer import OLD_FORMAT

# A rewrite is worth its time for a file of this size, with this share of free blocks or of deleted rows.
SMALLEST_BYTES = 50_000_000
WASTE = 0.3

_LONG_TABLES = sql_beside(__file__, "long_tables")


def is_wasteful(database: Path) -> bool:
    if database.stat().st_size < SMALLEST_BYTES:
        return False
    with open_reader(database) as reader:
        free, blocks = reader.frame("SELECT free_blocks, total_blocks FROM pragma_database_size()").row(0)
        held = dict(reader.frame(_LONG_TABLES).rows())
        alive = sum(reader.frame(f"SELECT count(*) FROM {name}").item() for name in held)
    return bool(free > WASTE * blocks or alive < (1 - WASTE) * sum(held.values()))


def compact(database: Path) -> None:
    """Rewrite the file, with its rows in their order. With no room for that, it stays as it is."""
    fresh = database.with_name("compact.duckdb")
    with suppress(duckdb.Error), connect(":memory:", OLD_FORMAT | {"temp_directory": ""}) as connection:
        connection.execute(f"ATTACH {literal(str(database))} AS old (READ_ONLY)")
        connection.execute(f"ATTACH {literal(str(fresh))} AS new (STORAGE_VERSION 'v1.0.0')")
        connection.execute("COPY FROM DATABASE old TO new; CHECKPOINT new; DETACH new; DETACH old")
        if not write_ahead_log(fresh).exists():
            fresh.replace(database)
    fresh.unlink(missing_ok=True)
    write_ahead_log(fresh).unlink(missing_ok=True)

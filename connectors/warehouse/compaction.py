"""Giving back the room of deleted rows, which DuckDB keeps."""

from contextlib import suppress
from pathlib import Path

import duckdb

from connectors.warehouse.reader import connect, literal
from connectors.warehouse.snapshot import write_ahead_log
from connectors.warehouse.writer import OLD_FORMAT

# The share of free blocks, or of deleted rows, that is worth a rewrite.
WASTE = 0.3


def compact(database: Path) -> None:
    """Rewrite a wasteful file, with its rows in their order. With no room for that, it stays as it is."""
    fresh = database.with_name("compact.duckdb")
    with suppress(duckdb.Error), connect(":memory:", OLD_FORMAT) as connection:
        connection.execute(f"ATTACH {literal(str(database))} AS old (READ_ONLY)")
        if _waste(connection) > WASTE:
            connection.execute(f"ATTACH {literal(str(fresh))} AS new (STORAGE_VERSION 'v1.0.0')")
            connection.execute("COPY FROM DATABASE old TO new; CHECKPOINT new; DETACH new; DETACH old")
            if not write_ahead_log(fresh).exists():
                fresh.replace(database)
    fresh.unlink(missing_ok=True)
    write_ahead_log(fresh).unlink(missing_ok=True)


def _waste(connection: duckdb.DuckDBPyConnection) -> float:
    def rows(sql: str) -> list[tuple[int, ...]]:
        return connection.execute(sql).fetchall()

    [(free, blocks)] = rows(
        "SELECT free_blocks, total_blocks FROM pragma_database_size() WHERE database_name = 'old'"
    )
    tables = rows("""
        SELECT schema_name || '.' || table_name, estimated_size FROM duckdb_tables()
        WHERE database_name = 'old' AND estimated_size > 10000
    """)
    held = sum(size for _, size in tables)
    alive = sum(rows(f"SELECT count(*) FROM old.{name}")[0][0] for name, _ in tables)
    return max(free / max(blocks, 1), (held - alive) / max(held, 1))

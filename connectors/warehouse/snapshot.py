"""Private copies of a published warehouse, and the checks that it is one of ours."""

import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import duckdb

from connectors.errors import InputError, TransientError
from connectors.warehouse.schema import refuse_newer

_COPY_ATTEMPTS = 5
_MOVE_IT = "Restore it from a backup, move it away to start afresh, or give another folder with --out."


def write_ahead_log(database: Path) -> Path:
    return database.with_name(database.name + ".wal")


def copy_database(published: Path, copy: Path) -> None:
    """Copy the file alone: a .wal beside it is a client's, and may belong to an older file."""
    for _ in range(_COPY_ATTEMPTS):
        before = published.stat()
        shutil.copyfile(published, copy)
        after = published.stat()
        if (before.st_mtime_ns, before.st_size) == (after.st_mtime_ns, after.st_size):
            return
    raise TransientError(f"{published} keeps changing. Close the program that is writing to it.")


def refuse_other_formats(database: Path) -> None:
    """Asked first because DuckDB would reach for an extension to open SQLite and others."""
    if database.is_file():
        with database.open("rb") as file:
            if file.read(12)[8:] == b"DUCK":
                return
    raise InputError(str(database), "this is not a DuckDB database.", _MOVE_IT)


def is_warehouse(connection: duckdb.DuckDBPyConnection, where: str) -> bool:
    """False for an empty database, which a mistyped connection leaves. Anything else is refused."""
    columns = set(
        connection.execute(
            "SELECT table_name, column_name FROM duckdb_columns() WHERE NOT internal"
        ).fetchall()
    )
    if not columns:
        return False
    if ("schema_version", "version") in columns and ("runs", "program_version") in columns:
        refuse_newer(connection, where)
        return True
    raise InputError(
        where, "this database was not made by fieldrel.", "Move it away, or give another folder with --out."
    )


@contextmanager
def explaining_damage(where: str, *, opening: bool = False) -> Iterator[None]:
    """Damage shows on opening, or later when a block fails its checksum."""
    try:
        yield
    except (duckdb.ParserException, duckdb.BinderException, duckdb.OutOfMemoryException):
        raise
    except duckdb.Error as error:
        text = str(error)
        if "No space left" in text or not (opening or "Corrupt database file" in text):
            raise
        raise InputError(
            where, "this database is damaged, or was saved by a newer DuckDB.", _MOVE_IT
        ) from error

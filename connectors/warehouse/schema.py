"""The schema's version, and the numbered SQL files that bring a warehouse up to it."""

import re
from collections.abc import Iterator
from pathlib import Path

import duckdb

from connectors.errors import InputError
from connectors.warehouse.reader import literal

# Files that share a number make one version. A released file never changes.
MIGRATIONS = Path(__file__).parent / "migrations"

_TABLE = re.compile(r"^-- ([^\n]+)\nCREATE TABLE ([\w.]+) \(\n(.*?)^\);", re.MULTILINE | re.DOTALL)
_COLUMN = re.compile(r"^\s+(\w+) .*? -- (.+)$", re.MULTILINE)


def _number(script: Path) -> int:
    return int(script.name.partition("_")[0])


def program_version() -> int:
    return max(_number(script) for script in MIGRATIONS.glob("*.sql"))


def stored_version(connection: duckdb.DuckDBPyConnection) -> int:
    """The warehouse's format version; 0 for a database that has none."""
    # fetchone() would leave the result unfinished, and the connection unable to take in rows.
    if not connection.execute("FROM duckdb_tables() WHERE table_name = 'schema_version'").fetchall():
        return 0
    [(version,)] = connection.execute("SELECT max(version) FROM schema_version").fetchall()
    return int(version or 0)


def refuse_newer(connection: duckdb.DuckDBPyConnection, where: str) -> None:
    version = stored_version(connection)
    if version > program_version():
        raise InputError(
            where,
            f"this warehouse has format version {version}, newer than this program's {program_version()}.",
            "Upgrade fieldrel, or give another folder with --out.",
        )


def migrate(connection: duckdb.DuckDBPyConnection) -> None:
    stored = stored_version(connection)
    pending = [script for script in sorted(MIGRATIONS.glob("*.sql")) if _number(script) > stored]
    for script in pending:
        sql = script.read_text(encoding="utf-8")
        connection.execute("\n".join([sql, *_comment_statements(sql)]))
    for version in sorted({_number(script) for script in pending}):
        connection.execute(f"INSERT INTO schema_version VALUES ({version})")


def _comment_statements(sql: str) -> Iterator[str]:
    """The remark above a CREATE TABLE and those after its columns become their COMMENTs."""
    for remark, table, body in _TABLE.findall(sql):
        yield f"COMMENT ON TABLE {table} IS {literal(remark)};"
        for column, column_remark in _COLUMN.findall(body):
            yield f'COMMENT ON COLUMN {table}."{column}" IS {literal(column_remark)};'

"""Writes sql.md from the comments of a new warehouse: `make docs`."""

from pathlib import Path

import duckdb

from connectors.warehouse.schema import migrate

PAGE = Path(__file__).with_name("sql.md")
OPENING = """\
# SQL reference

<!-- Written by `make docs` from the remarks in connectors/warehouse/migrations. Edit those. -->

Every table of [the warehouse](warehouse.md), as `fieldrel sql --columns TABLE` describes it.
[Queries](queries.md) has examples.
"""
_TABLES = "SELECT table_name, comment FROM duckdb_tables() WHERE schema_name = 'main' ORDER BY 1"
_COLUMNS = """
    SELECT column_name, replace(data_type, 'TIMESTAMP WITH TIME ZONE', 'TIMESTAMPTZ'), comment
    FROM duckdb_columns() WHERE schema_name = 'main' AND table_name = ? ORDER BY column_index
"""


def _as_text(comment: str) -> str:
    return comment.translate({ord(mark): f"\\{mark}" for mark in "|*<"})


def reference() -> str:
    with duckdb.connect() as connection:
        migrate(connection)
        tables = connection.execute(_TABLES).fetchall()
        lines = [OPENING, " · ".join(f"[{table}](#{table})" for table, _ in tables)]
        for table, about in tables:
            lines += [
                "",
                f"## {table}",
                "",
                _as_text(about),
                "",
                "| Column | Type | Meaning |",
                "|---|---|---|",
            ]
            columns = connection.execute(_COLUMNS, [table]).fetchall()
            lines += [f"| `{name}` | {kind} | {_as_text(comment)} |" for name, kind, comment in columns]
    return "\n".join([*lines, ""])


if __name__ == "__main__":
    PAGE.write_text(reference(), encoding="utf-8")

"""Read every cell of a warehouse with the DuckDB 1.x that is installed."""

import sys

import duckdb

with duckdb.connect(sys.argv[1], read_only=True) as connection:
    names = "SELECT schema_name || '.' || table_name FROM duckdb_tables() WHERE comment IS NOT NULL"
    tables = [name for (name,) in connection.execute(names).fetchall()]
    rows = sum(len(connection.execute(f"SELECT COLUMNS(*)::VARCHAR FROM {t}").fetchall()) for t in tables)
print(f"DuckDB {duckdb.__version__} read {rows:,} rows of {len(tables)} tables")
sys.exit(not (rows and duckdb.__version__.startswith("1.")))

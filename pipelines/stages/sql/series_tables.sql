-- Every table of series that describes one run, whichever stage fills it: none may outlive its estimates.
SELECT table_name FROM duckdb_columns() SEMI JOIN duckdb_tables() USING (table_oid)
WHERE schema_name = 'main' AND column_name = 'level' AND NOT ends_with(table_name, '_history')

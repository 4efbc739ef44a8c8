"""The DuckDB file: its schema, its lock, and how it is read and written."""

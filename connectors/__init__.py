"""Files, databases and HTTP in; tidy tables out; the DuckDB warehouse."""

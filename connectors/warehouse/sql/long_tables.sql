SELECT schema_name || '.' || table_name, estimated_size FROM duckdb_tables()
WHERE estimated_size > 10000 AND regexp_full_match(schema_name || table_name, '[a-z_0-9]+')

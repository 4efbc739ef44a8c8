-- The types' and components' rows of the result table $1.
SELECT * EXCLUDE (level, asset_id) FROM query_table($1) WHERE level IN ('type', 'component')

-- The fleet first, then the types by name.
SELECT * FROM forecasts WHERE level IN ('fleet', 'type') ORDER BY asset_type NULLS FIRST, horizon_days

-- The readings stored from position $1 up to $2.
SELECT rowid AS position, asset_id, parameter, measured_at, age, value, source, source_row
FROM measurements
WHERE rowid >= $1 AND rowid < $2

-- The rows of histories stored from position $1 up to $2.
SELECT rowid AS position, asset_id, age, kind, unit, source, source_row
FROM histories
WHERE rowid >= $1 AND rowid < $2

SELECT *, count(*) OVER () AS total
FROM sources
ORDER BY status IN ('held_back', 'down') DESC, rows_rejected DESC, source
LIMIT $1

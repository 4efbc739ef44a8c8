SELECT *, count(*) OVER () AS total
FROM sources
ORDER BY status = 'held_back' DESC, rows_rejected DESC, source
LIMIT $1

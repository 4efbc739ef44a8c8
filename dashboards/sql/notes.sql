SELECT *, count(*) OVER () AS total
FROM data_notes
ORDER BY severity = 'warning' DESC, source NULLS FIRST, code, message
LIMIT $1

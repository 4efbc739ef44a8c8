SELECT *, (SELECT count(*) FROM data_notes WHERE severity = 'warning') AS warnings
FROM runs
ORDER BY started_at DESC, rowid DESC
LIMIT 1

-- The run before $1, with the fleet's figures as it found them.
SELECT runs.run_id, started_at, past.* EXCLUDE (run_id)
FROM runs
LEFT JOIN indicators_history AS past ON past.run_id = runs.run_id AND level = 'fleet'
WHERE runs.run_id <> $1
ORDER BY started_at DESC, runs.rowid DESC
LIMIT 1

-- Runs before $1 expire, and those before $2 are thinned but for each month's first.
-- The run before $3 stays whole however old it is, since $3 is compared with it.
CREATE OR REPLACE TEMP TABLE fates AS
SELECT run_id, started_at < $1 AS expired,
    started_at < $2 AND rowid > min(rowid) OVER (PARTITION BY date_trunc('month', started_at)) AS thinned
FROM runs
WHERE run_id <> $3
QUALIFY rowid < max(rowid) OVER ()

-- Each action's latest row in the history, and the moment that its run described.
SELECT recommendation_id, action, state, first_seen_on, coalesce(as_of, started_at) AS seen_at
FROM recommendations_history JOIN runs USING (run_id)
QUALIFY row_number() OVER (PARTITION BY recommendation_id ORDER BY runs.rowid DESC) = 1

-- The events stored from position $1 up to $2.
SELECT
    rowid AS position, asset_id, event_no, event_id, started_at, kind, kind_text, component, failure_mode,
    description, round(duration_h, 4) AS duration_h, cost, source, source_row,
    event_no IN (
        SELECT event_no FROM counted_events
        WHERE event_no BETWEEN (SELECT min(event_no) FROM events WHERE rowid >= $1 AND rowid < $2)
            AND (SELECT max(event_no) FROM events WHERE rowid >= $1 AND rowid < $2)
    ) AS counted
FROM events
WHERE rowid >= $1 AND rowid < $2

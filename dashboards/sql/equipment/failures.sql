-- Each series' latest $1 failures, each with the life that it ended and its source row.
WITH latest AS (
    SELECT asset_type, component, unnest(max_by(event_no, (started_at, event_no), $1)) AS event_no
    FROM counted_events
    WHERE kind = 'failure'
    GROUP BY GROUPING SETS ((asset_type), (asset_type, component))
)
SELECT latest.asset_type, latest.component, events.asset_id, events.started_at,
    events.kind, events.event_id, events.description,
    events.component AS part, events.failure_mode, events.duration_h, cost,
    lives.time AS life, lives.unit, lives.start_seen, source, source_row
FROM latest
JOIN events USING (event_no)
LEFT JOIN (SELECT * FROM component_lives WHERE failed) AS lives USING (event_no)
ORDER BY events.started_at DESC, event_no DESC

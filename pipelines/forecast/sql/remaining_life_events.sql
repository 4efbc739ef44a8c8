-- The work on measured assets, with everything that its record says.
SELECT counted.asset_id, counted.component, counted.kind, epoch(counted.started_at) AS time, counted.age,
    concat_ws(' ', kind_text, failure_mode, description) AS text
FROM counted_events AS counted JOIN events USING (event_no)
WHERE counted.asset_id IN (SELECT asset_id FROM measurements)
ORDER BY event_no

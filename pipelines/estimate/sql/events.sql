-- The counted events of the types $1, with the log's own columns.
SELECT counted.* EXCLUDE (asset_type), kind_text, waiting_h, labour_h, cost
FROM counted_events AS counted JOIN events USING (event_no)
WHERE counted.asset_type IN (SELECT unnest($1::VARCHAR[]))
ORDER BY counted.asset_id, counted.started_at, event_no

SELECT counted.* EXCLUDE (asset_type), kind_text, waiting_h, labour_h, cost
FROM counted_events AS counted JOIN events USING (event_no)
ORDER BY counted.asset_id, counted.started_at, event_no

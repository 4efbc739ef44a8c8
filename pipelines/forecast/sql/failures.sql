-- Failures outside today's windows too: an earlier run may have counted them.
SELECT asset::INTEGER AS asset, part::INTEGER AS part, epoch(events.started_at) / 86400 AS day,
    counted.event_no IS NOT NULL AS counted
FROM events
JOIN numbered_assets AS assets USING (asset_id)
LEFT JOIN counted_events AS counted USING (event_no)
LEFT JOIN numbered_components AS parts ON parts.asset_type = assets.asset_type AND parts.component = counted.component
WHERE events.kind = 'failure' AND epoch(events.started_at) <= $as_of
ORDER BY day

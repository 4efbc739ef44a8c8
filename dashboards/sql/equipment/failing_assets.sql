-- The $1 assets on which each component failed most.
SELECT asset_type, component, asset_id, count(*) AS failures, max(started_at) AS latest
FROM counted_events
WHERE kind = 'failure'
GROUP BY asset_type, component, asset_id
QUALIFY row_number() OVER (PARTITION BY asset_type, component ORDER BY failures DESC, asset_id) <= $1
ORDER BY failures DESC, asset_id

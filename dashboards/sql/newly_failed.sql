-- The $2 assets whose count of failures rose most since run $1.
SELECT asset_id, now.failures - coalesce(past.failures, 0) AS added, count(*) OVER () AS total
FROM (FROM indicators WHERE level = 'asset') AS now
LEFT JOIN (FROM indicators_history WHERE level = 'asset' AND run_id = $1) AS past USING (asset_id)
WHERE added > 0
ORDER BY added DESC, asset_id
LIMIT $2

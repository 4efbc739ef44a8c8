-- The months that tell an asset's duty: its last thirteen. A measured asset's clock needs them all.
SELECT months.* FROM asset_months AS months
JOIN (SELECT asset_id, max(month) AS last FROM asset_months GROUP BY asset_id) USING (asset_id)
WHERE month >= last - INTERVAL 12 MONTH OR asset_id IN (SELECT asset_id FROM measurements)
ORDER BY asset_id, month

SELECT
    asset_id, horizon_days, f.expected, lo80, hi80, f.p_any, f.expected_downtime_h, f.expected_cost, reason,
    rank, (SELECT count(*) FROM asset_risks) AS ranked
FROM forecasts AS f
LEFT JOIN asset_risks USING (asset_id)
WHERE f.level = 'asset'
ORDER BY horizon_days

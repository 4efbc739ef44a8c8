SELECT *, count(*) OVER (PARTITION BY asset_type) AS total
FROM backtest_accuracy
WHERE origins > 0 AND mae IS NOT NULL
ORDER BY asset_type NULLS FIRST, horizon_days

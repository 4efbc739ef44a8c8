-- Every type and component, with its next 90 days.
SELECT series.* EXCLUDE (level, asset_id), ahead.expected, ahead.lo80, ahead.hi80, ages.known_ages
FROM indicators AS series
LEFT JOIN (SELECT * FROM forecasts WHERE horizon_days = 90 AND level IN ('type', 'component')) AS ahead
    ON ahead.asset_type = series.asset_type AND ahead.component IS NOT DISTINCT FROM series.component
LEFT JOIN (SELECT asset_type, avg(age_known::INTEGER) AS known_ages FROM asset_windows GROUP BY ALL) AS ages
    ON ages.asset_type = series.asset_type
WHERE series.level IN ('type', 'component')
ORDER BY series.failures DESC, series.asset_type, series.component NULLS FIRST

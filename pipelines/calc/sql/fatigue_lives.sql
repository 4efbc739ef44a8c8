SELECT asset_id, time, failed, 1 AS count, unit, true AS plain
FROM component_lives
WHERE asset_type = $1 AND component = $2 AND start_seen AND time > 0
UNION ALL
SELECT NULL, time, failed = 1, count, unit, entry = 0 AND time_upper IS NULL
FROM lifetimes
WHERE coalesce(asset_type, 'all') = $1 AND component IS NOT DISTINCT FROM $2
    AND count > 0 AND coalesce(time_upper, time) > 0
ORDER BY ALL

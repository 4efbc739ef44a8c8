SELECT failures, exposure
FROM failure_flow
WHERE axis = 'calendar' AND level = ?
    AND asset_type IS NOT DISTINCT FROM ? AND component IS NOT DISTINCT FROM ? AND asset_id IS NOT DISTINCT FROM ?
ORDER BY month

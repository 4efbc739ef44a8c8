SELECT component, time AS age, unit, NOT start_seen AS is_lower_bound
FROM component_lives
WHERE asset_id = ? AND ended_by = 'window_end'
ORDER BY component

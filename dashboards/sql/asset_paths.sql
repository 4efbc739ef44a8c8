SELECT asset_id, parameter, kind, age, dated_at, value, lo, hi FROM drift_paths ORDER BY age, kind

-- The readings known at the as-of time, if one was set, less those of retired assets that were never watched.
SELECT asset_id, parameter, measured_at, age, value, lower_limit, upper_limit, asset_type AS registered_type
FROM measurements LEFT JOIN assets USING (asset_id)
WHERE coalesce(epoch(measured_at) <= $1::DOUBLE, true)
    AND (
        asset_id IN (SELECT asset_id FROM asset_windows)
        OR coalesce(epoch(retired_on) > $2::DOUBLE, true)
    )

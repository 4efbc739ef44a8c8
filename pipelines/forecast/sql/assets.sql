-- Watched assets with the register's dates. Times are days since 1970.
SELECT asset_id, windows.asset_type, known_from, start_basis, end_basis, age_known, unit, age_from, hours_from,
    epoch(watched_from) / 86400 AS watched_from, epoch(watched_to) / 86400 AS watched_to,
    if(out_of_sight, epoch(watched_to) / 86400, 'inf'::DOUBLE) AS seen_until,
    epoch(retired_on) / 86400 AS retires, observed_from IS NOT NULL AS observed
FROM asset_windows AS windows LEFT JOIN assets USING (asset_id)
ORDER BY windows.asset_type, asset_id

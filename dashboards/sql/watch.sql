-- What was watched, and on which assumptions.
SELECT
    count(*) AS assets,
    min(watched_from) AS watched_from,
    max(watched_to) AS watched_to,
    count(*) FILTER (NOT age_known) AS age_unknown,
    count(*) FILTER (end_basis = 'last_record') AS presumed_out,
    EXISTS (FROM assets) AS has_register,
    count(*) FILTER (known_from = 'fleet_size') > 0 AS has_fleet_size,
    -- A fleet of mixed units is measured in hours.
    CASE WHEN count(DISTINCT unit) > 1 THEN min(hours_from) ELSE min(age_from) END AS first_age
FROM asset_windows

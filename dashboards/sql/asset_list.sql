-- Every asset that any table names, numbered for its data files, with the figures that the list shows.
WITH named AS (
    SELECT asset_id, asset_type, 1 AS trust FROM asset_windows
    UNION SELECT asset_id, asset_type, 2 FROM indicators WHERE level = 'asset'
    UNION SELECT asset_id, asset_type, 3 FROM assets
    UNION SELECT asset_id, asset_type, 4 FROM histories
    UNION SELECT asset_id, asset_type, 5 FROM drift_fits
    UNION SELECT asset_id, NULL, 6 FROM measurements
    UNION SELECT asset_id, NULL, 6 FROM events
), typed AS (
    SELECT asset_id, arg_min(asset_type, (trust, asset_type)) AS asset_type FROM named GROUP BY asset_id
)
SELECT
    row_number() OVER (ORDER BY asset_id) - 1 AS item,
    asset_id, typed.asset_type, w.site, w.end_basis,
    i.unit, i.failures, i.mtbf, i.availability, i.repair_downtime_h, i.cost,
    r.p_any, h.health, b.verdict
FROM typed
LEFT JOIN (FROM indicators WHERE level = 'asset') AS i USING (asset_id, asset_type)
LEFT JOIN asset_windows AS w USING (asset_id)
LEFT JOIN asset_risks AS r USING (asset_id)
LEFT JOIN health_index AS h USING (asset_id)
LEFT JOIN bad_actors AS b USING (asset_id)
ORDER BY r.p_any DESC NULLS LAST, i.failures DESC NULLS LAST, h.health, asset_id

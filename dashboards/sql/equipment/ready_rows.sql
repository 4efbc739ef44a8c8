-- Each series' first $1 rows of ready lifetimes or histories, failures first.
WITH given AS (
    SELECT coalesce(asset_type, 'all') AS asset_type, component, time, time_upper,
        nullif(entry, 0) AS entry, failed = 1 AS failed, count, failure_mode, unit, source, source_row
    FROM lifetimes
    UNION ALL BY NAME
    SELECT series.asset_type, asset_id, age AS time, kind = 'failure' AS failed, histories.unit, source, source_row
    FROM histories
    JOIN (SELECT * FROM indicators WHERE level = 'asset' AND watched_h IS NULL) AS series USING (asset_id)
    WHERE kind <> 'start'
)
SELECT *, count(*) OVER series AS total
FROM given
WINDOW series AS (PARTITION BY asset_type, component, asset_id IS NULL)
QUALIFY row_number() OVER (series ORDER BY failed DESC, source, source_row) <= $1
ORDER BY failed DESC, source, source_row

-- How many rows each type brings to a batch.
SELECT asset_type, count(*) FROM (
    SELECT asset_type FROM asset_windows
    UNION ALL SELECT asset_type FROM asset_months JOIN asset_windows USING (asset_id)
    UNION ALL SELECT asset_type FROM counted_events
)
GROUP BY asset_type

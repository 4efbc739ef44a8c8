-- Signs of life of the assets that are undated or in no register: events, and meter rows that show use.
WITH signs AS (
    SELECT asset_id, started_at AS moment FROM events WHERE asset_id IN (SELECT unnest($assets))
    UNION ALL
    SELECT asset_id, read_at FROM meters WHERE asset_id IN (SELECT unnest($assets))
    QUALIFY if(
        meter IS NULL,
        coalesce(worked, 1) > 0,
        meter IS DISTINCT FROM lag(meter) OVER (PARTITION BY asset_id ORDER BY read_at, meter)
    )
)
SELECT asset::INTEGER AS asset, epoch(moment) / 86400 AS day FROM signs JOIN numbered_assets USING (asset_id)
WHERE epoch(moment) <= $as_of

-- The types and sites that each action concerns. One for the whole fleet concerns every site.
WITH typed AS (
    SELECT recommendation_id, asset_type FROM recommendations WHERE asset_type IS NOT NULL
    UNION
    SELECT recommendation_id, unnest(used_by)
    FROM recommendations AS r JOIN spares USING (component)
    WHERE action = 'order_spares' AND r.asset_type IS NULL AND spares.asset_type IS NULL
),
places AS (SELECT DISTINCT asset_type, site FROM asset_windows WHERE end_basis <> 'retired'),
scopes AS (
    SELECT recommendation_id, typed.asset_type, coalesce(r.site, places.site) AS site
    FROM recommendations AS r
    LEFT JOIN typed USING (recommendation_id)
    LEFT JOIN places ON r.site IS NULL AND r.asset_id IS NULL
        AND (typed.asset_type IS NULL OR typed.asset_type = places.asset_type)
)
SELECT recommendation_id,
    coalesce(list(DISTINCT asset_type ORDER BY asset_type) FILTER (asset_type <> 'all'), []) AS types,
    coalesce(list(DISTINCT site ORDER BY site) FILTER (site IS NOT NULL), []) AS sites
FROM scopes
GROUP BY recommendation_id

-- A component's actions belong to its type's page too.
SELECT asset_type, unnest(if(component IS NULL, [NULL], [NULL, component])) AS component,
    rank, recommendation_id, urgent, title_en, title_uk
FROM recommendations
WHERE decision IS DISTINCT FROM 'dismissed'
ORDER BY rank

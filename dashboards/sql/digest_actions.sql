SELECT rank, recommendation_id, action, asset_type, component, asset_id, title, reason, due_on, urgent,
    saving_per_year, saving_unit, evidence, state
FROM recommendations
WHERE decision IS DISTINCT FROM 'dismissed'
ORDER BY rank

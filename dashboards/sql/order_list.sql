SELECT spares.*, recommendation_id
FROM spares LEFT JOIN recommendations AS advice
    ON action = 'order_spares' AND advice.component = spares.component
    AND advice.asset_type IS NOT DISTINCT FROM spares.asset_type
WHERE order_now > 0 AND decision IS DISTINCT FROM 'dismissed'
ORDER BY rank NULLS LAST, spares.asset_type, spares.component

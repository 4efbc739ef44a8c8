-- A type's assets. Those of ready histories have no records, and so no page.
SELECT indicators.asset_type, NULL::TEXT AS component, asset_id, site, indicators.unit, failures, exposure,
    mtbf, availability, cost, asset_windows.asset_id IS NOT NULL AS has_page
FROM indicators LEFT JOIN asset_windows USING (asset_id, asset_type)
WHERE level = 'asset'
ORDER BY failures DESC, asset_id

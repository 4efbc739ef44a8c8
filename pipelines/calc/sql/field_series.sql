SELECT
    CASE i.level
        WHEN 'type' THEN i.asset_type
        WHEN 'component' THEN i.asset_type || '/' || i.component
        ELSE i.asset_id
    END AS name,
    i.level, i.asset_type, i.component, i.asset_id, i.unit, i.assets, i.failures, i.exposure,
    i.mtbf_lo, i.mtbf_hi, i.mttr_h, i.availability, i.uptime_h,
    coalesce(c.renewed, true) AS renewed,
    l.distribution AS life_distribution, l.parameters::VARCHAR AS life_parameters,
    r.distribution AS repair_distribution, r.parameters AS repair_parameters
FROM indicators i
LEFT JOIN (FROM life_fits WHERE selected AND status = 'ok') l
    ON (l.level, l.asset_type, l.component, l.asset_id, l.unit)
    IS NOT DISTINCT FROM (i.level, i.asset_type, i.component, i.asset_id, i.unit)
LEFT JOIN (FROM repair_fits WHERE selected AND status = 'ok') r
    ON (r.level, r.asset_type, r.component, r.asset_id)
    IS NOT DISTINCT FROM (i.level, i.asset_type, i.component, i.asset_id)
LEFT JOIN renewal_checks c ON c.asset_type = i.asset_type AND c.component = i.component
WHERE i.level <> 'fleet'
ORDER BY i.level = 'asset', name, i.unit

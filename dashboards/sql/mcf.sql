SELECT *
FROM mcf
WHERE (level, asset_type, component, asset_id) IS NOT DISTINCT FROM ($1::TEXT, $2::TEXT, $3::TEXT, $4::TEXT)
ORDER BY age

-- One series' intervals with some use, on axis $5. usual_exposure only sets the chart's scale.
SELECT *, median(exposure) OVER () AS usual_exposure
FROM failure_flow
WHERE (level, asset_type, component, asset_id) IS NOT DISTINCT FROM ($1::TEXT, $2::TEXT, $3::TEXT, $4::TEXT)
    AND axis = $5
    AND omega IS NOT NULL
ORDER BY month, age_from

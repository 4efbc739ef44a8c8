SELECT *, count(*) OVER () AS total, count(*) FILTER (within80) OVER () AS held
FROM forecast_scores
ORDER BY as_of DESC, asset_type NULLS FIRST, horizon_days
LIMIT $1

-- $1 measured parameters. `beyond` counts assets with any reading outside its limits; null with no limits.
SELECT parameter,
    count(DISTINCT asset_id) AS assets,
    count(*) AS readings,
    CASE WHEN count(coalesce(lower_limit, upper_limit)) > 0 THEN
        count(DISTINCT asset_id) FILTER (value < lower_limit OR value > upper_limit)
    END AS beyond,
    count(*) OVER () AS total
FROM measurements
GROUP BY parameter
ORDER BY beyond DESC NULLS LAST, parameter
LIMIT $1

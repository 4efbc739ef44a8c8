-- The $2 series of level $1 whose repairs take most time, with the dividing lines of all such series.
WITH repaired AS (
    SELECT asset_type, component, asset_id, failures, mttr_h, known_repair_share,
        avg(failures) OVER () AS usual_failures,
        sum(failures * mttr_h) OVER () / sum(failures) OVER () AS usual_mttr_h
    FROM indicators
    WHERE level = $1 AND failures > 0 AND mttr_h > 0 AND component IS DISTINCT FROM '(unassigned)'
), placed AS (
    SELECT *, failures > usual_failures AS chronic, mttr_h > usual_mttr_h * (1 + 1e-9) AS acute FROM repaired
)
SELECT *, count(*) OVER () AS total, count(*) FILTER (acute AND chronic) OVER () AS both_ways,
    row_number() OVER (ORDER BY failures * mttr_h DESC, asset_type, component, asset_id) AS place
FROM placed
ORDER BY place
LIMIT $2

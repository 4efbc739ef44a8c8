-- Parameters where $1 is true, else parts that wear out: age says nothing of a part that does not.
SELECT *, count(*) OVER () AS total
FROM remaining_life
WHERE (parameter IS NOT NULL) = $1
    AND (act_within IS NOT NULL OR status IN ('limit_crossed', 'reading_overdue'))
ORDER BY status IN ('limit_crossed', 'reading_overdue') DESC, median_days NULLS LAST, median_left,
    asset_id, component, parameter
LIMIT $2

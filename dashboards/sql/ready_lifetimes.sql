-- The $1 groups of ready lives with the most failures.
SELECT asset_type, component, unit,
    sum(count) AS items,
    sum(count * failed) AS failures,
    sum(count * (1 - failed)) AS survivors,
    max(coalesce(time_upper, time)) AS oldest,
    count(*) OVER () AS total
FROM lifetimes
GROUP BY asset_type, component, unit
ORDER BY failures DESC, asset_type, component, unit
LIMIT $1

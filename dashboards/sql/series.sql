-- The $2 series of level $1 with the most failures.
SELECT i.*, w.watched_from, w.watched_to, w.end_basis, count(*) OVER () AS total
FROM indicators AS i
LEFT JOIN asset_windows AS w USING (asset_id)
WHERE i.level = $1
ORDER BY i.failures DESC, i.asset_type, i.component, i.asset_id
LIMIT $2

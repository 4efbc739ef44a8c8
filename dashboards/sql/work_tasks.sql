SELECT *, count(*) OVER () AS total
FROM task_indicators
WHERE level = 'type'
ORDER BY events DESC, asset_type, kind_text
LIMIT $1

SELECT *, count(*) OVER () AS total
FROM bad_actors
WHERE verdict = 'bad_actor'
ORDER BY failures - expected DESC, asset_id
LIMIT $1

-- One JSON array of [type, component, asset] for every series that has a page.
SELECT coalesce(
    to_json(list([asset_type, component, asset_id] ORDER BY level DESC, asset_id, asset_type, component)), '[]'
) AS entries
FROM indicators
WHERE level <> 'fleet' AND component IS DISTINCT FROM '(unassigned)'

-- Where each asset's records lie in their table. The tables are stored by asset, so the ranges are tight.
SELECT asset_id, 'events' AS records, min(rowid) AS first, max(rowid) AS last FROM events GROUP BY asset_id
UNION ALL SELECT asset_id, 'histories', min(rowid), max(rowid) FROM histories GROUP BY asset_id
UNION ALL SELECT asset_id, 'measurements', min(rowid), max(rowid) FROM measurements GROUP BY asset_id

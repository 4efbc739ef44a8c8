-- The assets' months of the types $1.
SELECT months.*, asset_type FROM asset_months AS months JOIN asset_windows USING (asset_id)
WHERE asset_type IN (SELECT unnest($1::VARCHAR[]))
ORDER BY asset_id, month

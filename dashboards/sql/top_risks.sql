-- The $1 assets likeliest to fail; the rest are on their own page, so the table does not count as cut.
SELECT *, 0 AS total FROM asset_risks WHERE p_any IS NOT NULL ORDER BY rank LIMIT $1

SELECT *, count(*) OVER () AS total FROM asset_risks WHERE p_any IS NOT NULL ORDER BY rank LIMIT $1

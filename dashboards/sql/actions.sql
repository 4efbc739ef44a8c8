SELECT * FROM recommendations WHERE decision IS DISTINCT FROM 'dismissed' ORDER BY rank

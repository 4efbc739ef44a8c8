SELECT * FROM life_periods WHERE level = 'fleet' AND basis = 'omega' ORDER BY age_from

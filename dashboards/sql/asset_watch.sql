-- How each asset was watched, and its row of the register.
SELECT
    asset_id, known_from, w.commissioned_on, watched_from, watched_to, start_basis, end_basis,
    clock, unit, age_known, age_to, assigned_life, covariates::VARCHAR AS covariates, source, source_row
FROM asset_windows AS w
LEFT JOIN assets USING (asset_id)

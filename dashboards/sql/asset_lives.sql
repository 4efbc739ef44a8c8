-- The remaining life of components, soonest to need action first.
SELECT
    asset_id, component, reason, unit, age, age_is_lower_bound,
    median_left, lo, hi, median_days, lo_days, hi_days, p_30_days, act_by
FROM remaining_life
WHERE parameter IS NULL
ORDER BY act_by, median_left, component

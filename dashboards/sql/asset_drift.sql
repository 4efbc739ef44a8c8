-- Each measured parameter's way to its limit, soonest to need action first.
SELECT
    asset_id, parameter, r.status, reason, r.unit, last_value, lower_limit, upper_limit, warning_level, warning,
    counted_from, age, median_left, lo, hi, median_days, lo_days, hi_days, act_within, act_by
FROM drift_fits
JOIN remaining_life AS r USING (asset_id, parameter)
ORDER BY act_by, act_within, parameter

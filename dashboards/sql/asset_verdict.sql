SELECT asset_id, span, failures, expected, ratio, ratio_lo, ratio_hi, verdict FROM bad_actors

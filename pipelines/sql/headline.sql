SELECT unit, assets, failures, mtbf, mtbf_lo, mtbf_hi, mttr_h, availability
FROM indicators WHERE level = 'fleet'

INSERT INTO indicators_history BY NAME
SELECT ? AS run_id, level, asset_type, component, asset_id, unit, failures, exposure, mtbf, mtbf_lo, mtbf_hi,
    mttr_h, availability, utilisation, repair_downtime_h, planned_downtime_h, cost
FROM indicators

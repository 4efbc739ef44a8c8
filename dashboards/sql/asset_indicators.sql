-- Each asset's indicators, and its type's beside them.
SELECT
    own.asset_id, asset_type, own.unit, own.failures, own.exposure, own.mtbf, own.mtbf_lo, own.mtbf_hi,
    own.mttr_h, own.availability, own.repair_downtime_h, own.known_repair_share, own.cost,
    peers.assets AS type_assets, peers.unit AS type_unit, peers.failures AS type_failures,
    peers.mtbf AS type_mtbf, peers.mttr_h AS type_mttr_h, peers.availability AS type_availability,
    peers.repair_downtime_h AS type_repair_downtime_h, peers.cost AS type_cost
FROM indicators AS own
LEFT JOIN (FROM indicators WHERE level = 'type') AS peers USING (asset_type)
WHERE own.level = 'asset'

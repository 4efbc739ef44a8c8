SELECT event_no, asset_id, asset_type, component, kind, kind_text, started_at, restored_at, duration_h,
    meter, meter_unit, failure_mode, cost, source, if(kind = 'failure', NULL, description) AS description
FROM events ORDER BY event_no

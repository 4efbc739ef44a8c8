-- The words are wanted only to tell whether planned work replaced its component.
SELECT event_no, asset_id, asset_type, component, kind, started_at, restored_at, duration_h,
    meter, meter_unit, failure_mode, cost, source,
    if(kind = 'failure' OR component IS NULL, NULL, kind_text) AS kind_text,
    if(kind = 'failure' OR component IS NULL, NULL, description) AS description
FROM events ORDER BY event_no

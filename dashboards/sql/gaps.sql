-- True for each thing that the data lacks.
WITH logged AS (
    SELECT count(*) > 0 AS has_events, count(component) AS components, count(cost) AS costs,
        count(labour_h) AS labour, count(failure_mode) AS modes, count(*) FILTER (kind = 'defect') AS defects,
        count(*) FILTER (kind NOT IN ('failure', 'other')) AS planned
    FROM events
)
SELECT
    NOT has_events AS events,
    EXISTS (FROM indicators WHERE level = 'fleet' AND failures > 0 AND availability IS NULL) AS durations,
    has_events AND NOT EXISTS (FROM assets) AS register,
    EXISTS (FROM asset_windows WHERE NOT age_known) AS commissioning,
    has_events AND NOT EXISTS (FROM asset_windows WHERE clock = 'meter')
        AND NOT EXISTS (FROM assets WHERE hours_per_day IS NOT NULL) AS "use",
    has_events AND NOT EXISTS (FROM asset_windows WHERE asset_type <> 'all') AS types,
    has_events AND components = 0 AS components,
    has_events AND planned = 0 AS kinds,
    has_events AND costs = 0 AS costs,
    has_events AND labour = 0 AS labour,
    has_events AND modes = 0 AS modes,
    planned > 0 AND defects = 0 AS defects,
    EXISTS (FROM forecasts WHERE status = 'too_little_history') AS history,
    EXISTS (FROM policies WHERE component <> '(unassigned)' AND measure IS DISTINCT FROM 'money') AS part_costs,
    has_events AND NOT EXISTS (FROM assets WHERE downtime_cost_per_h IS NOT NULL) AS downtime_cost,
    EXISTS (FROM spares WHERE status = 'no_lead_time') AS lead_times,
    EXISTS (FROM spares WHERE on_hand IS NULL) AS stock,
    has_events AND NOT EXISTS (FROM measurements) AS measurements,
    EXISTS (FROM remaining_life WHERE status = 'no_limit') AS limits
FROM logged

-- Each component's failures, and the durations and costs of those that are over.
WITH finished AS (
    SELECT counted.asset_type, counted.component, count(*) AS failures,
        count(*) FILTER (NOT unfinished) AS finished,
        count(counted.duration_h) FILTER (NOT unfinished) AS downtime_h_known,
        sum(counted.duration_h::DECIMAL(38, 6)) FILTER (NOT unfinished)::DOUBLE AS downtime_h,
        count(cost) FILTER (NOT unfinished) AS cost_known,
        sum(try_cast(cost AS DECIMAL(30, 6))) FILTER (NOT unfinished)::DOUBLE AS cost
    FROM counted_events AS counted JOIN events USING (event_no)
    WHERE counted.kind = 'failure'
    GROUP BY ALL
)
SELECT asset_type, component, coalesce(COLUMNS(finished.* EXCLUDE (asset_type, component)), 0)
FROM numbered_components LEFT JOIN finished USING (asset_type, component)
ORDER BY part

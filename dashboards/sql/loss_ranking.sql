-- What failures took: the first $1 named groups of each grouping and measure, with the totals of all.
WITH groups AS (
    SELECT level AS grouped_by, asset_type, component, asset_id,
        coalesce(asset_id, nullif(component, '(unassigned)')) AS name,
        failures::DOUBLE AS failures, repair_downtime_h AS downtime, failure_cost AS cost
    FROM indicators
    WHERE level IN ('component', 'asset')
    UNION ALL
    SELECT 'mode', NULL, NULL, NULL, e.failure_mode, count(*), sum(c.duration_h), sum(e.cost)
    FROM counted_events AS c JOIN events AS e USING (event_no)
    WHERE c.kind = 'failure'
    GROUP BY e.failure_mode
), losses AS (
    FROM groups UNPIVOT (amount FOR measure IN (failures, downtime, cost))
    WHERE amount > 0
), totals AS (
    SELECT grouped_by, measure, sum(amount) AS whole, count(name) AS named_groups,
        sum(amount) FILTER (name IS NOT NULL) AS named, sum(amount) FILTER (name IS NULL) AS unnamed
    FROM losses
    GROUP BY ALL
), ranked AS (
    SELECT *, row_number() OVER by_size AS place, sum(amount) OVER by_size AS running
    FROM losses
    WHERE name IS NOT NULL
    WINDOW by_size AS (
        PARTITION BY grouped_by, measure ORDER BY amount DESC, asset_type, name ROWS UNBOUNDED PRECEDING
    )
)
SELECT *,
    -- The fewest groups that make half of what the named ones took.
    min(place) FILTER (2 * running >= named) OVER ranking AS few,
    min(running) FILTER (2 * running >= named) OVER ranking AS few_amount
FROM ranked JOIN totals USING (grouped_by, measure)
WINDOW ranking AS (PARTITION BY grouped_by, measure)
QUALIFY place <= $1
ORDER BY grouped_by, measure, place

-- The fields of WholeLog.
SELECT
    (SELECT min(month) FROM asset_months) AS first_month,
    (SELECT max(month) FROM asset_months) AS last_month,
    count(*) FILTER (counted.kind = 'defect') > 0 AS has_defects,
    count(*) FILTER (counted.kind NOT IN ('failure', 'other')) > 0 AS has_planned,
    {'labour_h': count(labour_h) > 0, 'cost': count(cost) > 0} AS has_spending
FROM counted_events AS counted JOIN events USING (event_no)

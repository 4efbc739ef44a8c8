-- A synthetic nightly load: 10,000 undated assets, 100 types of 10 components, 1,000,000 failures in 10 years.
-- Half of the components wear out.
INSERT INTO runs VALUES ('load', now(), '2025-12-31', 'ok', 0, 0, 0, 0, 'UTC', 'en', true, '');
INSERT INTO asset_windows
SELECT 'A' || n, 'T' || n % 100, NULL, 'log', NULL, '2016-01-01', '2025-12-31', 'log_start', 'as_of', false,
    'uptime', 'h', 0, 87648, 0, 87648, 87648, 87648, 0, 0, 0, NULL
FROM range(10000) AS numbers (n);
INSERT INTO asset_months
SELECT asset_id, month, 730, 730, 730, 0, 0, 0
FROM asset_windows, range(DATE '2016-01-01', DATE '2026-01-01', INTERVAL 1 MONTH) AS months (month);
INSERT INTO component_downtime SELECT 'T' || n // 10, 'C' || n % 10, 0, 0 FROM range(1000) AS numbers (n);
CREATE TEMP TABLE drawn AS
SELECT n, 'A' || n // 100 AS asset_id, 'T' || n // 100 % 100 AS asset_type, 'C' || n // 10 % 10 AS component,
    87648 * if(n // 10 % 2 = 0, hash(n) / 2 ^ 64, (n % 10 + hash(n) / 2 ^ 64) / 10) AS age,
    TIMESTAMPTZ '2016-01-01' + to_seconds(round(3600 * age)) AS started_at
FROM range(1000000) AS numbers (n);
INSERT INTO events BY NAME
SELECT n AS event_no, asset_id, 'failure' AS kind, started_at, 100 AS cost, '' AS source, n AS source_row FROM drawn;
INSERT INTO counted_events SELECT n, asset_id, asset_type, component, 'failure', started_at, age, age, 2, false FROM drawn;
INSERT INTO component_lives
SELECT asset_type, component, asset_id, 'h', started_at, lead(started_at, 1, TIMESTAMPTZ '2025-12-31') OVER slot, age,
    lead(age, 1, 87648) OVER slot - age, lead(n) OVER slot IS NOT NULL AS failed, if(failed, 'failure', 'window_end'),
    NULL, true, NULL
FROM drawn WINDOW slot AS (PARTITION BY asset_id, component ORDER BY age);

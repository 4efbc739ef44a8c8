-- What follows from tonight's forecasts and backtests, and from those of earlier nights.
INSERT INTO forecasts BY NAME
SELECT level, asset_type, component, asset_id, horizon_days, 'no_calendar' AS status,
    getvariable('no_calendar') AS reason
FROM indicators AS series, unnest([30, 90, 365]) AS horizons (horizon_days)
WHERE NOT EXISTS (
    FROM forecasts AS made
    WHERE (made.level, made.asset_type, made.component, made.asset_id)
        IS NOT DISTINCT FROM (series.level, series.asset_type, series.component, series.asset_id)
)
ORDER BY ALL;

INSERT INTO asset_risks BY NAME
SELECT row_number() OVER (ORDER BY p_any DESC, expected DESC, asset_id) AS rank, level, asset_type, asset_id,
    p_any, expected, expected_downtime_h, expected_cost,
    round(expected / nullif(avg(expected) OVER (PARTITION BY asset_type), 0), 6) AS times_typical
FROM forecasts WHERE level = 'asset' AND horizon_days = 30 AND status = 'ok'
ORDER BY rank;

INSERT INTO backtest_accuracy BY NAME
SELECT level, asset_type, horizon_days, count(*) AS origins,
    avg((actual BETWEEN lo80 AND hi80)::INTEGER) AS coverage80,
    avg((actual BETWEEN lo95 AND hi95)::INTEGER) AS coverage95,
    avg(abs(actual - expected) ORDER BY origin) AS mae,
    avg(abs(actual - flat_expected) ORDER BY origin) AS flat_mae,
    1 - mae / nullif(flat_mae, 0) AS gain_over_flat,
    sum(expected ORDER BY origin) / nullif(sum(actual), 0) - 1 AS bias
FROM backtests GROUP BY level, asset_type, horizon_days ORDER BY level, asset_type, horizon_days;

DELETE FROM forecasts_history WHERE run_id = getvariable('run_id');
INSERT INTO forecasts_history BY NAME
SELECT run_id, as_of, forecasts.* EXCLUDE (dispersion, status, reason)
FROM forecasts, runs WHERE run_id = getvariable('run_id') AND forecasts.status = 'ok';

INSERT INTO forecast_scores BY NAME
WITH due AS (
    SELECT * EXCLUDE (p_any, expected_downtime_h, expected_cost) FROM forecasts_history
    WHERE level IN ('fleet', 'type') AND as_of + to_hours(24 * horizon_days)
        <= (SELECT as_of FROM runs WHERE run_id = getvariable('run_id'))
        AND NOT EXISTS (
            FROM asset_windows AS unseen
            WHERE out_of_sight AND watched_to < as_of + to_hours(24 * horizon_days)
                AND (level = 'fleet' OR unseen.asset_type = forecasts_history.asset_type)
        )
    QUALIFY rowid = max(rowid) OVER (PARTITION BY as_of, level, asset_type, horizon_days)
), failures AS (
    SELECT unnest(['fleet', 'type:' || asset_type]) AS series, started_at
    FROM counted_events WHERE kind = 'failure' AND EXISTS (FROM due)
), running AS (
    SELECT series, started_at, sum(count(*)) OVER (PARTITION BY series ORDER BY started_at) AS so_far
    FROM failures GROUP BY series, started_at
), named AS (
    -- A type that has since been renamed has no outcome to be scored by.
    SELECT *, coalesce('type:' || asset_type, 'fleet') AS series, as_of + to_hours(24 * horizon_days) AS until
    FROM due WHERE level = 'fleet' OR asset_type IN (SELECT asset_type FROM asset_windows)
)
SELECT named.* EXCLUDE (series, until), coalesce(late.so_far, 0) - coalesce(early.so_far, 0) AS actual,
    actual BETWEEN lo80 AND hi80 AS within80, actual BETWEEN lo95 AND hi95 AS within95
FROM named
ASOF LEFT JOIN running AS early ON named.series = early.series AND as_of >= early.started_at
ASOF LEFT JOIN running AS late ON named.series = late.series AND until >= late.started_at
ORDER BY as_of, level, asset_type, horizon_days;

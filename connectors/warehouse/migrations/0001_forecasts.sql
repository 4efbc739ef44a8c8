-- Failures expected after the as-of time. Expected counts add up across levels.
CREATE TABLE forecasts (
    level VARCHAR NOT NULL,  -- fleet, type, component or asset.
    asset_type VARCHAR,  -- The type; null for the fleet.
    component VARCHAR,  -- The component; null at other levels.
    asset_id VARCHAR,  -- The asset; null at other levels.
    horizon_days INTEGER NOT NULL,  -- Days ahead: 30, 90 or 365.
    model VARCHAR,  -- The leading candidate: flat, discounted, ageing, renewal or seasonal.
    expected DOUBLE,  -- The expected number of failures.
    lo80 BIGINT,  -- The 80% prediction interval of that number starts here, inclusive.
    hi80 BIGINT,  -- It ends here, inclusive.
    lo95 BIGINT,  -- The 95% prediction interval starts here, inclusive.
    hi95 BIGINT,  -- It ends here, inclusive.
    p_any DOUBLE,  -- The chance of at least one failure.
    expected_downtime_h DOUBLE,  -- Expected hours of repair; null where the log has too few durations.
    expected_cost DOUBLE,  -- The expected cost of the failures; null where the log has too few costs.
    flat_expected DOUBLE,  -- Failures / exposure up to the origin, times the exposure expected ahead.
    dispersion DOUBLE,  -- The count is negative binomial, with variance expected + dispersion * expected ^ 2.
    status VARCHAR NOT NULL,  -- ok, or why the figures are null: retired, out_of_service, too_little_history, idle or no_calendar.
    reason VARCHAR  -- That reason as an English sentence, which is also its key for translation.
);

-- Failures expected in each of the 12 calendar months after that of the as-of time, and in what is left of that one.
CREATE TABLE forecast_path (
    level VARCHAR NOT NULL,  -- fleet or type.
    asset_type VARCHAR,  -- The type; null for the fleet.
    component VARCHAR,  -- Always null.
    asset_id VARCHAR,  -- Always null.
    month DATE NOT NULL,  -- The month's first day, in the plant's time zone.
    days DOUBLE NOT NULL,  -- The days of it that lie ahead; under a whole month only in the first row.
    expected DOUBLE,  -- The expected number of failures.
    lo80 BIGINT,  -- The 80% prediction interval of that number starts here, inclusive.
    hi80 BIGINT,  -- It ends here, inclusive.
    lo95 BIGINT,  -- The 95% prediction interval starts here, inclusive.
    hi95 BIGINT  -- It ends here, inclusive.
);

-- How much each candidate counts in each type's forecast.
CREATE TABLE forecast_weights (
    level VARCHAR NOT NULL,  -- Always type.
    asset_type VARCHAR NOT NULL,  -- The type.
    component VARCHAR,  -- Always null.
    asset_id VARCHAR,  -- Always null.
    model VARCHAR NOT NULL,  -- flat, discounted, ageing, renewal or seasonal.
    weight DOUBLE NOT NULL  -- Its share; a type's shares add up to 1.
);

-- Assets in service, ranked by their chance of failing in the next 30 days.
CREATE TABLE asset_risks (
    rank BIGINT NOT NULL,  -- 1 for the likeliest to fail.
    level VARCHAR NOT NULL,  -- Always asset.
    asset_type VARCHAR NOT NULL,  -- The asset's type.
    component VARCHAR,  -- Always null.
    asset_id VARCHAR NOT NULL,  -- The asset.
    p_any DOUBLE,  -- The chance of at least one failure.
    expected DOUBLE,  -- The expected number of failures.
    expected_downtime_h DOUBLE,  -- Expected hours of repair; null where the log has too few durations.
    expected_cost DOUBLE,  -- The expected cost of the failures; null where the log has too few costs.
    times_typical DOUBLE  -- Its expected failures over the mean of its type's assets in service.
);

-- Forecasts replayed from what was known at the start of each past month, beside what then happened.
CREATE TABLE backtests (
    level VARCHAR NOT NULL,  -- fleet or type.
    asset_type VARCHAR,  -- The type; null for the fleet.
    component VARCHAR,  -- Always null.
    asset_id VARCHAR,  -- Always null.
    origin TIMESTAMPTZ NOT NULL,  -- The start of the month, in the plant's time zone.
    horizon_days INTEGER NOT NULL,  -- Days ahead: 30, 90 or 365.
    model VARCHAR,  -- The leading candidate: flat, discounted, ageing, renewal or seasonal.
    actual BIGINT NOT NULL,  -- The failures that then came.
    expected DOUBLE,  -- The expected number of failures.
    lo80 BIGINT,  -- The 80% prediction interval of that number starts here, inclusive.
    hi80 BIGINT,  -- It ends here, inclusive.
    lo95 BIGINT,  -- The 95% prediction interval starts here, inclusive.
    hi95 BIGINT,  -- It ends here, inclusive.
    flat_expected DOUBLE  -- Failures / exposure up to the origin, times the exposure expected ahead.
);

-- How good each series' backtests were.
CREATE TABLE backtest_accuracy (
    level VARCHAR NOT NULL,  -- fleet or type.
    asset_type VARCHAR,  -- The type; null for the fleet.
    component VARCHAR,  -- Always null.
    asset_id VARCHAR,  -- Always null.
    horizon_days INTEGER NOT NULL,  -- Days ahead: 30, 90 or 365.
    origins BIGINT NOT NULL,  -- The number of backtests; those of 90 and 365 days overlap.
    coverage80 DOUBLE,  -- The share of outcomes inside the 80% interval.
    coverage95 DOUBLE,  -- The share inside the 95% interval.
    mae DOUBLE,  -- The mean absolute error of expected.
    flat_mae DOUBLE,  -- The same for flat_expected.
    gain_over_flat DOUBLE,  -- 1 - mae / flat_mae; positive where the forecasts beat the flat rate.
    bias DOUBLE  -- All expected failures over all actual ones, less 1.
);

-- The forecasts of every published run.
CREATE TABLE forecasts_history (
    run_id VARCHAR NOT NULL,  -- The run that made the forecast.
    as_of TIMESTAMPTZ NOT NULL,  -- The moment that it looked ahead from.
    level VARCHAR NOT NULL,  -- fleet, type, component or asset.
    asset_type VARCHAR,  -- The type; null for the fleet.
    component VARCHAR,  -- The component; null at other levels.
    asset_id VARCHAR,  -- The asset; null at other levels.
    horizon_days INTEGER NOT NULL,  -- Days ahead: 30, 90 or 365.
    model VARCHAR,  -- The leading candidate: flat, discounted, ageing, renewal or seasonal.
    expected DOUBLE,  -- The expected number of failures.
    lo80 BIGINT,  -- The 80% prediction interval of that number starts here, inclusive.
    hi80 BIGINT,  -- It ends here, inclusive.
    lo95 BIGINT,  -- The 95% prediction interval starts here, inclusive.
    hi95 BIGINT,  -- It ends here, inclusive.
    p_any DOUBLE,  -- The chance of at least one failure.
    expected_downtime_h DOUBLE,  -- Expected hours of repair; null where the log has too few durations.
    expected_cost DOUBLE,  -- The expected cost of the failures; null where the log has too few costs.
    flat_expected DOUBLE  -- Failures / exposure up to the origin, times the exposure expected ahead.
);

-- Stored fleet and type forecasts whose horizon has passed, beside what happened; the last run of each as-of time.
CREATE TABLE forecast_scores (
    run_id VARCHAR NOT NULL,  -- The run that made the forecast.
    as_of TIMESTAMPTZ NOT NULL,  -- The moment that it looked ahead from.
    level VARCHAR NOT NULL,  -- fleet or type.
    asset_type VARCHAR,  -- The type; null for the fleet.
    component VARCHAR,  -- Always null.
    asset_id VARCHAR,  -- Always null.
    horizon_days INTEGER NOT NULL,  -- Days ahead: 30, 90 or 365.
    model VARCHAR,  -- The leading candidate: flat, discounted, ageing, renewal or seasonal.
    actual BIGINT NOT NULL,  -- The failures that then came.
    expected DOUBLE,  -- The expected number of failures.
    lo80 BIGINT,  -- The 80% prediction interval of that number starts here, inclusive.
    hi80 BIGINT,  -- It ends here, inclusive.
    lo95 BIGINT,  -- The 95% prediction interval starts here, inclusive.
    hi95 BIGINT,  -- It ends here, inclusive.
    flat_expected DOUBLE,  -- Failures / exposure up to the origin, times the exposure expected ahead.
    within80 BOOLEAN NOT NULL,  -- True where actual lies in the 80% interval.
    within95 BOOLEAN NOT NULL  -- True where it lies in the 95% interval.
);

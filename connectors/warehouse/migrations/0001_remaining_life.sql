-- What is left of each component's life, and of each measured parameter's way to its limit, on assets in service.
CREATE TABLE remaining_life (
    level VARCHAR NOT NULL,  -- Always asset.
    asset_type VARCHAR,  -- The asset's type.
    component VARCHAR,  -- The component of an age-based row; null for drift.
    asset_id VARCHAR,  -- The piece of equipment.
    parameter VARCHAR,  -- The measured parameter; null for an age-based row.
    status VARCHAR NOT NULL,  -- ok, or why figures are missing or in doubt.
    reason VARCHAR,  -- The status as an English sentence, which pages translate; null where ok.
    model VARCHAR,  -- The life law; or the path: linear, quadratic, cubic or exponential.
    unit VARCHAR,  -- Of ages and of what is left; null for readings by an age whose unit is not known.
    counted_from TIMESTAMPTZ,  -- The moment that what is left counts from; null where it is an undated reading.
    age DOUBLE,  -- The component's present age; for drift, the asset's, on the axis of drift_paths.
    age_is_lower_bound BOOLEAN NOT NULL,  -- True for a component whose last renewal was not seen.
    median_left DOUBLE,  -- Median use left until failure, or until the limit.
    lo DOUBLE,  -- Lower end of the 95% prediction interval for the use left.
    hi DOUBLE,  -- Its upper end; null where the data set none.
    use_per_day DOUBLE,  -- The asset's recent use in a calendar day, in unit.
    median_days DOUBLE,  -- median_left in calendar days.
    lo_days DOUBLE,  -- lo in calendar days.
    hi_days DOUBLE,  -- hi in calendar days.
    p_30_days DOUBLE,  -- The chance of failing, or of reaching the limit, within 30 days.
    act_within DOUBLE,  -- Use until the risk reaches 10% (a wearing part) or 2.5% (drift); null with no wear or drift.
    act_by DATE  -- act_within as a date in the plant's time zone; null where no calendar is known.
);

-- The present path of each measured parameter of each asset in service. Its time left is in remaining_life.
CREATE TABLE drift_fits (
    level VARCHAR NOT NULL,  -- Always asset.
    asset_type VARCHAR,  -- The asset's type.
    component VARCHAR,  -- Always null.
    asset_id VARCHAR,  -- The piece of equipment.
    parameter VARCHAR NOT NULL,  -- What was measured.
    status VARCHAR NOT NULL,  -- As in remaining_life.
    model VARCHAR,  -- The shape that predicted the readings best: linear, quadratic, cubic or exponential.
    model_weight DOUBLE,  -- That shape's share in the forecast, from 0 to 1.
    unit VARCHAR,  -- The unit of age, as in remaining_life.
    readings BIGINT NOT NULL,  -- Readings on the present path.
    started_by VARCHAR NOT NULL,  -- first_reading, event (in the log) or jump (in the readings).
    start_age DOUBLE,  -- The asset's age when the path began.
    last_age DOUBLE,  -- Its age at the path's last reading.
    last_value DOUBLE,  -- That reading.
    fitted_value DOUBLE,  -- The path's value then, without the error of measurement.
    slope DOUBLE,  -- Its change for a unit of age then.
    measurement_sd DOUBLE,  -- The standard deviation of a reading's error.
    wander_sd DOUBLE,  -- That of the random wandering over one unit of age.
    lower_limit DOUBLE,  -- The latest lower limit given.
    upper_limit DOUBLE,  -- The latest upper limit given.
    side VARCHAR,  -- lower or upper: the limit that is crossed or approached, else the nearer.
    check_interval DOUBLE,  -- The median use between readings.
    warning_level DOUBLE,  -- The reading from which the limit can be reached before the next check, with a 5% chance.
    warning BOOLEAN  -- True where the last reading is at or past the warning level or the limit.
);

-- For charts: every reading used, and each present path with its band, carried on to the limit.
CREATE TABLE drift_paths (
    level VARCHAR NOT NULL,  -- Always asset.
    asset_type VARCHAR,  -- The asset's type.
    component VARCHAR,  -- Always null.
    asset_id VARCHAR,  -- The piece of equipment.
    parameter VARCHAR NOT NULL,  -- What was measured.
    kind VARCHAR NOT NULL,  -- reading, earlier (before the last restart), outlier (left out), fitted or forecast.
    age DOUBLE NOT NULL,  -- The asset's age, in the unit of drift_fits.
    dated_at TIMESTAMPTZ,  -- When it was read; for a point of the path, when that age falls at the present duty.
    value DOUBLE,  -- The reading, or the path's value.
    lo DOUBLE,  -- Lower edge of the path's 95% band; null for a reading.
    hi DOUBLE  -- Its upper edge.
);

-- For each type and parameter, the age since a restart at which too few assets are still within limits.
CREATE TABLE drift_act_ages (
    level VARCHAR NOT NULL,  -- Always type.
    asset_type VARCHAR,  -- The type.
    component VARCHAR,  -- Always null.
    asset_id VARCHAR,  -- Always null.
    parameter VARCHAR NOT NULL,  -- What was measured.
    unit VARCHAR,  -- The unit of act_at.
    status VARCHAR NOT NULL,  -- ok, too_few_paths, no_limit, limits_differ or beyond_horizon.
    paths BIGINT NOT NULL,  -- Paths seen from their start, finished ones included.
    required DOUBLE NOT NULL,  -- The share that must be within limits: the setting within_limits_percent / 100.
    act_at DOUBLE,  -- The age at which P(t) falls to that share.
    mean DOUBLE,  -- The parameter's mean over the fleet at that age, m(t).
    sd DOUBLE  -- Its standard deviation then.
);

-- One index for all the measured parameters of an asset in service.
CREATE TABLE health_index (
    level VARCHAR NOT NULL,  -- Always asset.
    asset_type VARCHAR,  -- The asset's type.
    component VARCHAR,  -- Always null.
    asset_id VARCHAR,  -- The piece of equipment.
    parameters BIGINT NOT NULL,  -- The parameters combined: those with a limit and a reading since their restart.
    worst_parameter VARCHAR NOT NULL,  -- The one that has used most of its tolerance.
    health DOUBLE NOT NULL,  -- 1 as new, 0 at a limit or before it; as of the last readings.
    unit VARCHAR,  -- The unit of gradient and use_left.
    gradient DOUBLE,  -- The change of health for a unit of age, from the parameters that drift.
    use_left DOUBLE,  -- Use from now until health reaches 0 along that gradient; null where it is not falling.
    days_left DOUBLE  -- The same in calendar days.
);

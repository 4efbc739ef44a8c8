-- How the register's further columns go with the failure rate, at equal ages: a row for each comparison.
CREATE TABLE covariate_effects (
    level VARCHAR NOT NULL,  -- type or component.
    asset_type VARCHAR,  -- The series' type.
    component VARCHAR,  -- The series' component; null except at that level.
    asset_id VARCHAR,  -- Always null.
    covariate VARCHAR NOT NULL,  -- site, or the column's header in the register.
    group_value VARCHAR,  -- The group compared; null for a numeric column.
    reference_value VARCHAR,  -- The group that it is compared with.
    step DOUBLE,  -- For a numeric column, the rise that the ratio is for: about its interquartile range.
    assets BIGINT NOT NULL,  -- Assets in the test of this column.
    failures BIGINT NOT NULL,  -- Their failures.
    rate_ratio DOUBLE NOT NULL,  -- The group's failure rate over the reference's, or the factor for one step.
    rate_ratio_lo DOUBLE NOT NULL,  -- Lower end of its 95% interval, which allows for unequal assets.
    rate_ratio_hi DOUBLE NOT NULL,  -- Upper end of that interval.
    cox_rate_ratio DOUBLE,  -- The ratio by the Andersen-Gill model; only for a type's clearest effect, up to 2,000 failures.
    p_value DOUBLE NOT NULL,  -- Of the test that the column has no effect on the series.
    q_value DOUBLE NOT NULL,  -- p_value adjusted for all the tests of the type and its components (Benjamini-Hochberg).
    significant BOOLEAN NOT NULL,  -- True where q_value is at most 0.05, the interval leaves out 1, and no cox_rate_ratio points the other way.
    confounded_with VARCHAR  -- For an effect found, the other columns that could account for it.
);

-- A Weibull law for each of a series' commonest failure modes, as if that mode acted alone.
CREATE TABLE mode_fits (
    level VARCHAR NOT NULL,  -- fleet, type or component.
    asset_type VARCHAR,  -- The series' type; null for the fleet.
    component VARCHAR,  -- The series' component; null except at that level.
    asset_id VARCHAR,  -- Always null.
    unit VARCHAR NOT NULL,  -- The unit of the ages.
    failure_mode VARCHAR NOT NULL,  -- The mode.
    status VARCHAR NOT NULL,  -- ok, too_few_failures, no_finite_estimate or not_converged; anything but ok has null estimates.
    failures DOUBLE NOT NULL,  -- Lives that it ended.
    share DOUBLE NOT NULL,  -- Their share of the lives that any failure ended.
    shape DOUBLE,  -- The Weibull shape, with other modes' failures censored.
    shape_lo DOUBLE,  -- Lower end of its 95% Wald interval on the log scale.
    shape_hi DOUBLE,  -- Upper end of that interval.
    scale DOUBLE,  -- The Weibull scale.
    b10 DOUBLE,  -- The age by which this mode alone would end 10% of lives.
    log_likelihood DOUBLE  -- At the estimates.
);

-- Mixtures and three-parameter laws, only where one fits clearly better than every law in life_fits.
CREATE TABLE mixture_fits (
    level VARCHAR NOT NULL,  -- fleet, type or component.
    asset_type VARCHAR,  -- The series' type; null for the fleet.
    component VARCHAR,  -- The series' component; null except at that level.
    asset_id VARCHAR,  -- Always null.
    unit VARCHAR NOT NULL,  -- The unit of the ages.
    distribution VARCHAR NOT NULL,  -- weibull_mixture or weibull_3p.
    shape DOUBLE NOT NULL,  -- The Weibull shape; in a mixture, of the part with the smaller scale.
    scale DOUBLE NOT NULL,  -- Its scale; in weibull_3p it counts from the threshold.
    threshold DOUBLE,  -- The age before which nothing fails; null in a mixture.
    share DOUBLE,  -- The share of lives in the first part; null in weibull_3p.
    shape_2 DOUBLE,  -- The second part's shape.
    scale_2 DOUBLE,  -- The second part's scale.
    log_likelihood DOUBLE NOT NULL,  -- At the estimates.
    single_log_likelihood DOUBLE NOT NULL  -- The greatest in life_fits for this series.
);

-- Laws of the time to repair a failure, in clock hours, with open repairs censored.
CREATE TABLE repair_fits (
    level VARCHAR NOT NULL,  -- fleet, type or component.
    asset_type VARCHAR,  -- The series' type; null for the fleet.
    component VARCHAR,  -- The series' component; null except at that level.
    asset_id VARCHAR,  -- Always null.
    distribution VARCHAR NOT NULL,  -- The law, named as in life_fits.
    status VARCHAR NOT NULL,  -- ok, too_few_failures, no_finite_estimate or not_converged; anything but ok has null estimates.
    parameters VARCHAR,  -- The law's parameters, as JSON.
    log_likelihood DOUBLE,  -- At the estimates.
    aicc DOUBLE,  -- Akaike's criterion, corrected for small samples.
    selected BOOLEAN NOT NULL,  -- True for the series' law of least aicc.
    repairs DOUBLE NOT NULL,  -- Repairs of known duration, open ones included.
    finished DOUBLE NOT NULL,  -- Those that have ended.
    mean_h DOUBLE,  -- The law's mean.
    median_h DOUBLE,  -- The time within which half of repairs end.
    p90_h DOUBLE,  -- The time within which 90% end.
    default_durations BOOLEAN NOT NULL  -- True where 80% of the durations are one value, so that no law is given.
);

-- Laws of the life of whole assets until retirement.
CREATE TABLE retirement_fits (
    level VARCHAR NOT NULL,  -- fleet, type or component.
    asset_type VARCHAR,  -- The series' type; null for the fleet.
    component VARCHAR,  -- The series' component; null except at that level.
    asset_id VARCHAR,  -- Always null.
    life VARCHAR NOT NULL,  -- resource (use until retirement) or service (calendar years until retirement).
    unit VARCHAR NOT NULL,  -- The unit of the ages.
    distribution VARCHAR NOT NULL,  -- The law, named as in life_fits.
    status VARCHAR NOT NULL,  -- ok, too_few_failures, no_finite_estimate or not_converged; anything but ok has null estimates.
    parameters VARCHAR,  -- The law's parameters, as JSON.
    log_likelihood DOUBLE,  -- At the estimates.
    aicc DOUBLE,  -- Akaike's criterion, corrected for small samples.
    selected BOOLEAN NOT NULL,  -- True for the series' law of least aicc.
    lives DOUBLE NOT NULL,  -- Assets of known age.
    ended DOUBLE NOT NULL,  -- Those retired.
    mean_life DOUBLE,  -- The law's mean.
    t90 DOUBLE,  -- The age that 90% outlive.
    t50 DOUBLE  -- The age that half outlive.
);

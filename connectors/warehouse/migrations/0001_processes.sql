-- Tests for a trend within assets, and for unequal assets.
CREATE TABLE trend_tests (
    level VARCHAR NOT NULL,  -- fleet, type, component or asset.
    asset_type VARCHAR,  -- The series' type; null for the fleet.
    component VARCHAR,  -- The series' component; null except at that level.
    asset_id VARCHAR,  -- The series' asset; null except at that level.
    unit VARCHAR NOT NULL,  -- The unit of the series' ages, exposure and rates.
    test VARCHAR NOT NULL,  -- laplace, mil_hdbk_189, lewis_robinson or heterogeneity.
    statistic DOUBLE,  -- Normal for laplace and lewis_robinson (positive: worsening), else chi-square; null with too little data.
    p_value DOUBLE  -- Two-sided for the trend tests; the upper tail for heterogeneity.
);

-- Models of the failure process of repaired assets, each asset on its own window.
CREATE TABLE process_fits (
    level VARCHAR NOT NULL,  -- fleet, type, component or asset.
    asset_type VARCHAR,  -- The series' type; null for the fleet.
    component VARCHAR,  -- The series' component; null except at that level.
    asset_id VARCHAR,  -- The series' asset; null except at that level.
    unit VARCHAR NOT NULL,  -- The unit of the series' ages, exposure and rates.
    model VARCHAR NOT NULL,  -- constant, power_law, log_linear, renewal or kijima.
    status VARCHAR NOT NULL,  -- ok, too_few_failures, no_finite_estimate or not_converged; only ok has estimates.
    shape DOUBLE,  -- Maximum-likelihood shape of power_law, renewal and kijima.
    shape_lo DOUBLE,  -- Lower end of its 95% interval.
    shape_hi DOUBLE,  -- Upper end of that interval.
    shape_corrected DOUBLE,  -- The power law's shape less its small-sample bias.
    scale DOUBLE,  -- In unit: the power law's mean count is (age / scale)^shape. 1 / rate for constant; null for log_linear.
    parameters VARCHAR,  -- Every parameter by name, as JSON.
    log_likelihood DOUBLE,  -- Comparable among the models of one series.
    aicc DOUBLE,  -- Akaike's criterion, corrected for the number of failures; lower is better.
    confounded BOOLEAN NOT NULL,  -- True where ageing shows only between assets, so this fit may reflect unequal assets instead.
    selected BOOLEAN NOT NULL  -- True for the one model chosen; for none in a series with no failures.
);

-- Each asset's failure rate, pooled toward that of its type (gamma-Poisson).
CREATE TABLE pooled_rates (
    level VARCHAR NOT NULL,  -- Always asset.
    asset_type VARCHAR,  -- The type that it is pooled with.
    component VARCHAR,  -- Always null.
    asset_id VARCHAR,  -- The asset.
    unit VARCHAR NOT NULL,  -- The unit of the type's series, and so of exposure and rates here.
    failures BIGINT NOT NULL,  -- Its failures, less any at the very start of its window.
    exposure DOUBLE NOT NULL,  -- Its use while watched.
    type_rate DOUBLE,  -- The rate of an average asset of the type over the same ages.
    pooled_rate DOUBLE,  -- Its own mean rate over its window; null with no exposure, or no failures in the type.
    pooled_rate_lo DOUBLE,  -- Lower end of its 95% interval.
    pooled_rate_hi DOUBLE,  -- Upper end of that interval.
    weight DOUBLE  -- From 0 to 1: how far its own record, rather than type_rate, decides pooled_rate.
);

-- The probability of failing on being switched on, for types and components whose meters count starts.
CREATE TABLE cyclic_duty (
    level VARCHAR NOT NULL,  -- fleet, type, component or asset.
    asset_type VARCHAR,  -- The series' type; null for the fleet.
    component VARCHAR,  -- The series' component; null except at that level.
    asset_id VARCHAR,  -- The series' asset; null except at that level.
    unit VARCHAR NOT NULL,  -- The unit of the series' ages, exposure and rates.
    status VARCHAR NOT NULL,  -- ok, too_few_failures, or not_separable where starts and use go too closely together.
    assets BIGINT NOT NULL,  -- Assets whose starts are counted; the other columns cover only these.
    failures BIGINT NOT NULL,  -- Their failures.
    exposure DOUBLE NOT NULL,  -- Their use.
    starts DOUBLE NOT NULL,  -- Their starts.
    q DOUBLE,  -- Failures per start.
    q_lo DOUBLE,  -- Lower end of its 95% interval.
    q_hi DOUBLE,  -- Upper end of that interval.
    omega_on DOUBLE,  -- The other failures, per unit of use.
    start_share DOUBLE  -- The share of failures due to starts.
);

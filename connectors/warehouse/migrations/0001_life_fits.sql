-- Each life law fitted to each series of lives to failure. Estimates are null unless the status is ok.
CREATE TABLE life_fits (
    level VARCHAR NOT NULL,  -- fleet, type, component or asset.
    asset_type VARCHAR,  -- The series' type; null for the fleet.
    component VARCHAR,  -- The series' component; null except at that level.
    asset_id VARCHAR,  -- The series' asset; null except at that level.
    unit VARCHAR NOT NULL,  -- The unit of the ages.
    distribution VARCHAR NOT NULL,  -- exponential, weibull, normal, lognormal, gamma, dm or dn.
    status VARCHAR NOT NULL,  -- ok, too_few_failures, no_finite_estimate or not_converged.
    lives DOUBLE NOT NULL,  -- Lives that entered the fit.
    failures DOUBLE NOT NULL,  -- Those that ended in failure.
    shape DOUBLE,  -- The parameter of that name, in the weibull, gamma, dm and dn laws.
    shape_lo DOUBLE,  -- Weibull only: lower 95% likelihood-ratio limit; null where the data set none.
    shape_hi DOUBLE,  -- The upper limit, likewise.
    shape_se DOUBLE,  -- The standard error of shape.
    scale DOUBLE,  -- The parameter of that name, in all laws but the normal and lognormal.
    scale_se DOUBLE,  -- The standard error of scale.
    parameters JSON,  -- The law's parameters by name.
    standard_errors JSON,  -- Their standard errors by name.
    covariance DOUBLE[][],  -- Of the parameters' logarithms, in their order; mean and mu enter as they are.
    log_likelihood DOUBLE,  -- At the estimates.
    aicc DOUBLE,  -- Corrected Akaike criterion, less being better; null with too few lives.
    mean_life DOUBLE,  -- MTTF under this law.
    mean_life_lo DOUBLE,  -- Lower end of its 95% interval, by the delta method on its logarithm; rough with few failures.
    mean_life_hi DOUBLE,  -- Upper end of that interval.
    mean_life_at_least DOUBLE,  -- Exponential with no failures only: the lower end of the 95% interval.
    b10 DOUBLE,  -- The age that 90% outlive; null where a normal law puts it below zero.
    b10_lo DOUBLE,  -- Weibull only: lower 95% likelihood-ratio limit; null where the data set none.
    b10_hi DOUBLE,  -- The upper limit, likewise.
    fit_p_value DOUBLE,  -- Of a chi-square test that allows for censoring; null under 20 exact failures.
    fit_verdict VARCHAR,  -- poor where p < 0.05, else adequate; null where untested.
    renewed BOOLEAN NOT NULL,  -- False for a component that is repaired, not renewed: no life law is valid for it.
    selected BOOLEAN NOT NULL  -- The series' law, by least AICc; none where renewed is false.
);

-- Gamma-percent lives under each fitted law, for series whose lives are renewed.
CREATE TABLE percent_lives (
    level VARCHAR NOT NULL,  -- fleet, type, component or asset.
    asset_type VARCHAR,  -- The series' type; null for the fleet.
    component VARCHAR,  -- The series' component; null except at that level.
    asset_id VARCHAR,  -- The series' asset; null except at that level.
    unit VARCHAR NOT NULL,  -- The unit of the ages.
    distribution VARCHAR NOT NULL,  -- As in life_fits.
    selected BOOLEAN NOT NULL,  -- As in life_fits.
    gamma_percent DOUBLE NOT NULL,  -- From the setting gamma_percents.
    age DOUBLE  -- The age that this percentage outlives; null where a normal law puts it below zero.
);

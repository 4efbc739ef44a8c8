-- Each series' watched ages, split into run-in, normal operation and wear-out.
CREATE TABLE life_periods (
    level VARCHAR NOT NULL,  -- fleet, type, component or asset.
    asset_type VARCHAR,  -- The series' type; null for the fleet.
    component VARCHAR,  -- The series' component; null except at that level.
    asset_id VARCHAR,  -- The series' asset; null except at that level.
    unit VARCHAR NOT NULL,  -- The unit of the series' ages, exposure and rates.
    basis VARCHAR NOT NULL,  -- omega for the failure flow of repaired assets, lambda for the hazard of ready lifetimes.
    period VARCHAR NOT NULL,  -- run_in, normal or wear_out; each at most once, and normal always.
    age_from DOUBLE NOT NULL,  -- The age at which it begins.
    age_from_lo DOUBLE,  -- Lower end of its 95% interval; null at the youngest age watched.
    age_from_hi DOUBLE,  -- Upper end of that interval.
    age_to DOUBLE NOT NULL,  -- The age at which it ends, included.
    age_to_lo DOUBLE,  -- Lower end of its 95% interval; null at the oldest age watched.
    age_to_hi DOUBLE,  -- Upper end of that interval.
    failures DOUBLE NOT NULL,  -- Failures in it; fractional only where a life's interval spans a boundary.
    exposure DOUBLE NOT NULL,  -- Use of the assets at risk in it.
    omega DOUBLE,  -- The mean rate named by basis, for an average asset of the series; null with no exposure.
    omega_lo DOUBLE,  -- Lower end of its 95% interval, widened for bursts.
    omega_hi DOUBLE,  -- Upper end of that interval.
    confounded BOOLEAN NOT NULL  -- True where a log cannot tell this change with age from one on the calendar.
);

-- Changes in a series' failure flow that follow the calendar.
CREATE TABLE level_shifts (
    level VARCHAR NOT NULL,  -- fleet, type or component.
    asset_type VARCHAR,  -- The series' type; null for the fleet.
    component VARCHAR,  -- The series' component; null except at that level.
    asset_id VARCHAR,  -- The series' asset; null except at that level.
    unit VARCHAR NOT NULL,  -- The unit of the series' ages, exposure and rates.
    shifted_on DATE NOT NULL,  -- The first day of the first month at the new level.
    shifted_on_lo DATE NOT NULL,  -- Lower end of its 95% interval.
    shifted_on_hi DATE NOT NULL,  -- Upper end of that interval.
    omega_before DOUBLE NOT NULL,  -- The flow of an average asset since the previous change or the start.
    omega_after DOUBLE NOT NULL,  -- The same until the next change or the end.
    failures_before BIGINT NOT NULL,  -- Failures behind omega_before.
    failures_after BIGINT NOT NULL,  -- Failures behind omega_after.
    confounded BOOLEAN NOT NULL  -- True where the log cannot tell it from a change with age.
);

-- P(t), f(t) and λ(t) under each series' selected law in life_fits, at 40 even ages up to the oldest watched.
CREATE TABLE fitted_curves (
    level VARCHAR NOT NULL,  -- fleet, type or component.
    asset_type VARCHAR,  -- The series' type; null for the fleet.
    component VARCHAR,  -- The series' component; null except at that level.
    asset_id VARCHAR,  -- Always null.
    unit VARCHAR NOT NULL,  -- The unit of age and of the rates.
    distribution VARCHAR NOT NULL,  -- As in life_fits.
    age DOUBLE NOT NULL,  -- An age of a life.
    survival DOUBLE,  -- P(t): the chance that a new item outlives it.
    survival_lo DOUBLE,  -- Lower end of its 95% interval, by the delta method on log(-log P); it takes the law as right.
    survival_hi DOUBLE,  -- Upper end of that interval.
    density DOUBLE,  -- f(t).
    hazard DOUBLE,  -- λ(t) = f(t) / P(t).
    hazard_lo DOUBLE,  -- Lower end of its 95% interval, by the delta method on log λ.
    hazard_hi DOUBLE  -- Upper end of that interval.
);

-- λ(t) of lives to failure as observed, in up to 10 even intervals of age.
CREATE TABLE observed_hazards (
    level VARCHAR NOT NULL,  -- fleet, type or component.
    asset_type VARCHAR,  -- The series' type; null for the fleet.
    component VARCHAR,  -- The series' component; null except at that level.
    asset_id VARCHAR,  -- Always null.
    unit VARCHAR NOT NULL,  -- The unit of the ages, exposure and rates.
    age_from DOUBLE NOT NULL,  -- The start of the interval.
    age_to DOUBLE NOT NULL,  -- Its end, included.
    failures DOUBLE NOT NULL,  -- Lives that failed in it; one that failed between two ages counts at their middle.
    exposure DOUBLE NOT NULL,  -- The time that lives spent in it.
    hazard DOUBLE NOT NULL,  -- failures / exposure.
    hazard_lo DOUBLE,  -- Lower end of its exact 95% Poisson interval.
    hazard_hi DOUBLE  -- Upper end of that interval.
);

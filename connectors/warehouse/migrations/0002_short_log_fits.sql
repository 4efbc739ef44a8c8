-- For a component whose log is short against its life: a Weibull fitted with the first lives that life_fits leaves out.
CREATE TABLE short_log_fits (
    level VARCHAR NOT NULL,  -- Always component.
    asset_type VARCHAR,  -- The series' type.
    component VARCHAR,  -- The series' component.
    asset_id VARCHAR,  -- Always null.
    unit VARCHAR NOT NULL,  -- The unit of the ages.
    status VARCHAR NOT NULL,  -- As in life_fits; estimates are null unless it is ok.
    failures DOUBLE NOT NULL,  -- Failures that ended a life.
    first_failures DOUBLE NOT NULL,  -- Those of parts that were already running when watching began.
    shape DOUBLE,  -- The Weibull shape.
    shape_lo DOUBLE,  -- Its lower 95% likelihood-ratio limit; null where the data set none.
    shape_hi DOUBLE,  -- The upper limit, likewise.
    scale DOUBLE,  -- The Weibull scale.
    covariance DOUBLE[][],  -- Of the logarithms of shape and scale.
    wear_score DOUBLE,  -- The signed root of the likelihood ratio against a constant hazard; positive for wear.
    mean_life DOUBLE,  -- MTTF under this law.
    mean_life_lo DOUBLE,  -- Lower end of its 95% interval, by the delta method on its logarithm.
    mean_life_hi DOUBLE,  -- Upper end of that interval.
    trusted BOOLEAN NOT NULL  -- True where some life seen whole has failed, and those lives bear this law out. Only then is it used.
);

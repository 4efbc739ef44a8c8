-- The fleet's latest days beside as many days before them. Empty where under 60 days were watched.
CREATE TABLE period_comparison (
    indicator VARCHAR NOT NULL,  -- availability, failures, repair_downtime_h or cost, defined as in indicators.
    days INTEGER NOT NULL,  -- Each period's length: 90, or 30 where under 180 days were watched.
    ended_at TIMESTAMPTZ NOT NULL,  -- The end of the latest period, included: the last moment watched.
    latest DOUBLE,  -- The figure for the latest period; null where it is not known.
    previous DOUBLE,  -- The figure for the period before.
    unit VARCHAR NOT NULL,  -- The unit of exposure: the assets' own, or h where they differ.
    exposure DOUBLE NOT NULL,  -- The fleet's use in the latest period.
    previous_exposure DOUBLE NOT NULL,  -- Its use in the period before.
    p_value DOUBLE,  -- Two-sided, for a change per unit of use (for availability, of uptime); null where untested.
    verdict VARCHAR NOT NULL  -- better or worse (p < 0.05), or chance; untested: fleet_changed, log_silent or incomplete.
);

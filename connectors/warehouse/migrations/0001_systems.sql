-- Each [[system]] of the settings, solved exactly from its blocks' figures. Null means not known.
CREATE TABLE systems (
    system VARCHAR NOT NULL,  -- Its name.
    position INTEGER NOT NULL,  -- Its place in the settings, from 1.
    status VARCHAR NOT NULL,  -- ok, no_repair_times, unknown_block, no_failures, mixed_units, unsuitable or not_exact.
    reason VARCHAR,  -- Why figures are missing, in English; null where the status is ok.
    template VARCHAR,  -- The reason with placeholders, for translation.
    parameters JSON,  -- The placeholders' values.
    unit VARCHAR,  -- The unit of mission, mttf and mtbf.
    mission DOUBLE,  -- The length t of the mission.
    reliability DOUBLE,  -- P(t): the chance that it lasts the mission if nothing is repaired.
    mttf DOUBLE,  -- Mean use until it fails, if nothing is repaired.
    availability DOUBLE,  -- The long-run share of time that it works, with each block repaired at once.
    mtbf DOUBLE,  -- Mean use between its stoppages, with such repair.
    downtime_h_per_year DOUBLE,  -- (1 - availability) x 8,766 hours.
    downtime_h_per_year_lo DOUBLE,  -- The same with every observed rate at the low end of its 95% interval.
    downtime_h_per_year_hi DOUBLE,  -- And with every one at the high end.
    diagram JSON NOT NULL  -- Its structure: nested objects with a name, a kind and members.
);

-- The importance of each block of a system. A standby group or a circuit counts as one block.
CREATE TABLE system_blocks (
    system VARCHAR NOT NULL,  -- As in systems.
    block VARCHAR NOT NULL,  -- Its name; copies are numbered.
    rank INTEGER NOT NULL,  -- 1 is the weakest, by downtime_share, or else by failure_share.
    asset_type VARCHAR,  -- The type of the one series that it takes its figures from.
    component VARCHAR,  -- That series' component, if it is one.
    asset_id VARCHAR,  -- That series' asset, if it is one.
    failures BIGINT,  -- The observed failures that its figures rest on; null for the user's own figures.
    reliability DOUBLE NOT NULL,  -- Its own P(t) over the system's mission.
    failure_share DOUBLE NOT NULL,  -- The share of the system's 1 - P(t) that a perfect block would remove.
    reliability_gain DOUBLE NOT NULL,  -- The rise in the system's P(t) with a twin working beside it.
    availability DOUBLE,  -- Its own availability; null where the system has none.
    downtime_share DOUBLE,  -- The share of the system's downtime that a perfect block would remove.
    saved_h_per_year DOUBLE  -- The system's downtime that a twin working beside it would save.
);

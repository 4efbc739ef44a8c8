-- Every asset, with when it was watched and how that time was spent.
CREATE TABLE asset_windows (
    asset_id VARCHAR NOT NULL,  -- The piece of equipment.
    asset_type VARCHAR NOT NULL,  -- The register's type, else the log's, else all.
    site VARCHAR,  -- Where it works.
    known_from VARCHAR NOT NULL,  -- register, log, or fleet_size for a never-failed asset added by that setting.
    commissioned_on TIMESTAMPTZ,  -- When it entered service, by the settings or the register.
    watched_from TIMESTAMPTZ NOT NULL,  -- The start of its window.
    watched_to TIMESTAMPTZ NOT NULL,  -- The end of its window.
    start_basis VARCHAR NOT NULL,  -- commissioned, observed_from, log_start or first_record.
    end_basis VARCHAR NOT NULL,  -- as_of, retired, or last_record for an asset presumed out of service.
    out_of_sight BOOLEAN,  -- True for an asset in service whose window ends early, since its log is down or held back.
    age_known BOOLEAN NOT NULL,  -- True where age counts from commissioning, false where from watched_from.
    clock VARCHAR NOT NULL,  -- meter, or uptime (times hours_per_day / 24).
    unit VARCHAR NOT NULL,  -- The unit of its own clock.
    age_from DOUBLE NOT NULL,  -- Its age at watched_from, in unit.
    age_to DOUBLE NOT NULL,  -- Its age at watched_to, in unit.
    hours_from DOUBLE NOT NULL,  -- Its age at watched_from in running hours, for series of mixed units.
    hours_to DOUBLE NOT NULL,  -- Its age at watched_to in running hours.
    watched_h DOUBLE NOT NULL,  -- Clock hours watched: uptime and the three downtimes.
    uptime_h DOUBLE NOT NULL,  -- Hours watched with no known stoppage.
    repair_downtime_h DOUBLE NOT NULL,  -- Hours known to be down for repair.
    planned_downtime_h DOUBLE NOT NULL,  -- Hours known to be down for planned work alone.
    other_downtime_h DOUBLE NOT NULL,  -- Hours known to be down for other causes alone.
    starts DOUBLE  -- Starts in the window, where its meters count them.
);

-- The events inside their asset's window: the only ones that the statistics count.
CREATE TABLE counted_events (
    event_no BIGINT NOT NULL,  -- The row of events.
    asset_id VARCHAR NOT NULL,  -- The piece of equipment.
    asset_type VARCHAR NOT NULL,  -- Its type, as in asset_windows.
    component VARCHAR NOT NULL,  -- The component, or (unassigned).
    kind VARCHAR NOT NULL,  -- As in events.
    started_at TIMESTAMPTZ NOT NULL,  -- As in events.
    age DOUBLE NOT NULL,  -- The asset's age then, in its own unit.
    hours DOUBLE NOT NULL,  -- The asset's age then, in running hours.
    duration_h DOUBLE,  -- Its duration, or the time so far where unfinished; null where not known.
    unfinished BOOLEAN NOT NULL  -- True where it was still going on when the window ended.
);

-- Each asset's exposure and downtime by calendar month.
CREATE TABLE asset_months (
    asset_id VARCHAR NOT NULL,  -- The piece of equipment.
    month DATE NOT NULL,  -- The month's first day, in the plant's time zone.
    exposure DOUBLE NOT NULL,  -- Use in the asset's own unit.
    hours DOUBLE NOT NULL,  -- Use in running hours.
    watched_h DOUBLE NOT NULL,  -- Clock hours watched.
    repair_downtime_h DOUBLE NOT NULL,  -- Hours known to be down for repair.
    planned_downtime_h DOUBLE NOT NULL,  -- Hours known to be down for planned work alone.
    other_downtime_h DOUBLE NOT NULL  -- Hours known to be down for other causes alone.
);

-- The downtime of a type's assets that each component's records account for.
CREATE TABLE component_downtime (
    asset_type VARCHAR NOT NULL,  -- The type.
    component VARCHAR NOT NULL,  -- The component, or (unassigned).
    repair_downtime_h DOUBLE NOT NULL,  -- Hours known to be down for its repair.
    planned_downtime_h DOUBLE NOT NULL  -- Hours known to be down for its planned work, outside any repair.
);

-- Each life of a component, from one renewal to the next.
CREATE TABLE component_lives (
    asset_type VARCHAR NOT NULL,  -- The asset's type.
    component VARCHAR NOT NULL,  -- The component; (unassigned) stands for the whole asset in a type that names none.
    asset_id VARCHAR NOT NULL,  -- The asset that it worked in.
    unit VARCHAR NOT NULL,  -- The unit of time and asset_age.
    started_at TIMESTAMPTZ NOT NULL,  -- The renewal that began it, or the start of the window.
    ended_at TIMESTAMPTZ NOT NULL,  -- The renewal that ended it, or the end of the window.
    asset_age DOUBLE NOT NULL,  -- The asset's age at started_at.
    time DOUBLE NOT NULL,  -- Its length; only a lower bound where start_seen is false.
    failed BOOLEAN NOT NULL,  -- True where a failure ended it.
    ended_by VARCHAR NOT NULL,  -- failure, replacement, overhaul or window_end.
    failure_mode VARCHAR,  -- How it failed.
    start_seen BOOLEAN NOT NULL,  -- False for a first life that began before the window; fits leave those out.
    event_no BIGINT  -- The row of events that ended it.
);

-- Whether a component's repairs renew it, judged by a trend in its successive lives.
CREATE TABLE renewal_checks (
    asset_type VARCHAR NOT NULL,  -- The type.
    component VARCHAR NOT NULL,  -- The component.
    statistic DOUBLE,  -- Normal score; positive where lives shorten as the asset ages. Null with too few lives.
    p_value DOUBLE,  -- Two-sided.
    renewed BOOLEAN NOT NULL  -- False where p < 0.001: it is being repaired, and gets no replacement age.
);

-- Readings of parameters that may drift to a limit, cleaned. A row has measured_at, or age, or both.
CREATE TABLE measurements (
    asset_id VARCHAR NOT NULL,   -- The piece of equipment.
    parameter VARCHAR NOT NULL,  -- What was measured.
    measured_at TIMESTAMPTZ,     -- When it was measured.
    age DOUBLE,                  -- The asset's age then: in hours if its header names a unit of time, else as given.
    value DOUBLE NOT NULL,       -- The reading.
    lower_limit DOUBLE,          -- The least value allowed.
    upper_limit DOUBLE,          -- The greatest value allowed.
    source VARCHAR NOT NULL,     -- The export that the row came from.
    source_row BIGINT NOT NULL   -- Its row there.
);

-- Ready life data, cleaned: each row is the life of one item, or of several alike.
CREATE TABLE lifetimes (
    asset_type VARCHAR,         -- The type of equipment; null where the export names none.
    component VARCHAR,          -- The part; null for the life of the whole item.
    time DOUBLE NOT NULL,       -- The age at failure, or the last age at which it was seen working.
    failed INTEGER NOT NULL,    -- 1 for a failure, 0 for a life that was still running.
    count DOUBLE NOT NULL,      -- How many items the row stands for.
    entry DOUBLE NOT NULL,      -- The age at which watching began; 0 for from new.
    time_upper DOUBLE,          -- Where given, it is above time, and the failure lies in (time, time_upper].
    failure_mode VARCHAR,       -- How it failed.
    unit VARCHAR,               -- The unit of the three ages, such as h, d, km or cycles; null if unstated.
    source VARCHAR NOT NULL,    -- The export that the row came from.
    source_row BIGINT NOT NULL  -- Its row there.
);

-- Repairs by age, cleaned.
CREATE TABLE histories (
    asset_id VARCHAR NOT NULL,  -- The piece of equipment; the export's name where it has no such column.
    asset_type VARCHAR,         -- Its type or model.
    age DOUBLE NOT NULL,        -- Its age at this record.
    kind VARCHAR NOT NULL,      -- failure; or start or end, where watching began or stopped.
    unit VARCHAR,               -- The unit of age, such as h, d, km or cycles; null if unstated.
    source VARCHAR NOT NULL,    -- The export that the row came from.
    source_row BIGINT NOT NULL  -- Its row there.
);

-- The format versions that this warehouse has been brought through.
CREATE TABLE schema_version (
    version INTEGER NOT NULL  -- The greatest is the present one.
);

-- One row for each published run; failed runs go to runs.log.
CREATE TABLE runs (
    run_id VARCHAR NOT NULL,          -- The run's name; the pages carry it too.
    started_at TIMESTAMPTZ NOT NULL,  -- When the run began.
    as_of TIMESTAMPTZ,                -- The moment that the figures describe.
    status VARCHAR NOT NULL,          -- ok, or partial when a source was down or held back.
    rows_read BIGINT NOT NULL,        -- Rows read from all sources: loaded + merged + rejected.
    rows_loaded BIGINT NOT NULL,      -- Rows that stand in the input tables.
    rows_merged BIGINT NOT NULL,      -- Rows that repeat a record which another row gives.
    rows_rejected BIGINT NOT NULL,    -- Rows in rejected_rows.
    timezone VARCHAR NOT NULL,        -- The plant's time zone, which sets days and months.
    language VARCHAR NOT NULL,        -- The language of the pages: en or uk.
    synthetic BOOLEAN NOT NULL,       -- True for a run of the bundled sample plant.
    program_version VARCHAR NOT NULL  -- The version of fieldrel that ran.
);

-- Each export that the latest run read or still holds rows of.
CREATE TABLE sources (
    source VARCHAR NOT NULL,        -- The file, with its sheet where it has several.
    input_table VARCHAR,            -- The input table that it mainly feeds; null where it was passed over.
    status VARCHAR NOT NULL,        -- read, held_back, down, or stored (no longer given; its earlier rows count).
    rows_read BIGINT NOT NULL,      -- Rows read this time: loaded + merged + rejected.
    rows_loaded BIGINT NOT NULL,    -- Rows read that stand in the input tables.
    rows_merged BIGINT NOT NULL,    -- Rows read that repeat a record which another row gives.
    rows_rejected BIGINT NOT NULL,  -- Rows read that are in rejected_rows.
    rows_kept BIGINT NOT NULL,      -- Rows of earlier versions that still stand in the input tables.
    seen_until TIMESTAMPTZ          -- Where it is down or held back, the moment that its stored rows reach.
);

-- Failures, repairs and maintenance, cleaned and merged. counted_events says which enter the statistics.
CREATE TABLE events (
    event_no BIGINT NOT NULL,         -- The row's number in this run, by asset and start; it joins counted_events.
    event_id VARCHAR,                 -- The log's own id, such as a work order number.
    asset_id VARCHAR NOT NULL,        -- The piece of equipment.
    asset_type VARCHAR,               -- Its type as the log gives it; asset_windows has the type in use.
    component VARCHAR,                -- The part that failed or was worked on.
    kind VARCHAR NOT NULL,            -- failure, defect, preventive, inspection, replacement, overhaul or other.
    kind_text VARCHAR,                -- The log's own word for the kind.
    started_at TIMESTAMPTZ NOT NULL,  -- The start; where the log has only an end, the end less any duration.
    restored_at TIMESTAMPTZ,          -- The end, as the log gives it.
    downtime_h DOUBLE,                -- Downtime in hours, as the log gives it.
    duration_h DOUBLE,                -- downtime_h, else end minus start; null where it is not known.
    waiting_h DOUBLE,                 -- Hours of the downtime spent waiting.
    labour_h DOUBLE,                  -- Labour in person-hours.
    cost DOUBLE,                      -- Cost in the log's currency; a negative one is a credit.
    meter DOUBLE,                     -- The asset's cumulative meter at the start.
    meter_unit VARCHAR,               -- The meter's unit, where the log names it.
    failure_mode VARCHAR,             -- How it failed.
    description VARCHAR,              -- The log's free text.
    source VARCHAR NOT NULL,          -- The export that the row came from.
    source_row BIGINT NOT NULL        -- Its row there.
);

-- The equipment register, cleaned. asset_windows also lists the assets that only a log names.
CREATE TABLE assets (
    asset_id VARCHAR NOT NULL,    -- The piece of equipment.
    asset_type VARCHAR,           -- Its type or model.
    site VARCHAR,                 -- Where it works.
    commissioned_on TIMESTAMPTZ,  -- When it entered service; age counts from here.
    observed_from TIMESTAMPTZ,    -- When its failures began to be recorded.
    retired_on TIMESTAMPTZ,       -- When it left service.
    hours_per_day DOUBLE,         -- Running hours in a day with no stoppage.
    downtime_cost_per_h DOUBLE,   -- What an hour of its downtime costs.
    assigned_life DOUBLE,         -- The life assigned to it, in its clock's unit.
    covariates JSON,              -- The register's other columns, as an object of text values by header.
    source VARCHAR NOT NULL,      -- The export that the row came from.
    source_row BIGINT NOT NULL    -- Its row there.
);

-- Records of use, cleaned. A row has meter, or worked, or on_at and off_at.
CREATE TABLE meters (
    asset_id VARCHAR NOT NULL,     -- The piece of equipment.
    read_at TIMESTAMPTZ NOT NULL,  -- When the meter was read, or the day or shift worked, or on_at.
    meter DOUBLE,                  -- The cumulative reading.
    worked DOUBLE,                 -- Use in this day or shift alone.
    on_at TIMESTAMPTZ,             -- When it was switched on.
    off_at TIMESTAMPTZ,            -- When it was switched off.
    unit VARCHAR,                  -- h, km, cycles or the log's own unit; null is read as h.
    starts DOUBLE,                 -- Starts: cumulative beside meter, else in this row alone.
    source VARCHAR NOT NULL,       -- The export that the row came from.
    source_row BIGINT NOT NULL     -- Its row there.
);

-- Spare parts and their costs, cleaned.
CREATE TABLE parts (
    asset_type VARCHAR,          -- The type that uses the part; null for any type.
    component VARCHAR NOT NULL,  -- The part.
    planned_cost DOUBLE,         -- The whole cost of a planned replacement.
    failure_cost DOUBLE,         -- The whole cost of a replacement after failure.
    unit_cost DOUBLE,            -- The price of one spare.
    on_hand DOUBLE,              -- Spares in stock.
    lead_time_days DOUBLE,       -- Days from order to delivery.
    mandatory BOOLEAN,           -- True where its planned work is statutory or for safety.
    source VARCHAR NOT NULL,     -- The export that the row came from.
    source_row BIGINT NOT NULL   -- Its row there.
);

-- Rows that the latest run read and could not use.
CREATE TABLE rejected_rows (
    source VARCHAR NOT NULL,     -- The export that the row came from.
    source_row BIGINT NOT NULL,  -- Its row there.
    reason VARCHAR NOT NULL,     -- Why it was rejected, in English.
    raw VARCHAR NOT NULL,        -- The row as it was read: a JSON object by header.
    template VARCHAR NOT NULL,   -- The reason without its values, to group or translate by.
    parameters JSON NOT NULL     -- The values that fill the template.
);

-- What the latest run assumed, mended or doubts.
CREATE TABLE data_notes (
    source VARCHAR,             -- The export concerned; null where the note is about the whole.
    severity VARCHAR NOT NULL,  -- info, or warning where a figure may depend on it.
    message VARCHAR NOT NULL,   -- The note, in English.
    code VARCHAR NOT NULL,      -- A stable name for this sort of note.
    template VARCHAR NOT NULL,  -- The message without its values, to translate by.
    parameters JSON NOT NULL    -- The values that fill the template.
);

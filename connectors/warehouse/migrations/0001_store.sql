CREATE SCHEMA store;

-- Internal: each export that has been read and not forgotten.
CREATE TABLE store.exports (
    export_no INTEGER NOT NULL,  -- The export's number in this run; it joins store.pieces.
    location VARCHAR NOT NULL,   -- Where it was last read from.
    version VARCHAR NOT NULL,    -- A hash of the content that was last accepted.
    run_id VARCHAR,              -- The last run that read and accepted it.
    requests VARCHAR[] NOT NULL, -- A hash of the settings of each source that read it then.
    headers VARCHAR[] NOT NULL,  -- Its headers then.
    headers_in_use VARCHAR[] NOT NULL  -- Those filled in ten rows, or in half of them.
);

-- Internal: the assets that the logs name; empty unless an export is down or held back.
CREATE TABLE store.cover (
    asset_key VARCHAR NOT NULL,  -- The asset's id, with its spelling folded.
    seen_until TIMESTAMPTZ       -- The earliest sources.seen_until of its logs; null where all were read.
);

-- Internal: the tidy rows that one sheet of one version of an export still gives to one input table.
CREATE TABLE store.pieces (
    export_no INTEGER NOT NULL,    -- The export, in store.exports.
    piece_no INTEGER NOT NULL,     -- The piece's place within the export.
    version VARCHAR NOT NULL,      -- A hash of the content that the rows were read from.
    sheet VARCHAR,                 -- The sheet, where the export has several.
    scope VARCHAR NOT NULL,        -- The source in the settings, within which an event_id holds.
    settings VARCHAR NOT NULL,     -- A hash of the settings that the rows were read under.
    input_table VARCHAR NOT NULL,  -- The input table that the rows belong to.
    latest_start TIMESTAMPTZ,      -- The start of that version's latest record, which ranks it.
    latest_end TIMESTAMPTZ,        -- The latest end in that version, which settles a tie.
    tidy_rows BLOB NOT NULL        -- The rows as a Parquet file: the table's columns and source_row.
);

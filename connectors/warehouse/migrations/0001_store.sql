CREATE SCHEMA store;

-- Internal: each export that has been read and not forgotten.
CREATE TABLE store.exports (
    export_no INTEGER NOT NULL,  -- The export's number in this run; it joins store.pieces.
    location VARCHAR NOT NULL,   -- Where it was last read from.
    version VARCHAR NOT NULL     -- A hash of the content that was last accepted.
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

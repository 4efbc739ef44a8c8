-- Internal: the rows that each query with a watermark last gave, so that only changes are fetched.
CREATE TABLE store.copies (
    location VARCHAR NOT NULL,   -- The export, as in store.exports.
    request VARCHAR NOT NULL,    -- A hash of the database, the query and the watermark, without credentials.
    written VARCHAR[] NOT NULL,  -- The columns in which figures came as text.
    cells BLOB NOT NULL          -- The rows as a Parquet file, with every cell as text.
);

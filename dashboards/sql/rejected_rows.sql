-- Taken in turn from each source and reason, so that a common fault does not hide a rare one.
WITH chosen AS (
    SELECT *, count(*) OVER () AS total
    FROM rejected_rows
    ORDER BY row_number() OVER (PARTITION BY source, template ORDER BY source_row), source, template
    LIMIT $1
)
SELECT * FROM chosen ORDER BY source, source_row

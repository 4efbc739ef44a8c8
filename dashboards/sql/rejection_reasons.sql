SELECT
    template,
    first(reason ORDER BY source, source_row) AS reason,
    first(parameters ORDER BY source, source_row) AS parameters,
    count(*) AS "rows",
    count(*) OVER () AS total
FROM rejected_rows
GROUP BY template
ORDER BY "rows" DESC, template
LIMIT $1

-- Those about an export that was not used come first.
SELECT source, template, parameters::VARCHAR, message FROM data_notes WHERE severity = 'warning'
ORDER BY source IN (SELECT source FROM sources WHERE status IN ('held_back', 'down')) IS NOT TRUE, rowid

-- Each source that was down or held back, with the warnings that say why.
SELECT s.source, s.status,
    list({'template': n.template, 'parameters': n.parameters, 'message': n.message} ORDER BY n.message)
        FILTER (n.message IS NOT NULL) AS notes
FROM sources s LEFT JOIN data_notes n ON n.source = s.source AND n.severity = 'warning'
WHERE s.status NOT IN ('read', 'stored')
GROUP BY ALL
ORDER BY s.source

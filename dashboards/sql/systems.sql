SELECT * REPLACE (diagram::VARCHAR AS diagram, parameters::VARCHAR AS parameters) FROM systems ORDER BY position

-- Let go of expired runs, and of the detail of thinned ones.
DELETE FROM {table} WHERE run_id IN (SELECT run_id FROM fates WHERE expired)
    OR ({detail} AND run_id IN (SELECT run_id FROM fates WHERE thinned))

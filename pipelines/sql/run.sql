SELECT run_id, status, synthetic, as_of, rows_read, rows_loaded, rows_merged, rows_rejected
FROM runs WHERE run_id = ?

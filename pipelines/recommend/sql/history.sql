INSERT INTO recommendations_history BY NAME
SELECT $run_id AS run_id, * EXCLUDE (urgent, saving_alone, decision_note, title, reason)
FROM recommendations

-- What the last list held and this one does not.
INSERT INTO recommendations_history BY NAME
SELECT $run_id AS run_id, 'resolved' AS state, recommendation_id, action, level, asset_type, component,
    asset_id, subject, site, evidence, first_seen_on, decision, title_en, reason_en, title_uk, reason_uk
FROM (
    SELECT recommendations_history.*
    FROM recommendations_history JOIN runs USING (run_id)
    QUALIFY row_number() OVER (PARTITION BY recommendation_id ORDER BY runs.rowid DESC) = 1
) ANTI JOIN recommendations USING (recommendation_id)
WHERE state <> 'resolved'
ORDER BY rank

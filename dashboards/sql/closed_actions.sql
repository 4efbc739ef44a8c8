-- What the latest run found resolved, and what planners have dismissed.
SELECT recommendation_id, 'resolved' AS outcome, NULL AS decision_note, title_en, title_uk
FROM recommendations_history WHERE state = 'resolved' AND run_id = ?
UNION ALL
SELECT recommendation_id, decision, decision_note, title_en, title_uk
FROM recommendations WHERE decision = 'dismissed'
ORDER BY outcome DESC, title_en, recommendation_id

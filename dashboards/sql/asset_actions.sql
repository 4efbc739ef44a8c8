-- The actions that name an asset, or have a job on it; a job's date beats the action's.
WITH concerned AS (
    SELECT recommendation_id, asset_id, NULL::DATE AS due_on FROM recommendations
    UNION ALL SELECT recommendation_id, asset_id, due_on FROM work_plan
)
SELECT
    c.asset_id, recommendation_id, rank, coalesce(min(c.due_on), r.due_on) AS due_on,
    urgent, decision, title_en, title_uk
FROM concerned AS c
JOIN recommendations AS r USING (recommendation_id)
WHERE c.asset_id IS NOT NULL
GROUP BY c.asset_id, recommendation_id, rank, r.due_on, urgent, decision, title_en, title_uk
ORDER BY rank

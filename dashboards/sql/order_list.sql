-- Parts to order, and those that the work plan alone would run out of.
WITH needs AS (
    SELECT *, (
        SELECT nullif(count(*), 0) FROM work_plan AS job
        WHERE job.action IN ('replace_at_age', 'replace_now')
            AND job.component = spares.component AND list_contains(spares.used_by, job.asset_type)
    ) AS planned_jobs
    FROM spares
)
SELECT needs.*, recommendation_id
FROM needs LEFT JOIN recommendations AS advice
    ON action = 'order_spares' AND advice.component = needs.component
    AND advice.asset_type IS NOT DISTINCT FROM needs.asset_type
WHERE (order_now > 0 OR planned_jobs > on_hand) AND decision IS DISTINCT FROM 'dismissed'
ORDER BY rank NULLS LAST, needs.asset_type, needs.component

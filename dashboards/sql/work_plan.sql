-- Replacements take the spares in stock in the order of their dates.
WITH jobs AS (
    SELECT work_plan.*, rank, decision, title_en, title_uk, reason_en, reason_uk,
        row_number() OVER (ORDER BY work_plan.due_on, rank, work_plan.site, work_plan.asset_id, job_id) AS line
    FROM work_plan JOIN recommendations USING (recommendation_id)
),
drawn AS (
    SELECT line, on_hand >= row_number() OVER (PARTITION BY spares.rowid ORDER BY line) AS in_stock
    FROM jobs JOIN spares ON spares.component = jobs.component AND list_contains(used_by, jobs.asset_type)
    WHERE action IN ('replace_at_age', 'replace_now')
)
SELECT jobs.*, (SELECT bool_and(in_stock) FROM drawn WHERE drawn.line = jobs.line) AS in_stock
FROM jobs ORDER BY line

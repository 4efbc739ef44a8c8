SELECT work_plan.*, rank, decision, title_en, title_uk, reason_en, reason_uk
FROM work_plan JOIN recommendations USING (recommendation_id)
ORDER BY work_plan.due_on, rank, work_plan.site, work_plan.asset_id, job_id
